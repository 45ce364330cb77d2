# The libraries' errors and warnings. One that has no remedy in package advice may end with what to do.
- en: "the access log's chain may start anew when the log is rotated: %w"
  ko: "파일이 교체될 때 접근 기록의 해시 체인이 새로 시작될 수 있습니다: %w"
- en: "the access log: %w"
  ko: "접근 기록: %w"
- en: the request is refused
  ko: 요청이 거부되었습니다
- en: the record's standing is in doubt
  ko: 기록물의 현재 상태가 확실하지 않습니다
- en: the record is not disclosed, or is classified or limited in its viewing
  ko: 비공개이거나 비밀이거나 열람이 제한된 기록물입니다
- en: the record is partly disclosed, and has no redacted copy that an authorised revision vouches for
  ko: 부분공개 기록물이지만 권한 있는 판이 보증하는 부분공개본이 없습니다
- en: the store has no authorised revision, with a proven signer, to vouch for the record's copies
  ko: 서명자가 입증된 권한 있는 판이 저장소에 없어 이 기록물의 사본을 보증할 수 없습니다
- en: the store lacks a document of this logical package, which may be a newer redacted copy
  ko: 이 논리적 패키지의 문서 하나가 저장소에 없으며, 그 문서가 더 새로운 부분공개본일 수 있습니다
- en: an AIP describes one document, which is neither a file (철) nor a list
  ko: AIP는 문서 하나를 기술하므로 기록물철이나 목록이 될 수 없습니다
- en: it is not a whole DIP
  ko: 온전한 DIP가 아닙니다
- en: "%w: it does not begin with a DIP's header"
  ko: "%w. DIP 헤더로 시작하지 않습니다"
- en: "%w of version %s: it is of version %s, whose layout is not known"
  ko: "%w(버전 %s 기준). 구조를 알 수 없는 버전입니다: %s"
- en: "%w: its header is cut short, or names an unknown encryption"
  ko: "%w. 헤더가 중간에 끊겼거나 알 수 없는 암호화 방식입니다"
- en: "%w: in its header, %w"
  ko: "%w. 헤더: %w"
- en: "%w: its certificate passes the limit of %d MiB"
  ko: "%w. 원본증명서가 한도인 %dMiB를 넘습니다"
- en: it has no certificate of originality
  ko: 원본증명서가 없습니다
- en: its certificate of originality is damaged
  ko: 원본증명서가 훼손되었습니다
- en: its certificate of originality is truncated, or is neither ASN.1 nor XML
  ko: 원본증명서가 중간에 끊겼거나 ASN.1도 XML도 아닙니다
- en: a converted copy is given its original's name, with its own extension (field 42)
  ko: 변환본에는 원문의 이름에 변환본의 확장자를 붙인 이름을 씁니다(항목 42)
- en: it would have %d files, and the format allows 1 to %d
  ko: 파일이 %d개가 되는데, 이 포맷은 1개부터 %d개까지만 허용합니다
- en: "analysing documents: %w"
  ko: "문서 분석 중: %w"
- en: "%s was not analysed: %w"
  ko: "%s: 분석하지 못했습니다: %w"
- en: the document's text is no longer in the cache
  ko: 문서의 본문이 더 이상 캐시에 없습니다. 문서를 다시 분석하십시오
- en: "the staging folder was not cleared, and the next ingest will do it: %w"
  ko: "임시 작업 폴더를 비우지 못했으며 다음 입수 때 비웁니다: %w"
- en: the index is a cache and must lie outside the store
  ko: 색인은 캐시이므로 저장소 밖에 있어야 합니다
- en: "%s is %w: it has no certificate to bind"
  ko: "%s: %w. 권한을 부여할 인증서가 들어 있지 않습니다"
- en: "%q is %w: nothing of that name is bound as %s"
  ko: "%q: %w. 이 이름에는 해당 권한(%s)이 부여되어 있지 않습니다"
- en: no such package
  ko: 그런 패키지가 없습니다
- en: "the index was not brought up to date: %w"
  ko: "색인을 갱신하지 못했습니다: %w"
- en: it is a symbolic link to a folder, which is followed only when given by name
  ko: 폴더를 가리키는 심볼릭 링크입니다. 이 링크를 따라가려면 이름을 직접 지정하십시오
- en: it is the store itself
  ko: 저장소 자체입니다
- en: "%s was %s on %s"
  ko: "%[1]s: %[3]s에 %[2]s"
- en: "%w: %s has no revision %d in the store"
  ko: "%w. %s의 %d판은 저장소에 없습니다"
- en: "what was handed out is not logged: %w"
  ko: "배부한 내용을 이력에 남기지 못했습니다: %w"
- en: the log segment %s has a damaged line at offset %d
  ko: 이력 파일 %s의 오프셋 %d에 훼손된 줄이 있습니다
- en: "cannot record the result in the log: %w"
  ko: "결과를 이력에 남길 수 없습니다: %w"
- en: "the store has this package, but cannot read it: %w"
  ko: "저장소에 이 패키지가 있지만 읽을 수 없습니다: %w"
- en: "the mode of the store's folder cannot be set, so other users may be able to read closed records: %w"
  ko: "저장소 폴더의 권한을 설정할 수 없어 다른 사용자가 비공개 기록물을 읽을 수도 있습니다: %w"
- en: "%s keeps the mode %04o"
  ko: "%s의 권한이 %04o에서 바뀌지 않습니다"
- en: "%s is neither a file nor a package's folder"
  ko: "%s: 파일도 패키지 폴더도 아닙니다. 경로를 확인하십시오"
- en: the store is %s's, who cannot add to what root writes in it
  ko: 저장소의 소유자(%s)는 root가 저장소에 쓴 파일에 이어서 쓸 수 없습니다
- en: parity must be from 0 to %d percent
  ko: 패리티는 0부터 %d퍼센트까지여야 합니다
- en: "parity is for a store on a disk: a bucket's engine keeps its own, and a replica guards against the rest"
  ko: 패리티는 디스크에 있는 저장소에만 씁니다. 버킷은 엔진이 자체 패리티를 유지하며, 그 밖의 위험은 복제본으로 대비합니다
- en: "some parity was not made, and the next audit will make it: %w"
  ko: "일부 패리티를 만들지 못했으며 다음 무결성 점검 때 만듭니다: %w"
- en: "%s is inside the store: choose a place outside it"
  ko: "%s: 저장소 안의 경로입니다. 저장소 밖의 위치를 지정하십시오"
- en: "%s is the store itself, or is in or above it: give a folder apart from it"
  ko: "%s: 저장소 자체이거나 그 안 또는 상위의 폴더입니다. 저장소와 떨어진 폴더를 지정하십시오"
- en: "the logs of %s were not compared with this store's: %w"
  ko: "%s의 이력을 이 저장소의 이력과 비교하지 못했습니다: %w"
- en: the replica has gone
  ko: 복제본이 사라졌습니다
- en: "%w: %s was replicated to on %s, and has no store now"
  ko: "%w. %s에는 %s에 복제했으나 지금은 저장소가 없습니다"
- en: the store has no such replica
  ko: 저장소에 그런 복제본이 등록되어 있지 않습니다
- en: "%d replicas have been kept in %s"
  ko: "%[2]s에 보관한 적이 있는 복제본이 %[1]d개입니다"
- en: "the replication was not recorded: %w"
  ko: "복제한 사실을 이력에 남기지 못했습니다: %w"
- en: "%s is not a regular file"
  ko: "%s: 일반 파일이 아닙니다"
- en: "the file given for %q: %w"
  ko: "%q에 지정한 파일: %w"
- en: "%q is given two different files"
  ko: "%q에 서로 다른 파일 두 개가 지정되었습니다. 하나만 남기십시오"
- en: no line has an identifier and a path, separated by a comma, semicolon or tab
  ko: 식별자와 경로를 쉼표, 세미콜론 또는 탭으로 구분해 적은 줄이 없습니다
- en: it has been disposed of
  ko: 이미 처분되었습니다
- en: not usable as trust
  ko: 신뢰 목록에 쓸 수 없습니다
- en: the store's trust cannot be read
  ko: 저장소의 신뢰 목록을 읽을 수 없습니다
- en: the log is damaged, and what it has lost may have changed the trust or restricted a record
  ko: 이력이 훼손되었으며, 유실된 부분에 신뢰 목록의 변경이나 기록물의 제한이 있었을 수 있습니다
- en: "%w, and is %w"
  ko: "%w. 따라서 %w"
- en: "%s is %w: %w"
  ko: "%s: %w. 원인: %w"
- en: "%q is %w: %d trusted items match it"
  ko: "%q: %w. 신뢰 목록에서 일치하는 항목이 %d개입니다"
- en: the file became shorter while it was read
  ko: 읽는 동안 파일이 짧아졌습니다. 파일의 복사가 끝난 뒤 다시 시도하십시오
- en: the virus scanner at %s answered %.200q
  ko: "바이러스 검사기(%s)의 응답: %.200q"
- en: "the virus scanner cannot be reached: %w"
  ko: "바이러스 검사기에 연결할 수 없습니다: %w"
- en: the virus scanner at %s was silent for %v
  ko: 바이러스 검사기(%s)가 %v 동안 응답하지 않았습니다
- en: "the virus scanner at %s gave no answer: %w"
  ko: "바이러스 검사기(%s)가 응답하지 않았습니다: %w"
- en: "reading the document: %w"
  ko: "문서를 읽는 중: %w"
- en: the copy shows %s in place of a number or a date, since a column is too narrow
  ko: 열 너비가 좁아 변환본에 숫자나 날짜 대신 %s 표시가 나옵니다
- en: the copy lacks %d of the original's %d characters, such as %.20q
  ko: "원문의 %[2]d자 가운데 %[1]d자가 변환본에 없습니다(예: %.20[3]q)"
- en: "%s cannot be read: %s"
  ko: "읽을 수 없습니다(%s): %s"
- en: "%s cannot be read: it is %s"
  ko: "읽을 수 없습니다(%s). 상태: %s"
- en: it has a character that its fonts cannot show
  ko: 문서의 글꼴로 표시할 수 없는 글자가 있습니다
- en: it has a Type 3 font, whose glyphs Ghostscript may distort
  ko: Ghostscript가 글자 모양을 왜곡할 수 있는 Type 3 글꼴이 있습니다
- en: "%s did not finish in %v"
  ko: "%s 실행이 %v 안에 끝나지 않았습니다"
- en: "%s failed (%v), and said %.200q"
  ko: "%s 실행에 실패했습니다(%v). 프로그램의 메시지: %.200q"
- en: "%s made nothing of it, and said %.200q"
  ko: "%s에서 아무 결과도 나오지 않았습니다. 프로그램의 메시지: %.200q"
- en: it links to a picture that is not in it
  ko: 문서에 들어 있지 않은 그림이 연결되어 있습니다
- en: it is PDF/A-1 already
  ko: 이미 PDF/A-1입니다
- en: it is encrypted
  ko: 암호화되어 있습니다
- en: there is no converter for its format, %s
  ko: 이 포맷(%s)에는 변환 프로그램이 없습니다
- en: its text
  ko: 원문의 본문
- en: its converter could not make it conform to PDF/A-1b
  ko: 변환 프로그램이 PDF/A-1b에 맞게 변환하지 못했습니다
- en: the copy %s does not claim to be PDF/A
  ko: 사본 %s에 PDF/A라는 표시가 없습니다. PDF/A로 저장한 파일을 지정하십시오
- en: the copy's text
  ko: 변환본의 본문
- en: neither LibreOffice nor Ghostscript is installed
  ko: LibreOffice도 Ghostscript도 설치되어 있지 않습니다
- en: "a copy needs what is not installed: %s"
  ko: "변환에 필요한 프로그램이 설치되어 있지 않습니다: %s"
- en: locked by another process
  ko: 다른 프로세스가 잠그고 있습니다. 그 작업이 끝난 뒤 다시 시도하십시오
- en: another writer has changed it
  ko: 다른 프로세스가 내용을 바꾸었습니다. 다시 시도하십시오
- en: cannot be reached
  ko: 접근할 수 없습니다
- en: passes the limit
  ko: 한도를 넘습니다
- en: "%s %w of %d MiB"
  ko: "%s: 크기가 %w(%dMiB)"
- en: "%s: %w, and is not replaced"
  ko: "%s: %w. 덮어쓰지 않았으니 다른 이름을 지정하십시오"
- en: "writing %s: %w"
  ko: "%s에 쓰는 중: %w"
- en: the name %q leads out of the folder
  ko: "폴더 밖을 가리키는 이름입니다: %q"
- en: "%s is retained by Object Lock until its legal hold is lifted"
  ko: "%s: 법적 보존이 해제될 때까지 Object Lock으로 보존됩니다"
- en: "%s is retained by Object Lock until %s"
  ko: "%s: %s까지 Object Lock으로 보존됩니다"
- en: "%q is not the name of a file or folder in the store: %w"
  ko: "%q: 저장소에 있는 파일이나 폴더의 이름이 아닙니다: %w"
- en: "%q has more than one %q: %w"
  ko: "%q에 %q 기호가 둘 이상 있습니다: %w"
- en: "%s is a symbolic link, and is not written through"
  ko: "%s: 심볼릭 링크이므로 쓰지 않습니다. 링크를 실제 파일로 바꾸십시오"
- en: "%s has other hard links, and cannot be replaced by a copy: %w"
  ko: "%s: 다른 하드 링크가 있는데 사본으로 바꿀 수 없습니다: %w"
- en: "%s cannot be locked: it keeps being replaced"
  ko: "%s: 파일이 계속 교체되어 잠글 수 없습니다"
- en: it is sent as %s, and the standard provides only for NEO2
  ko: "%s 포맷으로 보내지만 규격은 NEO2만 규정합니다"
- en: it was admitted under a waiver of %s, and the receiver will need the same
  ko: 예외 승인(%s)으로 입수한 기록물이므로 받는 기관에서도 같은 승인이 필요합니다
- en: it is on hold, which the lists have no field for
  ko: 폐기 금지 상태이지만 목록에는 이를 적을 항목이 없습니다. 받는 기관에 따로 알리십시오
- en: its retention of %s is neither in its package nor its file's, so the lists cannot carry it
  ko: 보존기간(%s)이 이 패키지에도 기록물철의 패키지에도 없어 목록에 실을 수 없습니다. 받는 기관에 따로 알리십시오
- en: it is a logical package, whose documents a transfer cannot carry
  ko: 논리적 패키지이므로 그 문서를 이관으로 보낼 수 없습니다
- en: "reading the lists %s: %w"
  ko: "목록 %s 읽는 중: %w"
- en: not a regular file
  ko: 일반 파일이 아닙니다
- en: a batch needs one agency code of 7 letters or digits, and a time as YYYYMMDDhhmmss; it would be named %s
  ko: "이관 자료에는 영문자나 숫자 7자리의 기관코드 하나와 YYYYMMDDhhmmss 형식의 일시가 필요합니다. 지금 값으로 정해지는 이름: %s"
- en: its rows have characters that CP949 lacks, and those are written as ?
  ko: 목록의 행에 CP949에 없는 글자가 있어 ?로 적습니다
- en: "%w in any file of that agency and year"
  ko: "%w(해당 생산기관과 연도의 기록물철). 기관코드와 연도를 확인하십시오"
- en: a transfer is of whole files (철), and that of %s has %d packages of its own
  ko: 이관은 기록물철 단위로 하는데, %s의 철에는 철 자체의 패키지가 %d개 있습니다
- en: "no answer is logged for a file whose key cannot be read: %w"
  ko: "식별자를 읽을 수 없는 기록물철은 회신을 이력에 남기지 않습니다: %w"
- en: "row %d: %s has no field %q; it has %s"
  ko: "%d행: %s에는 %q 항목이 없습니다. 쓸 수 있는 항목: %s"
- en: "%s: no row has the headings of %s: %s"
  ko: "%s: %s의 열 제목이 있는 행이 없습니다. 필요한 열 제목: %s"
- en: "row %d: %w"
  ko: "%d행: %w"
- en: the array is cut short
  ko: 배열이 중간에 끊겼습니다
- en: the receiver refused it
  ko: 받는 기관의 서버가 거부했습니다
- en: "%w: it does not accept this certificate (%w)"
  ko: "%w. 이 인증서를 받아들이지 않습니다(%w). 받는 기관에 인증서 등록을 요청하십시오"
- en: "%s: %w; trying again"
  ko: "%s: %w. 다시 시도합니다"
- en: "%s: its table is not known"
  ko: "%s: 어느 목록인지 알 수 없습니다"
- en: "%s: the batch's agency or time is missing or wrong"
  ko: "%s: 이관 자료의 기관코드나 일시가 없거나 잘못되었습니다"
- en: "%s is restricted here in ways that do not go with its package: %s"
  ko: "%s: 패키지와 함께 전달되지 않는 제한이 이 저장소에 있습니다: %s"
- en: "%s has a %% in its name. The manifest spells that %%25, as RFC 8493 asks, and some validators then report the file as missing"
  ko: "%s: 이름에 %% 기호가 있습니다. 매니페스트에는 RFC 8493에 따라 %%25로 적는데, 일부 검증 도구는 이 파일이 없다고 보고합니다"
- en: "%w of the agency %q"
  ko: "%w(생산기관 %q). 기관의 이름이나 코드를 확인하십시오"
- en: "%q may be any of %s: give the code"
  ko: "%q에 해당하는 기관이 여럿입니다: %s. 기관코드를 지정하십시오"
- en: "reading the finding aid's temporary file: %w"
  ko: "검색도구의 임시 파일을 읽는 중: %w"
- en: "%s is described from the index alone, since its metadata cannot be read: %w"
  ko: "%s: 메타데이터를 읽을 수 없어 색인의 내용만으로 기술합니다: %w"
- en: "writing the finding aid's temporary file: %w"
  ko: "검색도구의 임시 파일을 쓰는 중: %w"
- en: the root element is <%.80s>, so this is not a finding aid
  ko: 최상위 요소가 <%.80s>이므로 검색도구가 아닙니다
- en: <%s> is missing
  ko: <%s> 요소가 없습니다
- en: no component has the level file, down to which the profile describes
  ko: 기술 규칙은 기록물철 계층까지 기술하는데, level이 file인 구성요소가 없습니다
- en: "it cannot be read as XML: it nests too deep"
  ko: XML로 읽을 수 없습니다. 요소가 너무 깊게 중첩되어 있습니다
- en: "it cannot be read as XML: %s"
  ko: "XML로 읽을 수 없습니다: %s"
- en: components should be numbered, from <c01>
  ko: 구성요소에는 <c01>부터 번호를 붙여야 합니다
- en: its level attribute is missing
  ko: level 속성이 없습니다
- en: "%s (%s) is missing"
  ko: "%s(%s) 요소가 없습니다"
- en: "%s (%s) is empty"
  ko: "%s(%s) 요소가 비어 있습니다"
- en: "%s: units must have identifiers under it, each with names and values"
  ko: "%s: units 아래에는 식별자를 적고, 식별자마다 이름과 값을 적어야 합니다"
- en: "%s: a unit's identifier must have names and values under it"
  ko: "%s: 기술 단위의 식별자 아래에는 이름과 값을 적어야 합니다"
- en: "%s: %s is not used: it describes the whole finding aid, and not a unit"
  ko: "%s: %s 항목은 기술 단위가 아니라 검색도구 전체를 기술하므로 쓰지 않습니다"
- en: "%s: %q is not one of %s"
  ko: "%s: %q 항목은 쓸 수 없습니다. 쓸 수 있는 항목: %s"
- en: "%s: %q is not an http or https URL, or a relative one"
  ko: "%s: %q: http나 https URL도, 상대 URL도 아닙니다"
- en: "%s: each of the revisions takes one date and one item, as in {date: 2024-03-01, item: 계열 추가}"
  ko: "%s: revisions의 각 항목에는 date와 item을 하나씩 적습니다. 예: {date: 2024-03-01, item: 계열 추가}"
- en: "%s: %s takes plain text, or a list of it"
  ko: "%s: %s 항목에는 글이나 글의 목록만 적을 수 있습니다"
- en: "the description of %q is not used: this finding aid has no such unit"
  ko: "%q: 이 검색도구에 없는 기술 단위이므로 그 기술 내용을 쓰지 않습니다"
- en: "the description of %q applies to %d units: name one as AGENCY/SERIES or AGENCY/SERIES/FILE"
  ko: "%q의 기술 내용이 기술 단위 %d개에 적용됩니다. AGENCY/SERIES나 AGENCY/SERIES/FILE 형식으로 하나를 지정하십시오"
- en: "two readings of it differ, so suspect the disk or the memory: %v"
  ko: "두 번 읽은 내용이 서로 다릅니다. 디스크나 메모리를 점검하십시오: %v"
- en: "the command that reports damage failed: %w"
  ko: "훼손을 알리는 명령이 실패했습니다: %w"
- en: "%s gets no new parity, since it is damaged: %w"
  ko: "%s: 훼손되어 있어 패리티를 새로 만들지 않습니다: %w"
- en: "%s gets no parity: %w"
  ko: "%s: 패리티를 만들지 못했습니다: %w"
- en: "repairing: %w"
  ko: "복구 중: %w"
- en: not sealed
  ko: 봉인되지 않았습니다
- en: "the store is %w, since its log is broken: audit and repair it first"
  ko: 저장소가 %w. 이력이 훼손되었으니 먼저 무결성 점검과 복구를 하십시오
- en: the store is %w, since it has no package
  ko: 저장소가 %w. 저장소에 패키지가 없습니다
- en: what it signs is not a seal
  ko: 서명된 내용이 봉인이 아닙니다
- en: "%s is %w: no seal is later than its ingest, or the log has lost events"
  ko: "%s: %w. 입수한 뒤에 만든 봉인이 없거나 이력의 일부가 유실되었습니다"
- en: give K/N with K from 1 to N, such as 2/4
  ko: "K/N 형식으로 지정하십시오. K는 1부터 N까지입니다(예: 2/4)"
- en: "the date is only a year or a month, and the format needs a day: the first is written, and a description says what is known"
  ko: 날짜에 연도나 월만 있는데 이 포맷에는 일자가 필요합니다. 첫날로 적고, 알려진 날짜는 설명에 남깁니다
- en: "%s: %s is before the file was opened, which %s gives as %s"
  ko: "%s: 종료일(%s)이 기록물철의 시작일보다 앞섭니다(%s: %s)"
- en: "the closing date is only a year or a month, and the format needs a day: the last is written"
  ko: 종료일에 연도나 월만 있는데 이 포맷에는 일자가 필요합니다. 마지막 날로 적습니다
- en: "%s became shorter while it was read"
  ko: "%s: 읽는 동안 파일이 짧아졌습니다. 파일의 저장이나 복사가 끝난 뒤 다시 시도하십시오"
- en: it has no title
  ko: 제목이 없습니다
- en: "%s: this kind of package has no place for it"
  ko: "%s: 이 종류의 패키지에는 이 값을 적을 곳이 없습니다. 값을 빼십시오"
- en: the source's %s
  ko: 원본 패키지의 %s
- en: "%s: it gives %s another value than %s does"
  ko: "%s: %s 값이 다른 곳(%s)에 적힌 값과 다릅니다. 하나로 맞추십시오"
- en: "%s is a spreadsheet's error, and no value"
  ko: "%s: 값이 아니라 스프레드시트의 오류 표시입니다. 값을 직접 입력하십시오"
- en: "%s is a ditto mark, and no value"
  ko: "%s: 값이 아니라 위와 같다는 표시입니다. 값을 직접 입력하십시오"
- en: "%.80q is read as %s, which has not yet come"
  ko: "%.80q: 아직 오지 않은 날짜(%s)로 읽힙니다. 날짜를 확인하십시오"
- en: the date is a number, and is read as a spreadsheet's count of days
  ko: 날짜가 숫자여서 스프레드시트의 날짜 일련번호로 읽습니다
- en: "%.80q is not a retention period such as 10년, 준영구 or 영구"
  ko: "%.80q: 보존기간이 아닙니다. 10년, 준영구, 영구처럼 적으십시오"
- en: "%.80q is not one of 공개, 부분공개, 비공개; the last two may have grounds, as in 비공개(5호)"
  ko: "%.80q: 공개, 부분공개, 비공개 가운데 하나가 아닙니다. 부분공개와 비공개에는 비공개(5호)처럼 사유를 붙일 수 있습니다"
- en: "%s: %s is not the year of %s, which %s gives"
  ko: "%s: 연도(%s)가 날짜(%s, %s)와 맞지 않습니다"
- en: "%s: a ground of closure is given, and %s says 공개"
  ko: "%s: 비공개 사유가 적혀 있는데 공개구분(%s)은 공개입니다"
- en: "%s: it gives other grounds than %s does"
  ko: "%s: 비공개 사유가 다른 곳(%s)에 적힌 것과 다릅니다"
- en: an integer
  ko: 정수
- en: a count
  ko: 0 이상의 정수
- en: true or false
  ko: true 또는 false
- en: a date and time such as 2012-03-05T10:00:00+09:00
  ko: 2012-03-05T10:00:00+09:00 형식의 일시
- en: a date and time such as 2012-03-05T01:00:00Z
  ko: 2012-03-05T01:00:00Z 형식의 일시
- en: "%.80q is not %s"
  ko: "%.80q: 형식이 맞지 않습니다. 필요한 값: %s"
- en: "%.80q is not a time that exists"
  ko: "%.80q: 존재하지 않는 일시입니다"
- en: "%.80q has a time zone that does not exist"
  ko: "%.80q: 존재하지 않는 시간대입니다"
- en: it has %d characters, and at most %d are allowed
  ko: 길이가 %d자입니다(최대 %d자)
- en: "%.80q is not one of %s"
  ko: "%.80q: 쓸 수 없는 값입니다. 쓸 수 있는 값: %s"
- en: "%q is not an element that the standard has here"
  ko: "%q: 규격상 이 위치에 올 수 없는 요소입니다. 이름을 확인하십시오"
- en: "%s is worked out when the package is written, and cannot be set here"
  ko: "%s 값은 패키지를 만들 때 계산되므로 여기서 지정할 수 없습니다"
- en: "%s may stand only once"
  ko: "%s 요소는 한 번만 쓸 수 있습니다"
- en: an attribute takes one value
  ko: 속성에는 값을 하나만 적을 수 있습니다
- en: "%q cannot name an attribute"
  ko: "%q: 속성 이름으로 쓸 수 없습니다"
- en: "%s holds elements, such as %s, and no text"
  ko: "%s에는 글이 아니라 %s 같은 하위 요소를 적어야 합니다"
- en: "%.80q has no day, and this element needs one"
  ko: "%.80q: 이 요소에는 일자까지 적어야 합니다"
- en: "it must have names with their values, such as 'title: 지침'"
  ko: "'title: 지침'처럼 이름과 값을 적어야 합니다"
- en: "a second YAML document begins, and only one is read: %w"
  ko: "두 번째 YAML 문서가 시작되는데, 문서는 하나만 읽습니다: %w"
- en: "line %d: a second YAML document begins, and only one is read"
  ko: "%d행: 두 번째 YAML 문서가 시작되는데, 문서는 하나만 읽습니다"
- en: "line %d: aliases, and nesting deeper than %d, are not read"
  ko: "%d행: 별칭과 %d단계보다 깊은 중첩은 읽지 않습니다"
- en: "line %d: a list stands within a list"
  ko: "%d행: 목록 안에 목록이 있습니다"
- en: "line %d: %s stands twice; give several as a list"
  ko: "%d행: %s 항목이 두 번 나옵니다. 값이 여럿이면 목록으로 적으십시오"
- en: "%s, line %d"
  ko: "%s, %d행"
- en: a backslash within double quotation marks begins an escape; write \\ or / in a path
  ko: 큰따옴표 안의 역슬래시는 이스케이프 문자로 읽힙니다. 경로에는 \\ 또는 /를 쓰십시오
- en: it is a Markdown fence, and no part of the YAML
  ko: YAML이 아니라 마크다운의 코드 구분선입니다. 이 줄을 지우십시오
- en: it is indented with a tab, and YAML allows only spaces
  ko: 탭으로 들여 썼습니다. YAML에서는 공백으로만 들여 쓸 수 있습니다
- en: its colon is the wide one (：), and must be an ordinary one
  ko: 쌍점이 전각 문자(：)입니다. 반각 쌍점으로 바꾸십시오
- en: a space must follow the colon
  ko: 쌍점 뒤에 공백이 있어야 합니다
- en: "line %d: it is not valid JSON: %w"
  ko: "%d행: 올바른 JSON이 아닙니다: %w"
- en: "line %d: %s"
  ko: "%d행: %s"
- en: "%w; a value that begins with [ or {, or has \": \" in it, needs quotation marks"
  ko: "YAML로 읽을 수 없습니다(%w). [ 또는 {로 시작하거나 \": \"가 들어 있는 값은 따옴표로 묶으십시오"
- en: "line %d: %.80q has a control character: %s"
  ko: "%d행: %.80q에 제어 문자가 있습니다. %s"
- en: "%s, line %d: %.80q is read as %s and left out; if it is part of the value, put the whole value in quotation marks"
  ko: "%s, %d행: %.80q 부분은 %s 구문으로 읽혀 빠집니다. 값의 일부라면 값 전체를 따옴표로 묶으십시오"
- en: a YAML tag
  ko: YAML 태그
- en: a YAML anchor
  ko: YAML 앵커
- en: a comment
  ko: 주석
- en: "%s already has %s in it: give an empty or new folder (%w)"
  ko: "%s에 이미 %s 항목이 있습니다. 빈 폴더나 새 폴더를 지정하십시오(%w)"
- en: "it no longer has the digest that was verified: the package has changed since, or this machine's memory is faulty"
  ko: 해시값이 검증할 때와 다릅니다. 그 뒤에 패키지가 바뀌었거나 이 컴퓨터의 메모리에 결함이 있습니다
- en: "clearing the dead mount on %s: %w"
  ko: "%s에 남은 끊어진 마운트를 정리하는 중: %w"
- en: archivefs is already mounted on %s
  ko: "%s에 이미 archivefs가 마운트되어 있습니다"
- en: "%s is not a folder"
  ko: "%s: 폴더가 아닙니다"
- en: "mounting on %s: %w"
  ko: "%s에 마운트하는 중: %w"
- en: the requester and the purpose may each have at most %d bytes
  ko: 요청자와 목적은 각각 %d바이트까지 적을 수 있습니다
- en: "%s is not open, so only its redacted copies are handed out"
  ko: "%s: 공개 기록물이 아니므로 부분공개본만 배부합니다"
- en: "%s is not open, and is handed out all the same"
  ko: "%s: 공개 기록물이 아니지만 그대로 배부합니다"
- en: "%s has a revision that is not open, which is handed out with it"
  ko: "%s: 공개가 아닌 판이 있으며, 그 판도 함께 배부됩니다"
- en: "%q is not year, agency, format, document-format, retention, disclosure or ingest-year"
  ko: "%q: 집계 기준이 아닙니다. 쓸 수 있는 기준: year, agency, format, document-format, retention, disclosure, ingest-year"
- en: "%s is given twice"
  ko: "%s: 두 번 지정되었습니다"
- en: there can be one key or two, not %d
  ko: 집계 기준은 한두 개만 지정할 수 있는데 %d개입니다
- en: "index: %v"
  ko: "색인: %v"
- en: its disk is nearly full
  ko: 디스크가 거의 찼습니다
- en: there is no folder to keep the documents' text in
  ko: 문서의 본문을 보관할 폴더가 없습니다
- en: it was made by another release
  ko: 다른 버전의 프로그램이 만들었습니다
- en: the cache of the documents' text could not be read, and has been emptied
  ko: 문서 본문의 캐시를 읽을 수 없어 비웠습니다
- en: a search has kept the cache of the documents' text in use
  ko: 검색이 문서 본문의 캐시를 계속 사용하고 있습니다. 검색이 끝난 뒤 다시 시도하십시오
- en: "the log no longer has the last event that the index saw: the store was restored, rolled back or damaged, and later packages may be lost. The index is built again"
  ko: 색인이 마지막으로 본 이벤트가 이력에 없습니다. 저장소가 복원되었거나 이전 상태로 되돌려졌거나 훼손되어, 그 뒤의 패키지가 유실되었을 수 있습니다. 색인을 다시 만듭니다
- en: the index in %s cannot be used, so one is built in memory (%w)
  ko: "%s의 색인을 쓸 수 없어 메모리에 색인을 만듭니다(%w)"
- en: another process holds it and has stopped responding
  ko: 다른 프로세스가 사용 중인 채로 응답하지 않습니다
- en: "%s: it is given both %q and %q"
  ko: "%s: 서로 다른 결정(%q, %q)이 함께 지정되었습니다. 하나만 남기십시오"
- en: a decision
  ko: 결정은
- en: "%s: only an AIP's retention is a date"
  ko: "%s: 보존기간을 날짜로 정할 수 있는 것은 AIP뿐입니다. 10년, 영구처럼 기간으로 적으십시오"
- en: approving its destruction
  ko: 폐기 승인은
- en: it is not on hold
  ko: 폐기 금지 상태가 아닙니다
- en: a release
  ko: 폐기 금지 해제는
- en: its hold is that of %s
  ko: 다른 기록물에서 이어받은 폐기 금지입니다(%s). 그 기록물에서 해제하십시오
- en: it is kept permanently
  ko: 영구 보존 대상입니다
- en: its end of retention is not known (%s)
  ko: 보존기간 만료일을 알 수 없습니다(%s)
- en: it is kept until %s
  ko: 보존기간이 %s까지입니다
- en: it is a transfer's lists, and no record
  ko: 기록물이 아니라 이관 목록입니다
- en: no approval of that stands
  ko: 유효한 폐기 승인이 없습니다
- en: destroying it
  ko: 폐기는
- en: its record %s stays
  ko: "이 철의 기록물건이 남아 있습니다: %s"
- en: "%s is given two copies"
  ko: "%s에 사본이 두 개 지정되었습니다. 하나만 남기십시오"
- en: "its revision %w: %v"
  ko: "새 판은 %w: %v"
- en: "another process has changed the record meanwhile, so it was not revised: try again"
  ko: 그사이 다른 프로세스가 기록물을 바꾸어 새 판을 만들지 않았습니다. 다시 시도하십시오
- en: it is passed over
  ko: 건너뜁니다
- en: "%w, since its format, %s, has no revisions"
  ko: "%w. 이 포맷(%s)에는 판이 없습니다"
- en: "%w, since a logical package holds no documents"
  ko: "%w. 논리적 패키지에는 문서가 들어 있지 않습니다"
- en: "%w, since its destruction was approved on %s, and a revision would end that approval"
  ko: "%w. %s에 폐기가 승인되었는데, 새 판을 만들면 그 승인이 효력을 잃습니다"
- en: signing it %w, since %s
  ko: 서명은 %w. %s
- en: "that would end a doubt which keeps it closed: %s"
  ko: "서명하면 기록물을 비공개로 유지하고 있는 의문 사항이 사라집니다: %s"
- en: a revision without authority has moved it, and it would lose the restrictions of its file
  ko: 권한 없는 판이 기록물을 다른 철로 옮겼으므로, 서명하면 원래 철의 제한이 풀립니다
- en: that would release a redacted copy which a revision without authority may have added
  ko: 서명하면 권한 없는 판이 추가했을 수 있는 부분공개본이 공개됩니다
- en: that would confirm the retention or the dates that a revision without authority has set
  ko: 서명하면 권한 없는 판이 정한 보존기간이나 날짜가 확정됩니다
- en: a decision on it is about a revision that this store lacks
  ko: 이 저장소에 없는 판에 대한 결정이 있습니다
- en: is not allowed
  ko: 허용되지 않습니다
- en: "%s: %v %w, since %s"
  ko: "%s: %v %w. 이유: %s"
- en: the disclosure %.80q is not 공개, 부분공개 or 비공개, the last two with grounds from 1 to 8 as in 비공개(5호)
  ko: "공개구분 %.80q: 공개, 부분공개, 비공개 가운데 하나여야 합니다. 부분공개와 비공개에는 비공개(5호)처럼 1호부터 8호까지의 사유를 붙입니다"
- en: security level
  ko: 보안분류
- en: viewing scope
  ko: 열람범위
- en: the retention %.80q is not a period such as 10년, 준영구 or 영구, nor an AIP's last day
  ko: "보존기간 %.80q: 10년, 준영구, 영구 같은 기간이거나 AIP의 만료일이어야 합니다"
- en: a new period and a deferral contradict each other
  ko: 보존기간 재책정과 보류는 함께 결정할 수 없습니다. 하나만 지정하십시오
- en: the %s %.80q is not one of %s
  ko: "%s %.80q: 쓸 수 없는 값입니다. 쓸 수 있는 값: %s"
- en: it must be said who decides, and why
  ko: 누가 어떤 사유로 결정하는지 밝혀야 합니다
- en: a name or a reason may have %d characters
  ko: 이름과 사유는 각각 %d자까지 적을 수 있습니다
- en: "another process has changed some of these records meanwhile, so nothing was decided: try again"
  ko: 그사이 다른 프로세스가 일부 기록물을 바꾸어 아무것도 결정하지 않았습니다. 다시 시도하십시오
- en: signing it
  ko: 서명은
- en: it has a revision without authority
  ko: 권한 없는 판이 있습니다
- en: its revision
  ko: 새 판은
- en: it would be refused as [%s] %s
  ko: "입수할 때 거부됩니다: [%s] %s"
- en: "it was accepted with no revision of its own: %w"
  ko: "인수했지만 보존기관의 새 판은 만들지 못했습니다: %w"
- en: "%q is not the name of a term"
  ko: "%q: 기한 항목의 이름이 아닙니다"
- en: "%s must be a number from %d to %d"
  ko: "%s 값은 %d부터 %d까지의 숫자여야 합니다"
- en: withdrawing it
  ko: 철회는
- en: it is on hold from %s
  ko: 폐기 금지 상태입니다(%s)
- en: withdrawing revision %d
  ko: "%d판의 철회는"
- en: the latest that is stored is %d, and each revision has the earlier ones inside it
  ko: 저장된 최신 판은 %d판이며, 각 판에는 이전 판이 들어 있습니다. 최신 판부터 철회하십시오
- en: withdrawing that revision alone
  ko: 그 판만의 철회는
- en: the earlier ones are stored only inside it
  ko: 이전 판들이 그 판 안에만 저장되어 있습니다
- en: "%s: there must be one sheet with a column headed id, and there are %d"
  ko: "%s: 열 제목에 id가 있는 시트가 하나여야 하는데 %d개입니다"
- en: "%s, row %d"
  ko: "%s, %d행"
- en: two columns are headed %s
  ko: 제목이 %s인 열이 두 개입니다. 하나만 남기십시오
- en: the decision %.80q is not 폐기 (destroy), 보류 (defer) or 재책정
  ko: "결정 %.80q: 폐기(destroy), 보류(defer), 재책정 가운데 하나여야 합니다"
- en: 재책정 needs a new period, under retention
  ko: 재책정하려면 retention 열에 새 보존기간을 적어야 합니다
- en: it has a decision and no id
  ko: 결정은 있는데 식별자가 없습니다
- en: "%s is in no Document element, so it cannot be given a copy"
  ko: "%s: 어느 Document 요소에도 속하지 않아 사본을 붙일 수 없습니다"
- en: "a NEO2 file (철) holds no documents: pack them as its records"
  ko: NEO2 기록물철에는 문서를 넣을 수 없습니다. 문서는 그 철의 기록물건으로 만드십시오
- en: "%s: %d encodings are described, and there are not as many files"
  ko: "%s: 인코딩을 %d개 기술했는데 파일은 그보다 적습니다"
- en: "only the 2008 form of NEO2 is written: convert this package to NEO3, and revise that"
  ko: NEO2는 2008년 규격으로만 만듭니다. 이 패키지를 NEO3로 변환한 뒤 수정하십시오
- en: nothing can be read of the package
  ko: 패키지에서 읽을 수 있는 내용이 없습니다
- en: the stakeholder %.80q is kept, because a history refers to it
  ko: 이력에서 참조하고 있어 관련자 %.80q 정보를 그대로 둡니다
- en: the package cannot be read as a NEO3
  ko: 패키지를 NEO3로 읽을 수 없습니다
- en: the package was made at %s, which this machine's clock has not reached
  ko: 패키지를 만든 일시(%s)가 이 컴퓨터의 현재 시각보다 뒤입니다. 시계를 확인하십시오
- en: a logical package cannot hold preservation copies that are made for it
  ko: 논리적 패키지에는 새로 만든 문서보존포맷 사본을 담을 수 없습니다
- en: can have redacted copies
  ko: 부분공개본을 담을 수 있습니다
- en: can have working copies
  ko: 업무활용본을 담을 수 있습니다
- en: "the reason or the new custodian: %w"
  ko: "사유 또는 새 보존기관: %w"
- en: can be a folder or logical
  ko: 폴더나 논리적 패키지로 만들 수 있습니다
- en: can have encrypted documents
  ko: 문서를 암호화할 수 있습니다
- en: has a lock signature
  ko: 잠김인증정보가 있습니다
- en: only %s %s
  ko: "%s 포맷에서만 %s"
- en: "%s has no preservation copy: %v"
  ko: "%s: 문서보존포맷 사본을 만들지 않았습니다: %v"
- en: "file %d: %w"
  ko: "%d번째 파일: %w"
- en: the store lacks the document %s of this logical package
  ko: "이 논리적 패키지의 문서가 저장소에 없습니다: %s"
- en: "%s cannot be decrypted with the signing key: %w"
  ko: "%s: 서명키로 복호화할 수 없습니다: %w"
- en: no authorised revision shows which original %s was converted from, so it cannot be certified as unchanged
  ko: "%s의 원문이 무엇인지 보여 주는 권한 있는 판이 없어 내용이 바뀌지 않았음을 증명할 수 없습니다"
- en: "%s is not a regular file; of a folder, name the files"
  ko: "%s: 일반 파일이 아닙니다. 폴더라면 그 안의 파일을 지정하십시오"
- en: the column %q cannot be read as %s, which is not known
  ko: "%q 열을 알 수 없는 항목으로 읽을 수는 없습니다: %s"
- en: column %s, %s
  ko: "%s열 %s"
- en: "these headings are not known: %s"
  ko: "알 수 없는 열 제목이 있습니다: %s"
- en: "%q (the nearest known is %s)"
  ko: "%q(가장 비슷한 이름: %s)"
- en: no column has the heading %q
  ko: 제목이 %q인 열이 없습니다. 목록의 열 제목을 확인하십시오
- en: the earlier revision is taken in spite of [%s] %s
  ko: "다음 지적 사항에도 불구하고 이전 판을 받아들입니다: [%s] %s"
- en: the record has no documents
  ko: 기록물에 문서가 없습니다
- en: it is locked with the signing key; the standard wants the system's own
  ko: 서명키로 잠김인증을 했습니다. 규격은 시스템 자체의 키를 요구합니다
- en: the record does not name the file (철) that it is in
  ko: 기록물건이 속한 기록물철이 적혀 있지 않습니다
- en: "the package would not verify, and was not written: [%s] %s"
  ko: "검증을 통과하지 못하므로 패키지를 만들지 않았습니다: [%s] %s"
- en: "one id cannot be that of every row: give them in a column"
  ko: 식별자 하나를 모든 행에 쓸 수는 없습니다. 식별자는 열에 적으십시오
- en: no row follows the headings
  ko: 열 제목 아래에 행이 없습니다
- en: it is a CSV, which has no sheets to choose from
  ko: CSV 파일에는 고를 시트가 없습니다
- en: it has no sheet %q; its sheets are %s
  ko: "%q 시트가 없습니다. 있는 시트: %s"
- en: no row has headings such as 제목 (title) and 문서 (documents)
  ko: 제목(title), 문서(documents) 같은 열 제목이 있는 행이 없습니다
- en: "several sheets are lists: %s"
  ko: "목록인 시트가 여럿입니다: %s"
- en: "%s, row %d: row %d is also written to %s"
  ko: "%s, %d행: %d행과 출력 파일(%s)이 같습니다. 서로 다른 이름을 지정하십시오"
- en: "%s: %q is neither record (건) nor file (철)"
  ko: "%s: %q: 건(record)도 철(file)도 아닙니다"
- en: "%s: a document has no path"
  ko: "%s: 경로가 없는 문서가 있습니다"
- en: is also an input or the map
  ko: 입력 파일이나 대응표와 같은 파일입니다
- en: "%s would be written, and %w"
  ko: "%s: 출력할 파일이 %w. 다른 이름을 지정하십시오"
- en: it is of the format %s, and only %s have revisions
  ko: 이 패키지의 포맷은 %s입니다. 판은 %s 포맷에만 있습니다
- en: preservation copies are made only of the documents that are added, and there are none
  ko: 문서보존포맷 사본은 추가하는 문서에 대해서만 만드는데, 추가하는 문서가 없습니다
- en: nothing is to change
  ko: 바꿀 내용이 없습니다
- en: only a NEO2 is converted, and with just the documents that it has; this is of the format %s
  ko: 변환은 NEO2만, 들어 있는 문서 그대로만 할 수 있습니다. 이 패키지의 포맷은 %s입니다
- en: packages of the format %q cannot be made
  ko: "%q 포맷의 패키지는 만들 수 없습니다"
- en: "the original of %s: %w"
  ko: "%s의 원문: %w"
- en: "%s is given two redacted copies"
  ko: "%s에 부분공개본이 두 개 지정되었습니다. 하나만 남기십시오"
- en: the redacted copy %s is identical to a document that is not redacted
  ko: 부분공개본 %s의 내용이 가리지 않은 문서와 똑같습니다. 비공개 부분을 가린 파일을 지정하십시오
- en: the record is not partly disclosed, so its redacted copies are not for the public
  ko: 부분공개 기록물이 아니므로 부분공개본은 일반에 제공되지 않습니다
- en: "%s, row %d, column %s (%s)"
  ko: "%s, %d행, %s열(%s)"
- en: "%s: it is empty"
  ko: "%s: 비어 있습니다. 값을 입력하십시오"
- en: "%s: the column has no heading"
  ko: "%s: 열 제목이 없습니다. 열 제목을 적거나 값을 지우십시오"
- en: "%s: %s is a spreadsheet's error, and no value"
  ko: "%s: %s: 값이 아니라 스프레드시트의 오류 표시입니다. 값을 직접 입력하십시오"
- en: "%s: %s means the value above, and there is none"
  ko: "%s: %s: 위와 같다는 표시인데 위에 값이 없습니다. 값을 직접 입력하십시오"
- en: "%s: Excel has shortened a number to %s; format the column as text, and type it again"
  ko: "%s: 엑셀이 숫자를 줄여서 표시했습니다(%s). 열의 서식을 텍스트로 바꾸고 다시 입력하십시오"
- en: "%s: there are more copies than documents"
  ko: "%s: 사본이 문서보다 많습니다"
- en: "%s: it is unclear which document %s is a copy of; give it that one's name"
  ko: "%s: %s: 어느 문서의 사본인지 알 수 없습니다. 원문과 같은 이름을 붙이십시오"
- en: the certificate of %s has no RSA key, which the standard's KeyTransRecipientInfo needs
  ko: "%s의 인증서에 RSA 키가 없습니다. 규격의 KeyTransRecipientInfo에는 RSA 키가 필요합니다"
- en: the key transport %q is %w
  ko: "키 전달 방식 %q: %w"
- en: the password or key is wrong
  ko: 비밀번호나 키가 맞지 않습니다
- en: the cipher %q is %w
  ko: "암호화 방식 %q: %w"
- en: "%w, or the encrypted bytes were altered"
  ko: "%w. 또는 암호화된 내용이 변조되었습니다"
- en: "it is not CMS EnvelopedData: %w"
  ko: "CMS EnvelopedData가 아닙니다: %w"
- en: "%w: it is encrypted for someone else"
  ko: "%w. 다른 수신자용으로 암호화되어 있습니다"
- en: "reading what is to be encrypted: %w"
  ko: "암호화할 내용을 읽는 중: %w"
- en: its count of iterations is not from 1 to %d
  ko: 반복 횟수가 1부터 %d까지의 범위를 벗어납니다
- en: its way of making a key from a password is %w
  ko: "비밀번호에서 키를 만드는 방식: %w"
- en: its encryption, %q, is %w
  ko: "키 파일의 암호화 방식 %q: %w"
- en: the key in %s is not that of the certificate of %s
  ko: "%s의 키는 %s 인증서의 키가 아닙니다. 짝이 맞는 키와 인증서를 지정하십시오"
- en: it has no certificate
  ko: 인증서가 들어 있지 않습니다. 인증서 파일을 지정하십시오
- en: the password is wrong
  ko: 비밀번호가 맞지 않습니다. 키 파일의 비밀번호를 확인하십시오
- en: it has no private key
  ko: 개인키가 들어 있지 않습니다. 개인키 파일을 지정하십시오
- en: "its key, of the kind %s, cannot be used: %w"
  ko: 이 종류(%s)의 키는 쓸 수 없습니다. %w
- en: "it is not a private key in PEM, DER or PKCS #12"
  ko: "PEM, DER, PKCS #12 형식의 개인키가 아닙니다. 개인키 파일을 지정하십시오"
- en: signing needs RSA, or ECDSA on a NIST curve
  ko: 서명에는 RSA 키나 NIST 곡선의 ECDSA 키가 필요합니다
- en: not an algorithm that this release can check
  ko: 이 버전에서 지원하지 않는 알고리즘입니다
- en: "%.80q is %w"
  ko: "알고리즘 %.80q: %w"
- en: a certificate's elliptic curve is %w
  ko: "인증서의 타원곡선: %w"
- en: "a certificate cannot be read: %w"
  ko: "인증서를 읽을 수 없습니다: %w"
- en: it holds a %s; give a file with only certificates and CRLs
  ko: "%s 블록이 들어 있습니다. 인증서와 인증서 폐지 목록(CRL)만 든 파일을 지정하십시오"
- en: a PEM block in it is damaged or cut short
  ko: PEM 블록이 훼손되었거나 중간에 끊겼습니다. 파일을 다시 받으십시오
- en: it is not a certificate or CRL in PEM or DER
  ko: PEM이나 DER 형식의 인증서 또는 인증서 폐지 목록(CRL)이 아닙니다
- en: the key of %s, of the kind %s, is %w
  ko: "%s의 키(종류 %s): %w"
- en: "the key of %s is %w: %w"
  ko: "%s의 키: %w: %w"
- en: RSA with a key of %d bits is %w
  ko: "키 길이가 %d비트인 RSA: %w"
- en: "getting a time stamp: %w"
  ko: "시점확인 토큰을 받는 중: %w"
- en: the reply is not a time-stamp response
  ko: 시점확인 응답이 아닙니다. 시점확인 기관의 주소를 확인하십시오
- en: the authority refused, with status %v %.200q
  ko: 시점확인 기관이 거부했습니다(상태 %v %.200q)
- en: the token answers another request
  ko: 다른 요청에 대한 시점확인 토큰입니다
- en: the token's own signature does not verify
  ko: 시점확인 토큰의 전자서명이 맞지 않습니다
- en: the authority answered %s
  ko: "시점확인 기관의 응답: %s"
- en: the store's log is lost
  ko: 저장소의 이력이 유실되었습니다
- en: the log's segments are out of order
  ko: 이력 파일의 순서가 맞지 않습니다
- en: no source has a sound copy
  ko: 온전한 사본이 어디에도 없습니다
- en: "the new copy of %s did not reach the disk whole: %v"
  ko: "%s의 새 사본이 디스크에 온전히 기록되지 않았습니다: %v"
- en: "%w of %s: the admission is another object's"
  ko: "%w: %s. 입수 정보가 다른 객체의 것입니다"
- en: "%w of %s between offset %d and %d"
  ko: "%w: %s의 오프셋 %d부터 %d까지"
- en: "%s is missing"
  ko: "%s: 유실되었습니다"
- en: "%s differs from what was stored, between offset %d and %d"
  ko: "%s: 오프셋 %d부터 %d까지가 저장할 때와 다릅니다"
- en: its upload did not finish
  ko: 업로드가 끝나지 않았습니다
- en: the object %q does not belong in %s
  ko: "객체 %q의 위치가 잘못되었습니다: %s"
- en: "%s already has %q in it: give an empty folder for a new store"
  ko: "%s에 이미 %q 항목이 있습니다. 새 저장소에는 빈 폴더를 지정하십시오"
- en: "%s has a store's log, but its first event and %s are lost: restore either from a backup"
  ko: "%s에 저장소의 이력이 있지만 첫 이벤트와 %s 파일이 유실되었습니다. 둘 중 하나를 백업에서 복원하십시오"
- en: the log is not the one that was read before
  ko: 이력이 전에 읽은 것과 다릅니다
- en: "%w of %s"
  ko: "%w(대상: %s)"
- en: the log is broken
  ko: 이력이 훼손되었습니다
- en: the log lacks events that its mirror has
  ko: 이력의 사본에 있는 이벤트가 이력에 없습니다
- en: the answer was cut off
  ko: 응답이 중간에 끊겼습니다
- en: "%s: %w: the engine sends other files, but keeps failing on this one: %v"
  ko: "%s: %w. 엔진이 다른 파일은 보내지만 이 파일에서는 계속 실패합니다: %v"
- en: "there is no cache directory to verify packages in: add spool=DIR to the bucket's options"
  ko: 패키지를 검증할 캐시 폴더가 없습니다. 버킷의 옵션에 spool=DIR을 추가하십시오
- en: "%s passes a bucket's limit of %d bytes for a name"
  ko: "%s: 버킷의 이름 길이 한도인 %d바이트를 넘습니다"
- en: give a bucket as s3://BUCKET/PREFIX?endpoint=URL, with its keys in the environment
  ko: 버킷은 s3://BUCKET/PREFIX?endpoint=URL 형식으로 지정하고, 키는 환경 변수에 넣으십시오
- en: "%q is not an option of a bucket: they are endpoint, region, keys, spool, retain-days and retain-mode"
  ko: "%q: 버킷의 옵션이 아닙니다. 쓸 수 있는 옵션: endpoint, region, keys, spool, retain-days, retain-mode"
- en: "the bucket %s needs an endpoint: add ?endpoint=https://HOST, or set AWS_ENDPOINT_URL"
  ko: 버킷 %s의 엔드포인트가 필요합니다. ?endpoint=https://HOST를 붙이거나 AWS_ENDPOINT_URL을 설정하십시오
- en: "the bucket %s needs keys: set %s_ACCESS_KEY_ID and %[2]s_SECRET_ACCESS_KEY"
  ko: 버킷 %[1]s의 키가 필요합니다. %[2]s_ACCESS_KEY_ID와 %[2]s_SECRET_ACCESS_KEY를 설정하십시오
- en: "%s cannot be read: %w"
  ko: "%s: 읽을 수 없습니다: %w"
- en: "%s names %s, which has no certificate in PEM"
  ko: "%s에 지정한 파일(%s)에 PEM 형식의 인증서가 없습니다"
- en: give retain-days from 1 to %d, and retain-mode as governance or compliance
  ko: retain-days는 1부터 %d까지로, retain-mode는 governance나 compliance로 지정하십시오
- en: "the lock on the store has lapsed, so nothing more was written: try again"
  ko: 저장소의 잠금이 만료되어 더 이상 쓰지 않았습니다. 다시 시도하십시오
- en: "%s ignores If-Match or If-None-Match on a write, so a store on it cannot be kept write-once: it can only be read"
  ko: "%s: 쓰기 요청의 If-Match나 If-None-Match를 무시하므로 덮어쓰기를 막을 수 없습니다. 여기에 있는 저장소는 읽기만 할 수 있습니다"
- en: the answer is not that of an S3 engine
  ko: S3 엔진의 응답이 아닙니다. 엔드포인트를 확인하십시오
- en: "%s still has the version %s after it was purged"
  ko: "%s: 삭제한 뒤에도 버전이 남아 있습니다: %s"
- en: "%s %w: the bucket is in the region %q, not %q; give that as its region option, with that region's endpoint"
  ko: "%s: %w. 버킷의 리전은 %q인데 지정한 리전은 %q입니다. region 옵션과 엔드포인트를 버킷의 리전에 맞추십시오"
- en: "%s %w: its certificate is signed by an unknown authority; set %s to a PEM file with that authority's certificate"
  ko: "%s: %w. 알 수 없는 인증기관이 서명한 인증서입니다. 그 인증기관의 인증서가 든 PEM 파일을 %s에 지정하십시오"
- en: "%s %w: %w for these keys"
  ko: "%s: %w. 이 키에는 %w. 키와 버킷의 정책을 확인하십시오"
- en: "%s %w: there is no bucket %q; make it with the engine's own tools"
  ko: "%s: %w. %q 버킷이 없습니다. 엔진의 관리 도구로 버킷을 만드십시오"
- en: is not a store
  ko: 저장소가 아닙니다
- en: the store cannot be written
  ko: 저장소에 쓸 수 없습니다
- en: "%s says that the store has format %d, and this release reads format %d: install a later release"
  ko: "%s에 따르면 저장소의 형식은 %d인데, 이 버전은 형식 %d까지 읽습니다. 더 새로운 버전을 설치하십시오"
- en: "%s %w: it has a log but no %s"
  ko: "%s: %w. 이력은 있지만 %s 파일이 없습니다"
- en: "%s %w: it has no %s"
  ko: "%s: %w. %s 파일이 없습니다"
- en: "%s is damaged, and so is the log's first event: restore either from a backup"
  ko: "%s 파일과 이력의 첫 이벤트가 모두 훼손되었습니다. 둘 중 하나를 백업에서 복원하십시오"
- en: "%w, since %s is a symbolic link"
  ko: "%w. %s 경로가 심볼릭 링크입니다"
- en: it passes the limit of %s %s; copy the list to a new workbook, or save it as CSV
  ko: "한도를 넘습니다(%[2]s: 최대 %[1]s). 목록을 새 통합 문서에 복사하거나 CSV로 저장하십시오"
- en: bytes when unzipped
  ko: 압축을 푼 바이트 수
- en: sheets
  ko: 시트 수
- en: rows, empty ones included
  ko: 빈 행을 포함한 행 수
- en: cells, empty ones included
  ko: 빈 셀을 포함한 셀 수
- en: bytes of text in cells
  ko: 셀에 든 글의 바이트 수
- en: merged ranges
  ko: 병합한 범위의 수
- en: formats of numbers and columns
  ko: 숫자와 열 서식의 수
- en: XML elements besides its cells
  ko: 셀 이외의 XML 요소 수
- en: "it is damaged: two of its sheets are the same file, %s"
  ko: 통합 문서가 훼손되었습니다. 두 시트가 같은 파일(%s)입니다
- en: a number format in it passes the limit of %d bytes
  ko: 숫자 서식 하나가 한도인 %d바이트를 넘습니다. CSV로 저장하십시오
- en: cell %s%d is past column %s, the last that is read; delete the columns to the right of the list
  ko: "%s%d 셀이 읽을 수 있는 마지막 열인 %s열보다 뒤에 있습니다. 목록 오른쪽의 열을 삭제하십시오"
- en: "it is damaged: the merged ranges %s and %s overlap"
  ko: 통합 문서가 훼손되었습니다. 병합한 범위(%s, %s)가 서로 겹칩니다
- en: "it is an xls workbook, or has a password: save it as xlsx or CSV without one"
  ko: xls 통합 문서이거나 비밀번호가 걸려 있습니다. 비밀번호 없이 xlsx나 CSV로 저장하십시오
- en: "row %d: a quotation mark is not closed"
  ko: "%d행: 따옴표가 닫히지 않았습니다"
- en: "it cannot be read as an xlsx workbook: %w"
  ko: xlsx 통합 문서로 읽을 수 없습니다(%w). 엑셀에서 다시 저장하십시오
- en: the text is not UTF-8
  ko: UTF-8로 된 글이 아닙니다
- en: the text has the character %U, which XML cannot hold
  ko: XML에 담을 수 없는 문자(%U)가 있습니다. 그 문자를 지우십시오
- en: "%s is left out, since its documents' formats cannot be read: %w"
  ko: "%s: 문서의 포맷을 읽을 수 없어 제외합니다: %w"
- en: "starting the process that reads documents: %w"
  ko: "문서를 읽는 프로세스를 시작하는 중: %w"
- en: a report's name must end in .html or .csv
  ko: 보고서의 파일 이름은 .html이나 .csv로 끝나야 합니다
- en: the index was damaged and has been built again from the store
  ko: 색인이 훼손되어 저장소에서 다시 만들었습니다
- en: "%q names more than one document; the choices are %s"
  ko: "%q: 해당하는 문서가 둘 이상입니다. 다음 가운데 하나를 지정하십시오: %s"
- en: "%q names no document; there is none to choose"
  ko: "%q: 그런 문서가 없습니다. 고를 수 있는 문서가 하나도 없습니다"
- en: "%q names no document; the choices are %s"
  ko: "%q: 그런 문서가 없습니다. 다음 가운데 하나를 지정하십시오: %s"
- en: "%s and %d more"
  ko: "%s 외 %d개"
- en: the text is not UTF-8, CP949, or UTF-16 with a byte-order mark
  ko: UTF-8, CP949, BOM이 있는 UTF-16 가운데 어느 인코딩도 아닙니다. UTF-8로 다시 저장하십시오
- en: "%.80q can be read as two dates; write it as 2012-03 or 2012-03-05"
  ko: "%.80q: 두 가지 날짜로 읽힐 수 있습니다. 2012-03이나 2012-03-05처럼 적으십시오"
- en: is not a date that exists, in a form such as 2012-03-05, 2012-03 or 2012
  ko: 값은 존재하지 않는 날짜이거나 읽을 수 없는 형식입니다. 2012-03-05, 2012-03, 2012처럼 적으십시오
- en: is in the year %d; if that is of the 단기 era, write 단기 before it, or the year %d
  ko: 값은 %d년으로 읽힙니다. 단기 연도라면 앞에 단기를 붙이거나 %d년으로 적으십시오
- en: is in the year %d
  ko: 값은 %d년으로 읽힙니다. 연도를 확인하십시오
- en: the certificate of %s %s
  ko: "%s의 인증서는 %s"
- en: expired on %s, before the signing time %s
  ko: "%s에 만료되었습니다(서명 시각 %s)"
- en: is valid only from %s, after the signing time %s
  ko: "%s부터 유효합니다(서명 시각 %s)"
- en: was revoked on %s, before the signing time %s
  ko: "%s에 폐지되었습니다(서명 시각 %s)"
- en: was revoked on %s for a compromise, or with no reason
  ko: 키 유출 때문에, 또는 사유 없이 %s에 폐지되었습니다
- en: has the unknown critical extension %s
  ko: 알 수 없는 필수 확장(%s)을 포함합니다
- en: has a name that %s may not certify
  ko: 발급기관(%s)이 인증할 수 없는 이름을 포함합니다
- en: is not for signing
  ko: 서명용이 아닙니다
- en: is only for TLS or time stamps, not for signing records
  ko: TLS나 시점확인 전용이어서 기록물에 서명할 수 없습니다
- en: allows only %d CAs below it
  ko: 하위 인증기관을 %d개까지만 허용합니다
- en: "the signing certificate: %s."
  ko: "서명 인증서: %s. 지금 유효한 서명용 인증서를 지정하십시오."
- en: the closing date %s is before the file was opened, on %s
  ko: 종료일(%s)이 기록물철의 시작일(%s)보다 앞섭니다. 날짜를 확인하십시오
