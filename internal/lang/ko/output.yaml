# What the two programs print, and the descriptions that libraries make for them.
- en: "--accept: %q is not a code that can be waived; these are: %s"
  ko: "--accept: %q은(는) 예외 승인할 수 있는 코드가 아닙니다. 다음 중에서 고르십시오: %s"
- en: "--resolve: %w"
  ko: "--resolve: %w"
- en: --head takes the 64 hexadecimal digits that an earlier check printed
  ko: --head에는 이전 검증에서 출력된 16진수 64자리를 지정하십시오
- en: The chain is intact.
  ko: 해시 체인이 정상입니다.
- en: The chain is broken.
  ko: 해시 체인이 끊어졌습니다.
- en: The chain is empty.
  ko: 해시 체인이 비어 있습니다.
- en: "%s Lines: %d chained, %d from release 0.1.0, %d torn."
  ko: "%s 체인에 든 줄 %d개, 0.1.0이 쓴 줄 %d개, 쓰다 끊긴 줄 %d개."
- en: "Lines that no hash covers: %d."
  ko: "해시로 보호되지 않는 줄: %d개."
- en: It continues an earlier file, whose head is %s.
  ko: "앞선 파일에서 이어집니다. 그 파일의 마지막 해시값: %s"
- en: head %s
  ko: 마지막 해시값 %s
- en: there is no document left to analyse
  ko: 분석할 문서가 남아 있지 않습니다
- en: "%s was not analysed: %w"
  ko: "%s: 분석하지 못했습니다: %w"
- en: "revisions checked for viruses: %d clean, %d infected, %d not known to be clean"
  ko: "바이러스 검사: 이상 없음 %d건, 감염 %d건, 확인하지 못함 %d건"
- en: "%-11s %s  revision %d"
  ko: "%-11s %s  %d판"
- en: "%s was not scanned whole: %w"
  ko: "%s: 전체를 검사하지는 못했습니다: %w"
- en: "--head: give 16 to 64 hex digits of a log head"
  ko: --head에는 이력 해시값을 16진수 16~64자리로 지정하십시오
- en: "--report: %w"
  ko: "--report: %w"
- en: auditing
  ko: 점검 중
- en: the budget has ended; nothing was recorded, so the next audit begins at the same place
  ko: 제한 시간이 끝났습니다. 기록한 것이 없으므로 다음 점검도 같은 곳에서 시작합니다
- en: the budget has ended; the next audit goes on with the rest
  ko: 제한 시간이 끝났습니다. 나머지는 다음 점검에서 이어 합니다
- en: "log head: %s (event %d)"
  ko: "이력 해시값: %s (이벤트 %d)"
- en: give --destroy or --defer, not both
  ko: --destroy와 --defer 가운데 하나만 지정하십시오
- en: give either ids or --batch LIST
  ko: 식별자와 --batch LIST 가운데 하나만 지정하십시오
- en: give --disclosure, --security, --viewing-scope, --retention, --destroy or --defer
  ko: --disclosure, --security, --viewing-scope, --retention, --destroy, --defer 가운데 하나는 지정하십시오
- en: "these columns mean nothing here, and were ignored: %s"
  ko: "다음 열은 여기서 쓰이지 않아 무시했습니다: %s"
- en: 1 row has no decision
  ko: 결정이 비어 있는 행이 1개 있습니다
- en: "%d rows have no decision"
  ko: 결정이 비어 있는 행이 %d개 있습니다
- en: nothing was decided
  ko: 아무것도 결정하지 않았습니다
- en: a DIP is encrypted for a certificate or with a password, not both
  ko: DIP는 인증서와 비밀번호 가운데 하나로만 암호화할 수 있습니다
- en: Password for the DIP
  ko: DIP에 걸 비밀번호
- en: Once more
  ko: 한 번 더
- en: the password is empty
  ko: 비밀번호가 비어 있습니다
- en: "Wrote %s, a DIP of %s; encryption: %s."
  ko: "DIP를 만들었습니다: %s (%s, 암호화: %s)"
- en: "    %s is a redacted copy, and is not certified as unchanged"
  ko: "    %s: 부분공개본이므로 불변경을 증명하지 않습니다"
- en: "    %s is certified as an unchanged copy of %s (불변경증명서)"
  ko: "    %s: 원문 %s의 변경되지 않은 사본임을 증명합니다(불변경증명서)"
- en: "        SHA-256 of the copy:     %s"
  ko: "        사본의 SHA-256: %s"
- en: "        SHA-256 of the original: %s"
  ko: "        원문의 SHA-256: %s"
- en: Password of the DIP
  ko: DIP의 비밀번호
- en: Wrote %s and the certificate to %s.
  ko: "%s와 증명서를 썼습니다: %s"
- en: "--revision: revisions count from 1"
  ko: "--revision: 판 번호는 1부터 시작합니다"
- en: "--key signs the certificate: give --certificate FILE"
  ko: --key는 폐기확인서에 서명하는 데 씁니다. --certificate FILE도 지정하십시오
- en: "the disposal is logged, but its bytes may remain: %w"
  ko: "처분은 이력에 기록했으나 파일이 남아 있을 수 있습니다: %w"
- en: nothing is to be destroyed
  ko: 폐기할 기록물이 없습니다
- en: "nothing was changed: give --yes to do this"
  ko: 아무것도 바꾸지 않았습니다. 실제로 처분하려면 --yes를 붙이십시오
- en: "the disposal is done, but not its certificate; give the same ids again for that: %w"
  ko: "처분은 끝났으나 확인서를 만들지 못했습니다. 같은 식별자로 다시 실행하면 확인서를 만듭니다: %w"
- en: "    revision %d goes, and %d is current again"
  ko: "    %d판을 없애며, %d판이 다시 현재 판이 됩니다"
- en: "to mend it:"
  ko: "해결 방법:"
- en: "--on: %q is not a date such as 2028-01-01"
  ko: "--on: %q은(는) 날짜가 아닙니다. 2028-01-01처럼 지정하십시오"
- en: the end of retention is not known for %s, which 'archivectl due --unknown' lists
  ko: "%s의 보존기간 만료일을 알 수 없습니다. 'archivectl due --unknown'으로 확인하십시오"
- en: NOTE
  ko: 비고
- en: "warning: these mandatory elements are empty; --describe can supply them"
  ko: "경고: 다음 필수 요소가 비어 있습니다. --describe로 채울 수 있습니다"
- en: give --html-dir for a folder or --out for a file, not both
  ko: 폴더는 --html-dir, 파일은 --out으로, 둘 중 하나만 지정하십시오
- en: "--force does not replace a folder: give --html-dir a new or empty one"
  ko: --force로 폴더를 덮어쓸 수는 없습니다. --html-dir에 새 폴더나 빈 폴더를 지정하십시오
- en: with --json, give --out or --html-dir for the finding aid
  ko: --json을 쓸 때에는 검색도구를 쓸 곳을 --out이나 --html-dir로 지정하십시오
- en: "--mount: %w"
  ko: "--mount: %w"
- en: "warning: the page is %s, and will be slow to open; --html-dir writes a folder of small pages"
  ko: "경고: 페이지가 %s여서 여는 데 오래 걸립니다. --html-dir를 쓰면 작은 페이지 여러 개로 나눕니다"
- en: "%s from the profile"
  ko: 기술 규칙과 %s
- en: "%s departure"
  ko: 다른 곳 %s개
- en: "%s, line %d"
  ko: "%s, %d행"
- en: "warning: %s"
  ko: "경고: %s"
- en: "    logged for %s"
  ko: "    이력에 기록함: %s"
- en: "%s has no batch; their files have names such as 1234567_TRANS_MST_20061201012356.txt"
  ko: "%s에 이관 자료가 없습니다. 목록 파일의 이름은 1234567_TRANS_MST_20061201012356.txt와 같은 형식입니다"
- en: "%s and %d only listed"
  ko: "%s, 목록만 있는 기록물 %d건"
- en: "%s problem"
  ko: 문제 %s건
- en: its end file has not arrived
  ko: 종료파일이 아직 도착하지 않았습니다
- en: "%s; %s %s sound, with %s, and %d %s not"
  ko: "%s. 이상 없는 %s%s(%s), 이상 있는 기록물철 %d개%s"
- en: "%s; %s %s accepted, and %d %s returned"
  ko: "%s. 인수한 %s%s, 반려한 기록물철 %d개%s"
- en: "    reply: %s"
  ko: "    회신: %s"
- en: "    to decide, and then give to 'archivectl exchange write': %s"
  ko: "    검토해 채운 뒤 'archivectl exchange write'에 넘길 초안: %s"
- en: "signatures are checked, but not whose they are: give --trust FILE for that"
  ko: 전자서명은 검증하지만 누구의 서명인지는 확인하지 않습니다. 확인하려면 --trust FILE을 지정하십시오
- en: give the folder for the replies with --reply
  ko: 회신을 쓸 폴더를 --reply로 지정하십시오
- en: --request, --reason and --until go with --kind TRANS_PLAN_REQ
  ko: --request, --reason, --until은 --kind TRANS_PLAN_REQ와 함께 씁니다
- en: give a new folder with --out
  ko: 새 폴더를 --out으로 지정하십시오
- en: "Prepared %s in %s: %s, with %s."
  ko: "%[2]s에 %[1]s 자료를 만들었습니다: %[3]s, %[4]s."
- en: "Prepared %s in %s: %s."
  ko: "%[2]s에 %[1]s 자료를 만들었습니다: %[3]s."
- en: "%s file (철)"
  ko: 기록물철 %s개
- en: give --table, one of %s
  ko: "--table에 다음 중 하나를 지정하십시오: %s"
- en: "%s, line %d: %s"
  ko: "%s, %d행: %s"
- en: "%s, line %d, %s: %s"
  ko: "%s, %d행, %s: %s"
- en: line
  ko: 행
- en: give the folder to write in with --out
  ko: 쓸 폴더를 --out으로 지정하십시오
- en: wrote %s
  ko: "만들었습니다: %s"
- en: give the CA of the other side with --trust FILE
  ko: 상대편의 인증기관 인증서를 --trust FILE로 지정하십시오
- en: "%q is not an https URL"
  ko: "%q은(는) https 주소가 아닙니다"
- en: "%s  %-9s %s/%s  %d of %d bytes  %s"
  ko: "%s  %-9s %s/%s  %d/%d바이트  %s"
- en: the limits must be above 0
  ko: 한도는 0보다 커야 합니다
- en: "--allow takes CODE=CERTIFICATE: %w"
  ko: "--allow는 CODE=CERTIFICATE 형식으로 지정하십시오: %w"
- en: listening at https://%s
  ko: https://%s에서 접속을 기다립니다
- en: sending
  ko: 전송 중
- en: sent  %s/%s  %s, of which %s was there
  ko: 전송  %s/%s  %s(이미 가 있던 분량 %s)
- en: give a new folder with --bag DIR
  ko: 새 폴더를 --bag DIR로 지정하십시오
- en: Wrote %s, in %s of %s, to %s.
  ko: "%s(%s, %s)를 썼습니다: %s"
- en: give only one of --html, --csv and --json
  ko: --html, --csv, --json 가운데 하나만 지정하십시오
- en: --at-risk lists documents, and takes neither --by nor --html
  ko: --at-risk는 문서를 나열하므로 --by나 --html과 함께 쓸 수 없습니다
- en: "--out is for the page: give --html too"
  ko: --out은 페이지를 쓸 때 씁니다. --html도 지정하십시오
- en: "--by: %w%s"
  ko: "--by: %w%s"
- en: "not analysed yet, so of unknown format and not counted as at risk: %d of the documents"
  ko: 문서 %d개는 아직 분석하지 않아 포맷을 알 수 없으며, 위험 문서로 세지 않았습니다
- en: total
  ko: 합계
- en: ingesting
  ko: 입수 중
- en: "Made a store in %s. Next, add the roots that you trust: archivectl trust add FILE"
  ko: "%s에 저장소를 만들었습니다. 이제 신뢰할 최상위 인증서를 추가하십시오: archivectl trust add FILE"
- en: "%s is already a store, and was left as it is."
  ko: "%s에는 이미 저장소가 있어 그대로 두었습니다."
- en: "%s (waived: %s)"
  ko: "%s (예외 승인: %s)"
- en: give --format %s
  ko: "--format에 다음 중 하나를 지정하십시오: %s"
- en: "--sheet and --column are for a list: give one with --batch"
  ko: --sheet와 --column은 목록에 씁니다. --batch로 목록을 지정하십시오
- en: "--encrypt-for: %w"
  ko: "--encrypt-for: %w"
- en: give the list to write as --template --batch NAME.xlsx, without --dry-run
  ko: 만들 목록은 --dry-run 없이 --template --batch NAME.xlsx로 지정하십시오
- en: "--column: %q is neither HEADING=NAME nor HEADING="
  ko: "--column: %q은(는) HEADING=NAME이나 HEADING= 형식이 아닙니다"
- en: "%s: left out as a total or a footnote"
  ko: "%s: 합계나 각주로 보아 건너뛰었습니다"
- en: "%-9s row %d: %s"
  ko: "%-9s %d행: %s"
- en: making parity
  ko: 패리티 생성 중
- en: Parity is off.
  ko: 패리티를 쓰지 않습니다.
- en: "Parity is %d%%: %d made (%s), %d present, %d damaged, %d failed"
  ko: "패리티 %d%%: 생성 %d건(%s), 이미 있음 %d건, 훼손 %d건, 실패 %d건"
- en: "--csv: this verb writes text, or --json"
  ko: "--csv: 이 명령은 텍스트나 --json으로만 출력합니다"
- en: give either ids, or filters such as --retention 영구, or --all
  ko: 식별자, --retention 영구 같은 조건, --all 가운데 하나만 지정하십시오
- en: "--copy is for one package: give its id"
  ko: --copy는 패키지 하나에만 씁니다. 그 식별자를 지정하십시오
- en: "--max-loss: %v is not a percentage from 0 to 100"
  ko: "--max-loss: %v은(는) 0에서 100 사이의 백분율이 아닙니다"
- en: "--copy: %q is not DOCUMENT=COPY, with a file that is there"
  ko: "--copy: %q은(는) DOCUMENT=COPY 형식이 아니거나 그 파일이 없습니다"
- en: it has %d of %d characters
  ko: "%[2]d자 가운데 %[1]d자가 들어 있습니다"
- en: the original's text cannot be read, so the copy was not compared with it
  ko: 원문의 본문을 읽을 수 없어 사본과 비교하지 못했습니다
- en: "    signed as revision %d"
  ko: "    %d판으로 서명했습니다"
- en: no package matches
  ko: 조건에 맞는 패키지가 없습니다
- en: "%s cannot be identified: %v"
  ko: "%s: 무엇인지 알 수 없습니다: %v"
- en: Indexed %s in %s; %d adopted.
  ko: "%s(%s)를 색인했습니다. 이력에 새로 올린 것은 %d건입니다."
- en: "%s package"
  ko: 패키지 %s개
- en: "%s stored revision"
  ko: 저장된 판 %s개
- en: --accept takes only %s, and no ID
  ko: --accept에는 %s만 지정할 수 있으며, 식별자와 함께 쓸 수 없습니다
- en: "the store has no parity: give a replica or backup with --from SOURCE"
  ko: 저장소에 패리티가 없습니다. 복제본이나 백업을 --from SOURCE로 지정하십시오
- en: repairing
  ko: 복구 중
- en: "DEST is empty: name the replica's folder or bucket"
  ko: DEST가 비어 있습니다. 복제본의 폴더나 버킷을 지정하십시오
- en: --retire copies nothing, and takes no --new, --quick or --dispose
  ko: --retire는 아무것도 복사하지 않으므로 --new, --quick, --dispose와 함께 쓸 수 없습니다
- en: replicating
  ko: 복제 중
- en: Sealed %s under the root %s.
  ko: "%s를 봉인했습니다. 머클 루트: %s"
- en: give a word to search for; 'archivectl ls' lists everything
  ko: 검색할 낱말을 지정하십시오. 전체 목록은 'archivectl ls'로 볼 수 있습니다
- en: --limit takes a number of documents, and goes with --text
  ko: --limit에는 문서 수를 지정하며, --text와 함께 씁니다
- en: no package has those words in its description; 'archivectl search --text' looks inside the documents
  ko: 기술 정보에 그 낱말이 든 패키지가 없습니다. 문서 본문은 'archivectl search --text'로 검색하십시오
- en: no analysed document has all those words
  ko: 분석한 문서 가운데 그 낱말이 모두 든 것이 없습니다
- en: DOCUMENT
  ko: 문서
- en: SNIPPET
  ko: 본문
- en: format
  ko: 포맷
- en: agency
  ko: 생산기관
- en: file
  ko: 기록물철
- en: created
  ko: 생산일
- en: keywords
  ko: 키워드
- en: medium
  ko: 저장매체
- en: location
  ko: 보존위치
- en: sub-file
  ko: 분철
- en: "revision %d: %s"
  ko: "%d판: %s"
- en: "    %9s  %s; text: %s"
  ko: "    %9s  %s; 본문: %s"
- en: "     external  %s"
  ko: "    외부 문서  %s"
- en: "received as revision %d: %s"
  ko: "%d판으로 받은 파일: %s"
- en: "    in %s"
  ko: "    위치: %s"
- en: "    ingested %s; %s at the last check, %s"
  ko: "    입수 %s, 최근 점검 결과 %s(%s)"
- en: store
  ko: 저장소
- en: packages
  ko: 패키지
- en: revisions
  ko: 저장된 판
- en: size
  ko: 크기
- en: oldest check
  ko: 오래된 점검
- en: "%s, of %s"
  ko: "%s, 대상 %s"
- en: log checked
  ko: 이력 점검
- en: "%d damaged and %d missing revisions: run 'archivectl repair --known --from REPLICA'"
  ko: 훼손된 판 %d개, 유실된 판 %d개. 'archivectl repair --known --from REPLICA'로 복구하십시오
- en: "the log or the store's own files: run 'archivectl repair --from REPLICA'"
  ko: 이력이나 저장소 자체의 파일. 'archivectl repair --from REPLICA'로 복구하십시오
- en: damage
  ko: 훼손
- en: none known
  ko: 확인된 것 없음
- en: replica
  ko: 복제본
- en: "%s; replicated %s"
  ko: "%s. 마지막 복제: %s"
- en: overdue
  ko: 기한 도래
- en: "%s: see 'archivectl due'"
  ko: "%s. 'archivectl due'로 확인하십시오"
- en: "not known for %s: see 'archivectl due --unknown'"
  ko: "%s의 만료일을 알 수 없습니다. 'archivectl due --unknown'으로 확인하십시오"
- en: "%s record"
  ko: 기록물 %s건
- en: authority
  ko: 서명 권한
- en: "%s without it: see 'archivectl ls --unauthorized'"
  ko: 권한 없이 서명된 %s. 'archivectl ls --unauthorized'로 확인하십시오
- en: none
  ko: 없음
- en: waivers
  ko: 예외 승인
- en: "%s%s: see 'archivectl ls --waived'"
  ko: "%s%s. 'archivectl ls --waived'로 확인하십시오"
- en: "%s revision"
  ko: 판 %s개
- en: never
  ko: 한 적 없음
- en: TERM
  ko: 항목
- en: VALUE
  ko: 값
- en: MEANING
  ko: 뜻
- en: FINGERPRINT
  ko: 지문
- en: KIND
  ko: 구분
- en: FROM
  ko: 시작일
- en: TO
  ko: 만료일
- en: SUBJECT
  ko: 주체
- en: give either --agency CODE or --custodian
  ko: --agency CODE와 --custodian 가운데 하나만 지정하십시오
- en: "%s is the package, or is inside it: choose a folder beside it"
  ko: "%s은(는) 패키지 자신이거나 그 안에 있습니다. 패키지 밖의 폴더를 고르십시오"
- en: "documents analysed: %s"
  ko: "문서 분석: %s"
- en: verifying
  ko: 검증 중
- en: --disposed takes no other filter, since the catalogue no longer describes those records
  ko: 처분된 기록물은 목록에 기술 정보가 없으므로 --disposed는 다른 조건과 함께 쓸 수 없습니다
- en: STATUS
  ko: 상태
- en: BY
  ko: 결정자
- en: REASON
  ko: 사유
- en: all
  ko: 전체
- en: id
  ko: 식별자
- en: title
  ko: 제목
- en: state
  ko: 상태
- en: "    approved %s; retention ended with %s"
  ko: "    승인 %s, 보존기간 만료일 %s"
- en: "    revision %d had the digest %s"
  ko: "    %d판의 해시값: %s"
- en: "%s was not written: %s"
  ko: "%s: 쓰지 못했습니다: %s"
- en: the destination cannot hold the name %q, so it is written as %s
  ko: "%q은(는) 그곳에 쓸 수 없는 이름이어서 바꾸어 썼습니다: %s"
- en: Wrote %s, %s, to %s.
  ko: "%s(%s)를 썼습니다: %s"
- en: "%s file"
  ko: 파일 %s개
- en: "    locked by %s"
  ko: "    잠김인증: %s"
- en: "    signed by %s"
  ko: "    서명: %s"
- en: " Did you mean %s?"
  ko: " 가장 가까운 것: %s"
- en: or
  ko: 또는
- en: "--%s: %q is not %s"
  ko: "--%s: %q은(는) 쓸 수 없는 값입니다. 쓸 수 있는 값은 %s입니다"
- en: "--%s: %q is not %s.%s"
  ko: "--%s: %q은(는) 쓸 수 없는 값입니다. 쓸 수 있는 값은 %s입니다.%s"
- en: "history:"
  ko: "수정 이력:"
- en: "    revision %d: %s"
  ko: "    %d판: %s"
- en: "    revision %d (only in the change history): %s"
  ko: "    %d판(변경이력에만 있음): %s"
- en: "        reason: %s"
  ko: "        사유: %s"
- en: "        and more"
  ko: "        그 밖의 변경이 더 있습니다"
- en: "        not fully compared with revision %d: metadata is too large or cannot be read"
  ko: "        메타데이터가 너무 크거나 읽을 수 없어 %d판과 모두 비교하지는 못했습니다"
- en: "%s, by %s"
  ko: "%s, 행위자 %s"
- en: "%s, at %s"
  ko: "%s, 일시 %s"
- en: "added %s: %s"
  ko: "%s 추가: %s"
- en: "removed %s: %s"
  ko: "%s 삭제: %s"
- en: "changed %s: %s → %s"
  ko: "%s 변경: %s → %s"
- en: "a password is needed: give --%s FILE, set %s, or run this in a terminal"
  ko: 비밀번호가 필요합니다. --%s FILE을 지정하거나, 환경 변수 %s에 넣거나, 터미널에서 실행하십시오
- en: the passwords differ
  ko: 두 비밀번호가 다릅니다
- en: give the key with --%skey FILE
  ko: 키를 --%skey FILE로 지정하십시오
- en: Password of %s
  ko: "%s의 비밀번호"
- en: "%s has no certificate with it: give --%scert FILE"
  ko: "%s에 인증서가 없습니다. --%scert FILE을 지정하십시오"
- en: "--%skey: %w"
  ko: "--%skey: %w"
- en: "--tsa: %q is not an http or https URL"
  ko: "--tsa: %q은(는) http나 https 주소가 아닙니다"
- en: give the signing key with --key FILE; 'archivectl keygen DIR' makes trial ones
  ko: 서명할 키를 --key FILE로 지정하십시오. 시험용 키는 'archivectl keygen DIR'로 만들 수 있습니다
- en: give --csv or --json, not both
  ko: --csv와 --json 가운데 하나만 지정하십시오
- en: "--year: %q is not a year or a range of years"
  ko: "--year: %q은(는) 연도가 아닙니다. 2015나 2010-2015처럼 지정하십시오"
- en: "--%s: no record has %q.%s"
  ko: "--%s: %q에 해당하는 기록물이 없습니다.%s"
- en: ID
  ko: 식별자
- en: FORMAT
  ko: 포맷
- en: REV
  ko: 판
- en: STATE
  ko: 상태
- en: TITLE
  ko: 제목
- en: AGENCY
  ko: 생산기관
- en: DATE
  ko: 일자
- en: "writing the output: %v"
  ko: "결과를 출력하지 못했습니다: %v"
- en: "%q is not a verb of '%s'.%s"
  ko: "'%[2]s'에는 %[1]q 명령이 없습니다.%[3]s"
- en: "no store is named: give --store DIR, or set ARCHIVEFS_STORE; 'archivectl init DIR' makes one"
  ko: 저장소를 지정하지 않았습니다. --store DIR을 붙이거나 ARCHIVEFS_STORE를 설정하십시오. 새 저장소는 'archivectl init DIR'로 만듭니다
- en: give the output with --out
  ko: 만들 파일을 --out으로 지정하십시오
- en: "--set: %q is not NAME=VALUE"
  ko: "--set: %q은(는) NAME=VALUE 형식이 아닙니다"
- en: "--copy: %q is not DOCUMENT=COPY for one of the documents given"
  ko: "--copy: %q은(는) 지정한 문서에 대한 DOCUMENT=COPY 형식이 아닙니다"
- en: "--working-copy: %q is not DOCUMENT=COPY for one of the documents given"
  ko: "--working-copy: %q은(는) 지정한 문서에 대한 DOCUMENT=COPY 형식이 아닙니다"
- en: "--redacted: %q is not DOCUMENT=COPY"
  ko: "--redacted: %q은(는) DOCUMENT=COPY 형식이 아닙니다"
- en: "--redacted: %s is given two redacted copies"
  ko: "--redacted: %s에 부분공개본을 둘 지정했습니다"
- en: packing
  ko: 만드는 중
- en: "%s, %d s left"
  ko: "%s, %d초 남음"
- en: "%s, %d min left"
  ko: "%s, %d분 남음"
- en: "%s, %d h %d min left"
  ko: "%s, %d시간 %d분 남음"
- en: "these required values were not given, and are the certificate's or neutral: %s"
  ko: "다음 필수 값은 지정하지 않아 인증서의 값이나 기본값으로 채웠습니다: %s"
- en: every row
  ko: 모든 행
- en: row %d
  ko: "%d행"
- en: rows %s and %d more
  ko: "%s행 외 %d개 행"
- en: rows %s
  ko: "%s행"
- en: give the path of clamd's socket with --clamd
  ko: clamd 소켓의 경로를 --clamd로 지정하십시오
- en: --clamd-timeout must be more than 0
  ko: --clamd-timeout은 0보다 커야 합니다
- en: "%s (from %s)"
  ko: "%s (근거: %s)"
- en: retention
  ko: 보존기간
- en: kept until
  ko: 만료일
- en: review
  ko: 재분류시기
- en: transfer
  ko: 이관시기
- en: on hold
  ko: 폐기 금지
- en: approved
  ko: 승인
- en: its destruction, by %s
  ko: "폐기(결정자: %s)"
- en: disclosure
  ko: 공개구분
- en: ground
  ko: 비공개사유
- en: withheld
  ko: 제한부분
- en: security
  ko: 보안분류
- en: viewing
  ko: 열람범위
- en: "yes"
  ko: 예
- en: open
  ko: 일반 공개
- en: "no"
  ko: 아니요
- en: "decisions:"
  ko: "결정:"
- en: DISCLOSURE
  ko: 공개구분
- en: RETENTION
  ko: 보존기간
- en: "What went wrong:"
  ko: "문제가 있었던 항목:"
- en: and %d more; --quiet prints only what is wrong
  ko: 그 밖에 %d건이 더 있습니다. --quiet를 붙이면 문제만 출력합니다
- en: "no signer is trusted: %s"
  ko: "신뢰하는 서명자가 없습니다: %s"
- en: "--trust: %w"
  ko: "--trust: %w"
- en: "%-9s %s  revision %d"
  ko: "%-9s %s  %d판"
- en: "%-9s (the store's log and own files)"
  ko: "%-9s (저장소의 이력과 자체 파일)"
- en: no stored revision was to be checked
  ko: 점검할 판이 없습니다
- en: --restricted-group needs --allow-other, and a group's name or number; see 'getent group %s'
  ko: --restricted-group에는 그룹의 이름이나 번호를 지정하고 --allow-other와 함께 써야 합니다. 'getent group %s'로 확인하십시오
- en: "%q is not a mount option: they are the flags, without the dashes"
  ko: "%q은(는) 마운트 옵션이 아닙니다. 마운트 옵션은 명령 옵션에서 앞의 붙임표를 뺀 것입니다"
- en: "the mount option %s needs a value: %[1]s=VALUE"
  ko: "마운트 옵션 %s에는 값이 필요합니다: %[1]s=VALUE"
- en: "the mount option %s: %w"
  ko: "마운트 옵션 %s: %w"
- en: "cannot mount on %s: %s. To mend it: %s"
  ko: "%s에 마운트할 수 없습니다: %s. 해결 방법: %s"
- en: the open ones of %d packages are mounted on %s
  ko: 패키지 %d개 가운데 공개된 것을 %s에 마운트했습니다
- en: 1 package is mounted on %s
  ko: 패키지 1개를 %s에 마운트했습니다
- en: "%d packages are mounted on %s"
  ko: 패키지 %d개를 %s에 마운트했습니다
- en: "the mount point %s is in, on or above the store %s: choose a folder beside it"
  ko: 마운트 지점(%s)이 저장소(%s)와 겹칩니다. 저장소 밖의 폴더를 고르십시오
- en: "the mount point %s is above %s, which the mount needs: choose another folder for one of them"
  ko: 마운트 지점(%s) 아래에 마운트에 필요한 경로(%s)가 있습니다. 둘 중 하나를 다른 폴더로 바꾸십시오
- en: the store
  ko: 저장소
- en: "%s is %s: [%s] %s"
  ko: "%s의 상태는 %s입니다: [%s] %s"
- en: metrics are at http://%s/metrics
  ko: "지표의 주소: http://%s/metrics"
- en: "writing the metrics: %v"
  ko: "지표를 쓰지 못했습니다: %v"
- en: "no line has the given head: the end was cut off, the chain was rewritten, or the head is of another file"
  ko: 지정한 해시값을 가진 줄이 없습니다. 끝이 잘렸거나, 체인을 다시 썼거나, 다른 파일의 해시값입니다
- en: "the line does not match its hash: it was edited"
  ko: 줄의 내용이 해시값과 다릅니다. 수정된 줄입니다
- en: "line %d does not vouch for the lines from here to it: one was edited, removed, inserted or moved"
  ko: 여기부터 %d행까지가 그 행의 해시값과 맞지 않습니다. 줄이 수정, 삭제, 삽입되었거나 옮겨졌습니다
- en: the lines before this one were removed or moved
  ko: 이 줄 앞의 줄들이 삭제되었거나 옮겨졌습니다
- en: "the file does not continue the one before it: lines or a file are missing, the files are out of order, or the chain started anew"
  ko: 앞 파일에서 이어지지 않습니다. 줄이나 파일이 빠졌거나, 파일 순서가 틀렸거나, 체인이 새로 시작되었습니다
- en: "the line does not follow the one before it: a line was removed, inserted or moved"
  ko: 앞 줄에서 이어지지 않습니다. 줄이 삭제, 삽입되었거나 옮겨졌습니다
- en: "the line has no hash: it was edited or inserted"
  ko: 해시값이 없는 줄입니다. 수정되었거나 삽입된 줄입니다
- en: more than %d packages have not been analysed yet
  ko: 아직 분석하지 않은 패키지가 %d개를 넘습니다
- en: 1 package has not been analysed yet
  ko: 패키지 1개를 아직 분석하지 않았습니다
- en: "%d packages have not been analysed yet"
  ko: 패키지 %d개를 아직 분석하지 않았습니다
- en: give a number of bytes, such as 500KiB, 20MB or 1GiB
  ko: 500KiB, 20MB, 1GiB처럼 크기를 지정하십시오
- en: interrupted
  ko: 중단했습니다
- en: give a length of time such as 90s, 45m, 12h, 30d, 2w or 1y
  ko: 90s, 45m, 12h, 30d, 2w, 1y처럼 기간을 지정하십시오
- en: "it is refused or damaged: %s"
  ko: "거부되었거나 훼손되었습니다: %s"
- en: "the work could not be done: %s"
  ko: "작업을 마치지 못했습니다: %s"
- en: there is no flag %q
  ko: "%q 옵션은 없습니다"
- en: --%s needs a value
  ko: --%s 옵션에는 값이 필요합니다
- en: "--%s cannot be %q: %v"
  ko: "--%s 옵션에 %q은(는) 쓸 수 없습니다: %v"
- en: the arguments are too many, too few or wrong (%v)
  ko: 인자의 개수나 값이 맞지 않습니다(%v)
- en: "the command or its input is wrong: %s"
  ko: "명령이나 입력이 잘못되었습니다: %s"
- en: Run '%s --help' for usage.
  ko: 사용법은 '%s --help'로 확인하십시오.
- en: Use "{{.CommandPath}} [command] --help" for more information about a command.
  ko: 각 명령의 설명은 "{{.CommandPath}} [command] --help"로 볼 수 있습니다.
- en: "Additional Commands:"
  ko: "그 밖의 명령:"
- en: "Available Commands:"
  ko: "명령:"
- en: "Global Flags:"
  ko: "공통 옵션:"
- en: "Examples:"
  ko: "예:"
- en: "Aliases:"
  ko: "다른 이름:"
- en: "Usage:"
  ko: "사용법:"
- en: "Flags:"
  ko: "옵션:"
- en: default
  ko: 기본값
- en: give ko or en
  ko: ko나 en을 지정하십시오
- en: "%s is %q: %w"
  ko: "%s의 값이 %q입니다: %w"
- en: its name is of another format
  ko: 확장자와 내용이 다름
- en: encrypted
  ko: 암호화됨
- en: "it will not open: %s"
  ko: "열리지 않음: %s"
- en: the law asks for the number of the ground, as in %s(5호)
  ko: 법에 따라 비공개 사유의 호수를 %s(5호)처럼 적어야 합니다
- en: disclosure is set for each record, so this does not reach the file's records
  ko: 공개구분은 기록물건마다 정하므로, 이 결정은 철에 속한 기록물건에는 미치지 않습니다
- en: "it cannot be destroyed yet: %s"
  ko: "아직 폐기할 수 없습니다: %s"
- en: it does not cover %v
  ko: "이 결정이 미치지 않는 기록물이 있습니다: %v"
- en: "it is still not open: %s"
  ko: "아직 공개되지 않습니다: %s"
- en: its format has no revisions, so the decision is only logged
  ko: 판을 추가할 수 없는 포맷이어서 결정을 이력에만 기록했습니다
- en: periods run from the first day of this month after a matter is completed (Decree 26⑤)
  ko: 보존기간은 처리가 완결된 뒤 처음 오는 이 달의 1일부터 셉니다(시행령 제26조제5항)
- en: years after which 준영구 records are appraised (Decree 53②)
  ko: 준영구 기록물을 평가하기까지의 햇수(시행령 제53조제2항)
- en: years after which a deferred record is appraised again (Decree 53①)
  ko: 보류한 기록물을 다시 평가하기까지의 햇수(시행령 제53조제1항)
- en: years between the reviews of a closed record (Act 35②)
  ko: 비공개 기록물을 재분류하는 주기의 햇수(법 제35조제2항)
- en: years after which a record opens in principle (Act 35③)
  ko: 원칙적으로 공개하기까지의 햇수(법 제35조제3항)
- en: the least period, in years, of the records that go to a permanent archive (Decree 40①)
  ko: 영구기록물관리기관으로 이관하는 기록물의 최소 보존기간(시행령 제40조제1항)
- en: years after which they go; 0 if this is the permanent archive (Decree 40①)
  ko: 이관하기까지의 햇수. 이곳이 영구기록물관리기관이면 0(시행령 제40조제1항)
- en: "%s (given at ingest, and stored)"
  ko: "%s (입수할 때 받아 저장함)"
- en: "%s (outside the package, and not in the store)"
  ko: "%s (패키지 밖에 있으며 저장소에 없음)"
- en: "%s: NOT VERIFIED"
  ko: "%s: 검증되지 않음"
- en: at no stated time
  ko: 서명 시각 없음
- en: "%s (proven by %s)"
  ko: "%s (%s의 시점확인)"
- en: "%s (claimed)"
  ko: "%s (시점확인 없음)"
- en: a key with no certificate
  ko: 인증서가 없는 키
- en: "%s, %s, %s, rule %s"
  ko: "%s, %s, %s, 규칙 %s"
- en: disclosure %s
  ko: 공개구분 %s
- en: security %s
  ko: 보안분류 %s
- en: viewing scope %s
  ko: 열람범위 %s
- en: retention %s
  ko: 보존기간 %s
- en: destruction approved
  ko: 폐기 승인
- en: appraisal deferred
  ko: 평가 보류
- en: put on hold
  ko: 폐기 금지
- en: hold released
  ko: 폐기 금지 해제
- en: approval revoked by a hold
  ko: 폐기 금지로 승인 취소
- en: through %s
  ko: "%s에 대한 결정에 따름"
- en: revision %d %s
  ko: "%d판 %s"
- en: "%s; by %s: %s"
  ko: "%s; 결정자 %s: %s"
- en: "    cause: %s"
  ko: "    원인: %s"
- en: end of retention
  ko: 보존기간 만료
- en: review of disclosure
  ko: 공개 재분류
- en: a keyword
  ko: 키워드
- en: "%s Fill in what you know; what is empty is ignored."
  ko: "%s 아는 것만 채우십시오. 빈 항목은 무시합니다."
- en: |-
    # Documents may be named here or on the command line. Repeat the item for each.
    documents:
      - path:  # from this file's folder
        name:  # if not the file's own
        copy:  # the path of a ready-made preservation copy
        working-copy:  # the path of a working copy (업무활용본), in an AIP
        external-id:  # its UniqueID in a logical NEO3
  ko: |-
    # 문서는 여기에 적거나 명령줄에 지정합니다. 문서마다 항목을 되풀이하십시오.
    documents:
      - path:  # 이 파일이 있는 폴더에서 본 경로
        name:  # 파일 이름과 다를 때의 문서 이름
        copy:  # 미리 만든 문서보존포맷의 경로
        working-copy:  # AIP에 넣을 업무활용본의 경로
        external-id:  # 논리적 NEO3에서 쓸 UniqueID
- en: |-
    # The standard's elements. One may also stand at the top by its name or Korean label alone.
    # "@Name" sets an attribute, and "@" the text beside it.
  ko: |-
    # 규격의 요소입니다. 요소 이름이나 한글 이름만으로 맨 위에 적어도 됩니다.
    # "@Name"은 속성을, "@"는 속성과 함께 쓰는 본문을 지정합니다.
- en: the documents' paths from this list's folder, separated by ;
  ko: 이 목록이 있는 폴더에서 본 문서의 경로. 여럿이면 ;로 구분합니다
- en: the paths of ready-made preservation copies
  ko: 미리 만든 문서보존포맷의 경로
- en: the paths of working copies
  ko: 업무활용본의 경로
- en: the paths of redacted copies for the public
  ko: 일반에 내어 줄 부분공개본의 경로
