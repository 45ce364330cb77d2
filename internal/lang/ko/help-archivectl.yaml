# The help of archivectl.
- en: Make, admit, audit and hand out signed NEO2, NEO3 and AIP packages
  ko: 서명된 NEO2, NEO3, AIP 패키지를 만들고 입수하고 점검하고 내어 줍니다
- en: |-
    archivectl keeps signed government records (NEO2, NEO3 and AIP) in a write-once store.

    Exit status: 0 all is well; 1 a package is damaged, missing or refused;
    2 wrong usage; 3 the work could not be done.
  ko: |-
    archivectl은 서명된 공공기록물(NEO2, NEO3, AIP)을 한 번 쓰면 바꿀 수 없는 저장소에 보존합니다.

    종료 코드: 0 정상, 1 훼손되었거나 유실되었거나 거부된 패키지가 있음,
    2 사용법이 틀림, 3 작업을 마치지 못함.
- en: "With no store:"
  ko: "저장소 없이:"
- en: "Taking in:"
  ko: "입수:"
- en: "Searching and handing out:"
  ko: "검색과 제공:"
- en: "Appraising and disposing:"
  ko: "평가와 처분:"
- en: "Keeping:"
  ko: "보존:"
- en: "Making packages:"
  ko: "패키지 만들기:"
- en: print this help
  ko: 이 도움말을 출력합니다
- en: keep the index under `DIR` (default $ARCHIVEFS_INDEX, or the user's cache directory)
  ko: 색인을 둘 폴더 `DIR` (기본값 $ARCHIVEFS_INDEX, 없으면 사용자의 캐시 폴더)
- en: print one JSON object a line, and nothing else, on standard output
  ko: 표준 출력에 한 줄에 하나씩 JSON 객체만 출력합니다
- en: speak this `LANGUAGE`, ko or en (default $ARCHIVEFS_LANG, or on a terminal the locale's)
  ko: "출력할 언어 `LANGUAGE`: ko 또는 en (기본값 $ARCHIVEFS_LANG, 없으면 터미널에서는 로캘의 언어)"
- en: the store's folder `DIR`, or s3://BUCKET/PREFIX (default $ARCHIVEFS_STORE)
  ko: 저장소 폴더 `DIR` 또는 s3://BUCKET/PREFIX (기본값 $ARCHIVEFS_STORE)
- en: print the version, the commit and the store format
  ko: 버전, 커밋, 저장소 형식을 출력합니다
- en: Check a mount's access log
  ko: 마운트의 접근 기록을 검증합니다
- en: Check the hash chain of an access log, and print its head
  ko: 접근 기록의 해시 체인을 검증하고 마지막 해시값을 출력합니다
- en: |-
    Check the hash chain of an access log, and print its head. Give rotated files oldest first. No store is needed.
    The exit status is 1 if a line was edited, removed, inserted or moved.

    Keep the head where the log's writers cannot change it. Only with --head does a later check
    detect an end that was cut off, or a chain that was computed again.
  ko: |-
    접근 기록의 해시 체인을 검증하고 마지막 해시값을 출력합니다.
    파일이 여럿이면 오래된 것부터 지정하십시오. 저장소는 필요 없습니다.
    수정, 삭제, 삽입되었거나 옮겨진 줄이 있으면 종료 코드는 1입니다.

    마지막 해시값은 접근 기록을 쓰는 쪽이 바꿀 수 없는 곳에 보관하십시오.
    끝이 잘렸거나 체인을 다시 계산한 경우는 --head를 지정해야만 알아낼 수 있습니다.
- en: require the chain to hold `HASH`, the head that an earlier check printed
  ko: 이전 검증에서 출력된 해시값 `HASH`가 체인에 있는지 확인합니다
- en: Identify the documents' formats, and take their text
  ko: 문서의 포맷을 식별하고 본문을 추출합니다
- en: |-
    Identify each document that has not been analysed, and take its text for 'search --text' and the mount's text/.
    A package that is named is analysed again. The results are a cache beside the index, and the work may be stopped and taken up again.

    It lists the documents that gave no text, or whose names lie. Exit status 1 means that a package is damaged, or has a virus.
    With --clamd, the packages are first scanned for viruses, whether or not they have been analysed, and that is logged.
  ko: |-
    아직 분석하지 않은 문서의 포맷을 식별하고, 'search --text'와 마운트의 text/에
    쓸 본문을 추출합니다. 식별자를 지정한 패키지는 다시 분석합니다.
    결과는 색인 옆의 캐시에 두며, 중간에 멈추었다가 이어 할 수 있습니다.

    본문을 얻지 못했거나 확장자와 내용이 다른 문서를 나열합니다.
    종료 코드 1은 패키지가 훼손되었거나 바이러스가 있다는 뜻입니다.
    --clamd를 지정하면 분석 여부와 관계없이 먼저 바이러스를 검사하고 이력에 남깁니다.
- en: have the documents scanned for viruses by the clamd at this Unix `SOCKET`
  ko: 유닉스 소켓 `SOCKET`의 clamd로 문서의 바이러스를 검사합니다
- en: give up if clamd is silent for this `DURATION`
  ko: clamd가 `DURATION` 동안 응답하지 않으면 포기합니다
- en: Read every stored byte, and verify every signature, again
  ko: 저장된 모든 바이트를 읽고 모든 전자서명을 다시 검증합니다(무결성 점검)
- en: |-
    Read every stored byte, and verify every signature, again. With no ID, also check the log
    and the store's own files. Each verdict is logged.

    Exit status 1 means damage or loss. 3 means that something could not be checked.
  ko: |-
    저장된 모든 바이트를 읽고 모든 전자서명을 다시 검증합니다. ID를 지정하지 않으면
    이력과 저장소 자체의 파일도 점검합니다. 결과는 모두 이력에 남습니다.

    종료 코드 1은 훼손이나 유실을, 3은 점검하지 못한 것이 있음을 뜻합니다.
- en: start no more checks after this long; the longest unchecked go first
  ko: 이 시간이 지나면 새 점검을 시작하지 않습니다. 점검한 지 오래된 것부터 합니다
- en: check only what was last checked this long ago, or was found damaged
  ko: 점검한 지 이 기간이 지났거나 훼손으로 확인된 것만 점검합니다
- en: see that the log still has the `HASH` that an earlier audit printed
  ko: 이전 점검에서 출력된 해시값 `HASH`가 이력에 그대로 있는지 확인합니다
- en: write Prometheus metrics to `FILE`
  ko: Prometheus 지표를 `FILE`에 씁니다
- en: run the shell `COMMAND` for each damaged or missing item, with JSON on its standard input
  ko: 훼손이나 유실마다 셸 명령 `COMMAND`를 실행하고 표준 입력으로 JSON을 넘깁니다
- en: check stored digests only, not signatures
  ko: 전자서명은 빼고 저장된 해시값만 확인합니다
- en: print only what is wrong, and nothing if all is well
  ko: 문제만 출력합니다. 모두 정상이면 아무것도 출력하지 않습니다
- en: write nothing to the store, as for a backup
  ko: 저장소에 아무것도 쓰지 않습니다. 백업을 점검할 때 씁니다
- en: write a report to `FILE`, which ends in .html or .csv
  ko: 보고서를 `FILE`에 씁니다. 이름은 .html이나 .csv로 끝나야 합니다
- en: check only the Kth of N shares of the store
  ko: 저장소를 N등분한 것 가운데 K번째만 점검합니다
- en: Generate the autocompletion script for the specified shell
  ko: 셸의 자동 완성 스크립트를 출력합니다
- en: Generate the autocompletion script for bash
  ko: bash의 자동 완성 스크립트를 출력합니다
- en: disable completion descriptions
  ko: 자동 완성에 설명을 붙이지 않습니다
- en: Generate the autocompletion script for fish
  ko: fish의 자동 완성 스크립트를 출력합니다
- en: Generate the autocompletion script for powershell
  ko: PowerShell의 자동 완성 스크립트를 출력합니다
- en: Generate the autocompletion script for zsh
  ko: zsh의 자동 완성 스크립트를 출력합니다
- en: Turn a NEO2 into a NEO3
  ko: NEO2를 NEO3로 변환합니다
- en: |-
    Verify a NEO2, from a path or the store, and write it as the NEO3 that is its next revision.
    Each element goes to its NEO3 counterpart, if it has one, and all are kept in ExtraMetadata.
    The NEO2 itself goes in the change history, where its signatures still verify.
  ko: |-
    파일이나 저장소의 NEO2를 검증하고, 그다음 판인 NEO3로 씁니다.
    각 요소는 대응하는 NEO3 요소가 있으면 그리로 옮기고, 모두 ExtraMetadata에도 남깁니다.
    NEO2 자체는 변경이력에 들어가며 그 전자서명은 계속 검증됩니다.
- en: write the package to `FILE`
  ko: 패키지를 `FILE`에 씁니다
- en: replace a file that is there
  ko: 같은 이름의 파일이 있으면 덮어씁니다
- en: write a NEO3 as a folder, not a ZIP
  ko: NEO3를 ZIP이 아닌 폴더로 씁니다
- en: "sign with the key in `FILE`: PEM, PKCS #12 or signPri.key"
  ko: "서명할 키 `FILE`: PEM, PKCS #12 또는 signPri.key"
- en: that key's certificate, with any CAs above it, in `FILE`
  ko: 그 키의 인증서와 상위 인증기관 인증서가 든 `FILE`
- en: read that key's password from `FILE` (default $ARCHIVEFS_KEY_PASSWORD, or a prompt)
  ko: 그 키의 비밀번호가 든 `FILE` (기본값 $ARCHIVEFS_KEY_PASSWORD, 없으면 물어봄)
- en: get an RFC 3161 time stamp from `URL`
  ko: "`URL`에서 RFC 3161 시점확인을 받습니다"
- en: read metadata from the YAML or JSON `FILE`; flags override it
  ko: 메타데이터를 YAML이나 JSON `FILE`에서 읽습니다. 옵션으로 준 값이 우선합니다
- en: the title
  ko: 제목
- en: the record's, the file's or the AIP's own identifier
  ko: 기록물건, 기록물철 또는 AIP 자체의 식별자
- en: its number in the register
  ko: 등록번호
- en: the number that the document bears
  ko: 문서번호
- en: the producing agency
  ko: 생산기관
- en: the agency's code
  ko: 기관코드
- en: the producing section (처리과)
  ko: 처리과
- en: the section's code
  ko: 처리과 코드
- en: the function (단위과제) that it belongs to
  ko: 단위과제
- en: the function's code
  ko: 단위과제 코드
- en: the series' identifier
  ko: 기록물계열 식별자
- en: the identifier of the file (철) that the record is in
  ko: 기록물건이 속한 기록물철의 식별자
- en: the title of that file
  ko: 그 기록물철의 제목
- en: "when it was produced: a day, a month, a year or 미상"
  ko: "생산일자: 연월일, 연월, 연도 또는 미상"
- en: the year in which it was produced, which stands for a date that is not given
  ko: 생산연도. 생산일자가 없을 때 대신 씁니다
- en: "when a file (철) was closed: a day, a month, a year or 미상"
  ko: "기록물철의 종료일자: 연월일, 연월, 연도 또는 미상"
- en: who produced it
  ko: 기안자
- en: a description
  ko: 내용 설명
- en: a keyword; may be repeated
  ko: 키워드. 여러 번 지정할 수 있습니다
- en: the retention period, such as 30년 or 영구
  ko: "보존기간(예: 30년, 영구)"
- en: 공개, 부분공개 or 비공개, with any grounds, as in 비공개(5호)
  ko: 공개, 부분공개 또는 비공개. 사유는 비공개(5호)처럼 붙입니다
- en: why it is not disclosed, such as 5호
  ko: "비공개 사유(예: 5호)"
- en: 일반, 대외비, 3급비밀, 2급비밀 or 1급비밀
  ko: 일반, 대외비, 3급비밀, 2급비밀 또는 1급비밀
- en: who may view it, such as 전체열람
  ko: "열람범위(예: 전체열람)"
- en: set any element of the standard, as `NAME=VALUE`; may be repeated
  ko: 규격의 아무 요소나 `NAME=VALUE`로 지정합니다. 여러 번 지정할 수 있습니다
- en: trust the certificates and CRLs in `FILE`, and not the store's; may be repeated
  ko: 저장소의 신뢰 목록 대신 `FILE`의 인증서와 폐지 목록을 신뢰합니다. 여러 번 지정할 수 있습니다
- en: waive errors with these `CODES`, separated by commas
  ko: 예외 승인할 오류의 코드 `CODES`. 쉼표로 구분합니다
- en: make warnings errors
  ko: 경고도 오류로 처리합니다
- en: Reclassify records, set their retention, defer them, or approve their destruction
  ko: 공개 재분류, 보존기간 재책정, 보류, 폐기 승인을 결정합니다
- en: |-
    Reclassify records, set their retention, defer them, or approve their destruction. All the decisions are checked before
    any is logged. On a file (철), retention, deferral and destruction cover its records. Nothing is destroyed until 'dispose --yes'.
    With --key, each decision is also written into a signed revision, which is ingested.

    The first decision upgrades the store to format 2, which release 0.1.0 cannot open.
  ko: |-
    공개 재분류, 보존기간 재책정, 보류, 폐기 승인을 결정합니다.
    모든 결정을 먼저 확인한 뒤에 이력에 기록합니다.
    기록물철에 대한 보존기간, 보류, 폐기 결정은 그 철의 기록물건에도 미칩니다.
    'dispose --yes'를 실행하기 전에는 아무것도 폐기하지 않습니다.
    --key를 지정하면 각 결정을 서명된 새 판에도 적어 입수합니다.

    처음 결정할 때 저장소가 형식 2로 바뀌며, 그 뒤에는 0.1.0으로 열 수 없습니다.
- en: the `VALUE` 공개, or 부분공개 or 비공개 with grounds, as in 비공개(5호)
  ko: "공개구분 `VALUE`: 공개, 또는 비공개(5호)처럼 사유를 붙인 부분공개나 비공개"
- en: the `LEVEL` 일반, 대외비, 3급비밀, 2급비밀 or 1급비밀
  ko: "보안분류 `LEVEL`: 일반, 대외비, 3급비밀, 2급비밀 또는 1급비밀"
- en: the `SCOPE` 전체열람, 목록열람 or 열람불가
  ko: "열람범위 `SCOPE`: 전체열람, 목록열람 또는 열람불가"
- en: a new `PERIOD`, such as 10년 or 영구; for an AIP, also a last day
  ko: "새 보존기간 `PERIOD`(예: 10년, 영구). AIP에는 만료일도 쓸 수 있습니다"
- en: approve destruction
  ko: 폐기를 승인합니다
- en: put off the appraisal (보류)
  ko: 평가를 보류합니다
- en: say why, as `TEXT` for the log
  ko: 이력에 남길 사유 `TEXT`
- en: the `NAME` of who has decided
  ko: 결정한 사람이나 기구의 이름 `NAME`
- en: take the decisions from the CSV or xlsx `LIST`; the flags stand for its empty cells
  ko: 결정을 CSV나 xlsx 목록 `LIST`에서 읽습니다. 빈 칸은 옵션의 값으로 채웁니다
- en: "lock a NEO2 with the key in `FILE`: PEM, PKCS #12 or signPri.key"
  ko: "NEO2의 잠김인증에 쓸 키 `FILE`: PEM, PKCS #12 또는 signPri.key"
- en: read that key's password from `FILE` (default $ARCHIVEFS_LOCK_KEY_PASSWORD, or a prompt)
  ko: 그 키의 비밀번호가 든 `FILE` (기본값 $ARCHIVEFS_LOCK_KEY_PASSWORD, 없으면 물어봄)
- en: "Issue and open DIPs: copies of a package's documents, with a certificate"
  ko: 문서의 사본과 증명서를 담은 배부 정보패키지(DIP)를 발급하고 엽니다
- en: Verify a stored package, and write a DIP of its originals or of chosen documents
  ko: 저장된 패키지를 검증하고, 원문이나 고른 문서의 DIP를 발급합니다
- en: hand out only the document with this `NAME`, or path in the package's folder; may be repeated
  ko: 이름이나 패키지 폴더 안의 경로가 `NAME`인 문서만 내어 줍니다. 여러 번 지정할 수 있습니다
- en: encrypt the files with a password; --password-file implies it
  ko: 파일을 비밀번호로 암호화합니다. --password-file을 지정해도 암호화합니다
- en: encrypt the files for the certificate in `FILE`
  ko: "`FILE`의 인증서로 파일을 암호화합니다"
- en: write the DIP to `FILE`
  ko: DIP를 `FILE`에 씁니다
- en: read that password from `FILE` (default $ARCHIVEFS_PASSWORD, or a prompt)
  ko: 그 비밀번호가 든 `FILE` (기본값 $ARCHIVEFS_PASSWORD, 없으면 물어봄)
- en: "hand out only what anyone may read: of a partly disclosed record, its redacted copies"
  ko: 누구나 읽을 수 있는 것만 내어 줍니다. 부분공개 기록물은 부분공개본만 나갑니다
- en: log why, as `TEXT`
  ko: 이력에 남길 목적 `TEXT`
- en: log who asked for it, as `TEXT`
  ko: 이력에 남길 청구인 `TEXT`
- en: Split, decrypt and check a DIP, and write its files into a new folder
  ko: DIP를 풀고 복호화하고 검증하여 그 파일을 새 폴더에 씁니다
- en: |-
    Split, decrypt and check a DIP, and write its files into a new folder. No store is needed.
    Nothing is written if the check fails. Another issuer's certificate of originality is not checked.
  ko: |-
    DIP를 풀고 복호화하고 검증하여 그 파일을 새 폴더에 씁니다. 저장소는 필요 없습니다.
    검증에 실패하면 아무것도 쓰지 않습니다. 다른 발급자의 원본증명서는 검증하지 않습니다.
- en: "decrypt with the key in `FILE`: PEM, PKCS #12 or signPri.key"
  ko: "복호화할 키 `FILE`: PEM, PKCS #12 또는 signPri.key"
- en: read the DIP's password from `FILE` (default $ARCHIVEFS_PASSWORD, or a prompt)
  ko: DIP의 비밀번호가 든 `FILE` (기본값 $ARCHIVEFS_PASSWORD, 없으면 물어봄)
- en: Destroy the records that have an approval, have expired and are not on hold
  ko: 폐기가 승인되고 보존기간이 끝났으며 폐기 금지가 아닌 기록물을 폐기합니다
- en: |-
    Destroy the records that have an approval, have expired and are not on hold. A file (철) goes only with all its records.
    This cannot be undone. It also finishes any disposal that was cut short. Replicas need 'replicate --dispose'.

    Exit status 1 means that a record which was named may not be destroyed.
  ko: |-
    폐기가 승인되고 보존기간이 끝났으며 폐기 금지가 아닌 기록물을 폐기합니다.
    기록물철은 그 기록물건이 모두 폐기될 때에만 폐기합니다. 되돌릴 수 없습니다.
    중간에 끊긴 처분도 마저 끝냅니다. 복제본에는 'replicate --dispose'를 실행하십시오.

    종료 코드 1은 지정한 기록물을 폐기할 수 없다는 뜻입니다.
- en: write a page of what has gone to `FILE`; with --key, its signature to FILE.p7s
  ko: 폐기확인서를 `FILE`에 씁니다. --key를 지정하면 그 전자서명을 FILE.p7s에 씁니다
- en: do it; without this it only lists what would go
  ko: 실제로 처분합니다. 이 옵션이 없으면 대상만 나열합니다
- en: Check FUSE, permissions, free space, trust, replicas and the index, and say how to mend each
  ko: FUSE, 권한, 디스크 공간, 신뢰 목록, 복제본, 색인을 진단하고 해결 방법을 알려 줍니다
- en: |-
    Check FUSE, permissions, free space, trust, replicas and the index, and say how to mend each. Run it as the user
    who works with the store. It changes no package, and reads none. It also says which optional programs are missing.
    Exit status 3 means that a check has failed, and 1 that damage is known. A warning leaves it 0.
  ko: |-
    FUSE, 권한, 디스크 공간, 신뢰 목록, 복제본, 색인을 진단하고 해결 방법을 알려 줍니다.
    저장소를 쓰는 사용자로 실행하십시오. 패키지는 읽지도 바꾸지도 않습니다.
    설치되지 않은 선택 프로그램도 알려 줍니다.
    종료 코드 3은 실패한 항목이, 1은 확인된 훼손이 있다는 뜻입니다. 경고만 있으면 0입니다.
- en: List what has expired, or is due for a review of its disclosure or for transfer
  ko: 보존기간이 끝났거나 공개 재분류나 이관 시기가 된 기록물을 나열합니다
- en: |-
    List what has expired, or is due for a review of its disclosure or for transfer. The dates aid the archivist's
    judgement, and decide nothing. With --csv it is the committee's worksheet: fill in its empty columns, and give it to 'decide --batch'.
  ko: |-
    보존기간이 끝났거나 공개 재분류나 이관 시기가 된 기록물을 나열합니다.
    날짜는 판단을 돕는 자료일 뿐 아무것도 결정하지 않습니다.
    --csv로 출력하면 평가심의서가 됩니다. 빈 열을 채워 'decide --batch'에 넘기십시오.
- en: "only this `AGENCY`: its code, or part of its name"
  ko: "이 생산기관 `AGENCY`의 것만: 기관코드나 기관명의 일부"
- en: write CSV for Excel
  ko: Excel용 CSV로 출력합니다
- en: "only this `VALUE`: 공개, 부분공개 or 비공개"
  ko: "공개구분이 `VALUE`인 것만: 공개, 부분공개 또는 비공개"
- en: only those with an analysed document in this `FORMAT`, such as hwp5 or pdf
  ko: "분석한 문서 가운데 포맷이 `FORMAT`인 것이 있는 패키지만(예: hwp5, pdf)"
- en: "only this `FILE` (철): its identifier, or part of its title"
  ko: "이 기록물철 `FILE`의 것만: 식별자나 제목의 일부"
- en: "only this `FORMAT`: neo2, neo3, aip, bagit or vers; listed, for records with no package; or exchange, for kept lists"
  ko: "포맷이 `FORMAT`인 것만: neo2, neo3, aip, bagit, vers, 목록만 있는 기록물은 listed, 보관한 이관 목록은 exchange"
- en: "only this `KIND`: retention, disclosure or transfer"
  ko: "이 구분 `KIND`만: retention(보존기간), disclosure(공개 재분류), transfer(이관)"
- en: list what is due on this `DATE` (default today, in Korea)
  ko: 기준일 `DATE` (기본값 한국 시각의 오늘)
- en: only records that are positively open
  ko: 공개가 확실한 기록물만
- en: only this `PERIOD`, such as 영구 or 30년
  ko: "보존기간이 `PERIOD`인 것만(예: 영구, 30년)"
- en: "only those last found in this `STATE`: ok, damaged or missing"
  ko: "최근 점검 결과가 `STATE`인 것만: ok(정상), damaged(훼손), missing(유실)"
- en: only those with a revision whose signer has no authority
  ko: 권한이 없는 서명자의 판이 있는 것만
- en: list instead the records whose end of retention cannot be worked out
  ko: 보존기간 만료일을 계산할 수 없는 기록물을 대신 나열합니다
- en: only those admitted under a waiver
  ko: 예외 승인으로 입수한 것만
- en: only those produced in `YEAR`, or in a range such as 2010-2015
  ko: 생산연도가 `YEAR`인 것만. 2010-2015처럼 범위도 됩니다
- en: Write an EAD 2002 finding aid, or check one
  ko: EAD 2002 검색도구를 만들거나 검증합니다
- en: |-
    Write an EAD 2002 finding aid of the store or of one agency, to the Korean profile. Mandatory elements
    that neither the packages nor --describe supply are left empty, and listed as warnings.
  ko: |-
    저장소 전체나 한 기관의 EAD 2002 검색도구를 국내 기술 규칙에 맞추어 만듭니다.
    패키지에도 --describe에도 없는 필수 요소는 비워 두고 경고로 알립니다.
- en: "describe only this `AGENCY`: its code, or part of its name"
  ko: "이 생산기관 `AGENCY`만 기술합니다: 기관코드나 기관명의 일부"
- en: report how the finding aid in `FILE` departs from the profile; needs no store
  ko: "`FILE`의 검색도구가 기술 규칙과 다른 곳을 알려 줍니다. 저장소는 필요 없습니다"
- en: take what packages cannot supply from the YAML or JSON `FILE`
  ko: 패키지에 없는 정보를 YAML이나 JSON `FILE`에서 읽습니다
- en: write one page to browse and search, not XML
  ko: XML 대신 둘러보고 검색할 수 있는 페이지 하나를 만듭니다
- en: write pages to browse and search, for any number of records, to the new folder `DIR`
  ko: 기록물이 많아도 둘러보고 검색할 수 있는 페이지들을 새 폴더 `DIR`에 만듭니다
- en: link into the mount at this `PATH` or URL (default relative links)
  ko: 링크가 가리킬 마운트의 경로 `PATH`나 URL (기본값 상대 링크)
- en: write to `FILE`, not to standard output
  ko: 표준 출력 대신 `FILE`에 씁니다
- en: describe only records that are positively open
  ko: 공개가 확실한 기록물만 기술합니다
- en: Take, make and move the batches of the interchange standard
  ko: 데이터 연계규격의 이관 자료를 인수하고 만들고 전송합니다
- en: Validate the batches in a folder, with no store
  ko: 폴더의 이관 자료를 저장소 없이 검수합니다
- en: Build a transfer, a report of production or a request for approval from the store
  ko: 저장소에서 이관, 생산현황, 이관승인요청 자료를 만듭니다
- en: |-
    Build a batch in a new folder, of the whole file (철) of each ID, or else of every file of --agency or of the store.
    What a transfer brought leaves with the rows that it came with, updated by its standing.
  ko: |-
    새 폴더에 이관 자료를 만듭니다. ID를 지정하면 그것이 속한 기록물철 전체를,
    지정하지 않으면 --agency나 저장소의 모든 기록물철을 담습니다.
    이관받은 기록물은 받았던 목록의 행에 현재 상태를 반영하여 내보냅니다.
- en: "take only this `AGENCY`'s files: its code, or part of its name"
  ko: "이 생산기관 `AGENCY`의 기록물철만: 기관코드나 기관명의 일부"
- en: send as the agency with this `CODE` (default the files' own)
  ko: 보내는 기관의 코드 `CODE` (기본값 기록물철의 기관코드)
- en: "the `KIND`: TRANS (이관), PROD (생산현황) or TRANS_PLAN_REQ (이관승인요청)"
  ko: "자료의 종류 `KIND`: TRANS(이관), PROD(생산현황), TRANS_PLAN_REQ(이관승인요청)"
- en: write the batch in the new folder `DIR`
  ko: 자료를 새 폴더 `DIR`에 씁니다
- en: the request's reason, as `TEXT`
  ko: 요청 사유 `TEXT`
- en: "ask for this `TYPE`: 이관 (the default), 정기이관, 조기이관, 연기 or 미보유"
  ko: "요청 구분 `TYPE`: 이관(기본값), 정기이관, 조기이관, 연기 또는 미보유"
- en: the batch's `YYYYMMDDhhmmss` (default now)
  ko: 자료의 일시 `YYYYMMDDhhmmss` (기본값 지금)
- en: the `YEAR` to which a request puts the transfer off
  ko: 이관을 연기할 연도 `YEAR`
- en: write UTF-8, not CP949
  ko: CP949 대신 UTF-8로 씁니다
- en: take only the files that were begun in this `YEAR`
  ko: "`YEAR`에 생산을 시작한 기록물철만"
- en: Take the batches whose end files have arrived, and write the replies
  ko: 종료파일이 도착한 이관 자료를 인수하고 회신을 만듭니다
- en: |-
    Take the batches in a folder whose end files have arrived, and write the replies. A transfer's
    files (철) are each accepted or returned whole. Nothing in DIR is changed, and it may be received again.
    With --key, each accepted package also gets the signed revision that records its transfer to the archive.
    A reply from an archive is kept, and what it says of each file is printed and logged; that needs no --reply.

    Exit status 1 means that something was returned.
  ko: |-
    폴더에서 종료파일이 도착한 이관 자료를 인수하고 회신을 만듭니다.
    기록물철은 통째로 인수하거나 반려합니다. DIR은 바꾸지 않으며, 다시 인수해도 됩니다.
    --key를 지정하면 인수한 패키지마다 이관 사실을 적은 서명된 판을 추가합니다.
    보존기관에서 온 회신은 보관하고, 기록물철별 결과를 출력하고 이력에 남깁니다.
    이때에는 --reply가 필요 없습니다.

    종료 코드 1은 반려한 것이 있다는 뜻입니다.
- en: the `SHELF` of the files and records that have no package (default that of their file's package)
  ko: 패키지가 없는 기록물철과 기록물건의 보존위치 `SHELF` (기본값 그 철의 패키지에 적힌 위치)
- en: write the replies in the folder `OUT`
  ko: 회신을 폴더 `OUT`에 씁니다
- en: Send the batches in a folder, resuming where an earlier try stopped
  ko: 폴더의 이관 자료를 전송합니다. 끊긴 전송은 이어서 보냅니다
- en: "authenticate with the key in `FILE`: PEM, PKCS #12 or signPri.key"
  ko: "인증에 쓸 키 `FILE`: PEM, PKCS #12 또는 signPri.key"
- en: give up after `N` more tries that bring a file no further
  ko: 진척 없이 `N`번 더 시도하면 포기합니다
- en: trust the other side if its certificate leads to one in `FILE`; may be repeated
  ko: 상대편 인증서가 `FILE`의 인증서로 이어지면 신뢰합니다. 여러 번 지정할 수 있습니다
- en: Take batches into a folder over mutually authenticated TLS
  ko: 상호 인증한 TLS로 이관 자료를 받아 폴더에 둡니다
- en: |-
    Take batches into a folder over mutually authenticated TLS, until it is stopped. 'exchange receive INBOX' then admits them.
    A sender may send only for the agency code in its certificate's name, or the one that --allow gives it.
  ko: |-
    멈출 때까지 상호 인증한 TLS로 이관 자료를 받아 폴더에 둡니다.
    받은 자료는 'exchange receive INBOX'로 인수합니다.
    보내는 쪽은 인증서의 이름에 든 기관코드나 --allow로 받은 기관코드로만 보낼 수 있습니다.
- en: let a certificate send for an agency, as `CODE=FILE`; may be repeated
  ko: 인증서에 기관코드를 `CODE=FILE`로 부여합니다. 여러 번 지정할 수 있습니다
- en: listen at `[HOST]:PORT`; with no HOST, on loopback
  ko: 접속을 기다릴 `[HOST]:PORT`. HOST가 없으면 루프백입니다
- en: refuse a larger batch
  ko: 이보다 큰 이관 자료는 거부합니다
- en: refuse a larger file
  ko: 이보다 큰 파일은 거부합니다
- en: serve at most `N` requests at once
  ko: 동시에 처리할 요청의 최대 수 `N`
- en: Print a list with its column names and the meanings of its codes
  ko: 목록 파일을 항목명, 코드의 뜻과 함께 출력합니다
- en: the list's `TABLE`, if its name does not tell
  ko: 파일 이름으로 알 수 없을 때 목록의 종류 `TABLE`
- en: Print what has been received or refused, and what is on its way
  ko: 받았거나 거부했거나 받는 중인 파일을 출력합니다
- en: Print what has been received or refused, and what is on its way. A sender gives the URL, and sees its own agency's.
  ko: |-
    받았거나 거부했거나 받는 중인 파일을 출력합니다.
    보내는 쪽은 URL을 지정하며, 자기 기관의 것만 볼 수 있습니다.
- en: Make lists, and their end file, from CSV, xlsx or JSON
  ko: CSV, xlsx, JSON으로 목록 파일과 종료파일을 만듭니다
- en: |-
    Make lists, and then their end file, from CSV, xlsx or JSON with the column names that show prints.
    A FILE named as its list is, such as a draft, needs no other flags. If any row is wrong, nothing is written.
  ko: |-
    show가 출력하는 항목명을 쓴 CSV, xlsx, JSON으로 목록 파일을 만들고 종료파일을 만듭니다.
    초안처럼 FILE의 이름이 목록 파일의 이름과 같으면 다른 옵션은 필요 없습니다.
    틀린 행이 하나라도 있으면 아무것도 쓰지 않습니다.
- en: the agency's `CODE`
  ko: 기관코드 `CODE`
- en: replace files that are there
  ko: 같은 이름의 파일들이 있으면 덮어씁니다
- en: write in the folder `DIR`
  ko: 폴더 `DIR`에 씁니다
- en: the `TABLE`, such as TRANS_PLAN
  ko: "목록의 종류 `TABLE`(예: TRANS_PLAN)"
- en: Write packages, their documents and their events as a BagIt bag
  ko: 패키지와 그 문서, 이력을 BagIt bag으로 내보냅니다
- en: make the bag in the new folder `DIR`
  ko: bag을 새 폴더 `DIR`에 만듭니다
- en: Write a package's folder, as the mount shows it, into DIR
  ko: 패키지의 폴더를 마운트에 보이는 그대로 DIR에 씁니다
- en: |-
    Write a package's folder, as the mount shows it, into DIR. Nothing in DIR is replaced.
    A file that fails verification is left out and named; the others are still written.
    With --key, an AIP's encrypted documents are decrypted. What was written is logged.
  ko: |-
    패키지의 폴더를 마운트에 보이는 그대로 DIR에 씁니다. DIR의 파일은 덮어쓰지 않습니다.
    검증에 실패한 파일은 이름을 알리고 빼며, 나머지는 씁니다.
    --key를 지정하면 AIP의 암호화된 문서를 복호화합니다. 내어 준 것은 이력에 남습니다.
- en: Help about any command
  ko: 명령의 도움말을 출력합니다
- en: Forbid the destruction and withdrawal of records, or allow them again
  ko: 기록물의 폐기와 철회를 금지하거나 금지를 해제합니다
- en: |-
    Forbid the destruction and withdrawal of records, or allow them again. A hold on a file (철) covers its records.
    After a release, an earlier approval of destruction no longer stands.
  ko: |-
    기록물의 폐기와 철회를 금지하거나 금지를 해제합니다.
    기록물철의 폐기 금지는 그 철의 기록물건에도 미칩니다.
    해제한 뒤에는 그 전의 폐기 승인이 효력을 잃습니다.
- en: end the hold
  ko: 폐기 금지를 해제합니다
- en: Sum packages, documents and bytes, and show what is at risk
  ko: 소장 현황(패키지, 문서, 용량)을 집계하고 위험 문서를 알려 줍니다
- en: |-
    Sum the packages, their original documents and those documents' bytes, by one key or two.

    At risk is an original in a proprietary format, with no preservation copy, of a record that is kept
    for 10 years or more, or for an unknown period. Formats are known once 'archivectl analyze' has run.
  ko: |-
    패키지와 원문의 수, 원문의 용량을 한두 가지 기준으로 집계합니다.

    위험 문서는 보존기간이 10년 이상이거나 알 수 없는 기록물의 원문 가운데,
    독점 포맷이면서 문서보존포맷이 없는 것입니다.
    포맷은 'archivectl analyze'를 실행해야 알 수 있습니다.
- en: list instead each document that is at risk
  ko: 위험 문서를 하나씩 대신 나열합니다
- en: "group by `KEY[,KEY]`: year, agency, format, document-format, retention, disclosure or ingest-year"
  ko: "집계 기준 `KEY[,KEY]`: year, agency, format, document-format, retention, disclosure, ingest-year"
- en: write a page with charts
  ko: 차트가 있는 페이지를 만듭니다
- en: write the page to `FILE`, not to standard output
  ko: 페이지를 표준 출력 대신 `FILE`에 씁니다
- en: Verify packages and admit them to the store
  ko: 패키지를 검증하고 저장소에 입수합니다
- en: |-
    Verify packages and admit them to the store. A PATH is a package file, a NEO3 folder, a bag, or a tree of them.
    A package is on disk for good before its line is printed. One with an error is refused and
    leaves the store as it was; the rest of the batch goes on.
  ko: |-
    패키지를 검증하고 저장소에 입수합니다.
    PATH는 패키지 파일, NEO3 폴더, bag 또는 그것들이 든 폴더입니다.
    결과가 출력된 패키지는 이미 디스크에 안전하게 기록된 것입니다.
    오류가 있는 패키지는 거부하며 저장소는 바뀌지 않습니다. 나머지는 계속 입수합니다.
- en: a CSV or JSON `MAP` from a logical NEO3 package's identifiers to local files
  ko: 논리적 NEO3 패키지의 식별자와 실제 파일의 대응표 `MAP`(CSV 또는 JSON)
- en: Make a store in an empty or new folder
  ko: 빈 폴더나 새 폴더에 저장소를 만듭니다
- en: |-
    Make a store in an empty or new folder, closed to all but its owner and its group.
    A store that is already there is left as it is.
  ko: |-
    빈 폴더나 새 폴더에 소유자와 그룹만 접근할 수 있는 저장소를 만듭니다.
    이미 저장소가 있으면 그대로 둡니다.
- en: Make a trial CA and identities under it
  ko: 시험용 인증기관과 그 아래의 인증서를 만듭니다
- en: |-
    Make a trial CA (root), a signer, a lock signer and an exchange server in a new folder, each as NAME.pem and NAME.key.
    The certificates say TRIAL, and the keys have no password. They are not for real records.
  ko: |-
    새 폴더에 시험용 인증기관(root), 서명자, 잠김인증 서명자, 이관 서버의 인증서와 키를
    각각 NAME.pem과 NAME.key로 만듭니다.
    인증서에는 TRIAL이라고 적히고 키에는 비밀번호가 없습니다. 실제 기록물에는 쓰지 마십시오.
- en: the `NAME` of the agency in the certificates
  ko: 인증서에 적을 기관명 `NAME`
- en: its `CODE`, for which the signer may then send batches
  ko: 기관코드 `CODE`. 서명자는 이 코드로 이관 자료를 보낼 수 있습니다
- en: the server's `NAMES`
  ko: 서버의 이름 `NAMES`
- en: Print the events of the store, or of one package, oldest first
  ko: 저장소나 한 패키지의 이력을 오래된 것부터, 기록된 그대로 영문으로 출력합니다
- en: List the packages, in order of id
  ko: 패키지를 식별자 순으로 나열합니다
- en: list instead what has been destroyed or withdrawn
  ko: 폐기되었거나 철회된 것을 대신 나열합니다
- en: Make and sign a package
  ko: 패키지를 만들고 서명합니다
- en: |-
    Make and sign a package. No store is needed. Required values that are not given come from
    the certificate or are neutral, and are listed. The package is verified before it is given its name.
  ko: |-
    패키지를 만들고 서명합니다. 저장소는 필요 없습니다.
    지정하지 않은 필수 값은 인증서의 값이나 기본값으로 채우고 알려 줍니다.
    패키지는 검증을 통과한 뒤에야 지정한 이름으로 저장됩니다.
- en: "the `FORMAT`: neo2, neo3 or aip"
  ko: "포맷 `FORMAT`: neo2, neo3 또는 aip"
- en: "what it describes: a record (the default) or a file (철), as `LEVEL`"
  ko: "기록물 계층 `LEVEL`: record(기록물건, 기본값) 또는 file(기록물철)"
- en: give a document a ready-made preservation copy, as `DOCUMENT=COPY`; may be repeated
  ko: 미리 만든 문서보존포맷을 `DOCUMENT=COPY`로 지정합니다. 여러 번 지정할 수 있습니다
- en: give a document a redacted copy for the public, as `DOCUMENT=COPY`; may be repeated
  ko: 일반에 내어 줄 부분공개본을 `DOCUMENT=COPY`로 지정합니다. 여러 번 지정할 수 있습니다
- en: make PDF/A-1b copies of the other documents
  ko: 나머지 문서의 문서보존포맷(PDF/A-1b)을 만듭니다
- en: give up a copy after this long
  ko: 문서 하나의 변환에 허용하는 시간
- en: write the --resolve map of a logical NEO3's new documents to `FILE`
  ko: 논리적 NEO3의 새 문서에 대한 --resolve 대응표를 `FILE`에 씁니다
- en: give an AIP's document a working copy (업무활용본), as `DOCUMENT=COPY`; may be repeated
  ko: AIP 문서의 업무활용본을 `DOCUMENT=COPY`로 지정합니다. 여러 번 지정할 수 있습니다
- en: leave a NEO3's documents outside it, named by identifiers
  ko: NEO3의 문서를 패키지 밖에 두고 식별자로만 가리킵니다
- en: encrypt an AIP's documents for the certificate in `FILE`
  ko: "`FILE`의 인증서로 AIP의 문서를 암호화합니다"
- en: make a package of each row of the CSV or xlsx `LIST`, in the folder --out
  ko: CSV나 xlsx 목록 `LIST`의 행마다 패키지를 만들어 --out 폴더에 씁니다
- en: read the list's sheet of this `NAME`
  ko: 목록에서 읽을 시트의 이름 `NAME`
- en: read a list's column as a field or element, as `HEADING=NAME`, or with no NAME ignore it; may be repeated
  ko: 목록의 열을 `HEADING=NAME`으로 항목이나 요소에 대응시킵니다. NAME이 없으면 무시합니다. 여러 번 지정할 수 있습니다
- en: show what would be signed, and make nothing; --key and --out may be left out
  ko: 서명할 내용만 보여 주고 아무것도 만들지 않습니다. --key와 --out은 없어도 됩니다
- en: print a metadata file to fill in, or with --batch write LIST as an xlsx to fill in
  ko: 채워 넣을 메타데이터 서식을 출력합니다. --batch와 함께 쓰면 LIST를 xlsx 서식으로 만듭니다
- en: Keep parity in the store, so that it can mend itself with no replica
  ko: 복제본 없이도 스스로 복구할 수 있도록 저장소에 패리티를 둡니다
- en: |-
    Keep Reed-Solomon parity in the store, and write what is lacking. From then on ingest keeps it up, and 'repair' and the
    mount mend from it. It guards against lost sectors, and not against a lost disk: keep a replica or a backup too.

    It upgrades the store to format 2, which release 0.1.0 cannot open. Exit status 1 means that a package is damaged.
  ko: |-
    저장소에 리드-솔로몬 패리티를 두고, 없는 것을 만듭니다.
    그 뒤로는 입수할 때마다 패리티를 만들고, 'repair'와 마운트가 이것으로 복구합니다.
    섹터 손상은 막지만 디스크 고장은 막지 못합니다. 복제본이나 백업도 두십시오.

    저장소가 형식 2로 바뀌며, 그 뒤에는 0.1.0으로 열 수 없습니다.
    종료 코드 1은 훼손된 패키지가 있다는 뜻입니다.
- en: make it `N` percent of each package, up to 50; 0 removes it (default the store's own, or 5)
  ko: 패키지 크기의 `N`퍼센트(최대 50)로 만듭니다. 0이면 없앱니다 (기본값 저장소의 설정, 없으면 5)
- en: Give stored documents their PDF/A copies, as the next signed revision
  ko: 저장된 문서의 문서보존포맷(PDF/A)을 만들어 서명된 새 판으로 추가합니다
- en: |-
    Give stored documents their PDF/A-1b copies, as the next signed revision of each package. A copy is kept only if it has
    its original's text. A document that has a copy is passed over, so a run that was cut short can be given again.
    No record becomes more open, and one whose destruction is approved is left alone. 'doctor' says which converters are missing.

    Exit status 1 means that a copy or a revision was refused, and 3 that a converter is missing or has failed.
  ko: |-
    저장된 문서의 문서보존포맷(PDF/A-1b)을 만들어 패키지마다 서명된 새 판으로 추가합니다.
    원문의 본문이 들어 있는 변환 결과만 보존합니다.
    이미 문서보존포맷이 있는 문서는 건너뛰므로, 중간에 끊기면 다시 실행하면 됩니다.
    공개 범위는 넓어지지 않으며, 폐기가 승인된 기록물은 건드리지 않습니다.
    없는 변환 프로그램은 'doctor'가 알려 줍니다.

    종료 코드 1은 변환 결과나 새 판이 거부되었다는 뜻이고,
    3은 변환 프로그램이 없거나 실패했다는 뜻입니다.
- en: only list what would be done; this needs no key
  ko: 할 일만 나열합니다. 키는 필요 없습니다
- en: give a document of one package a ready-made PDF/A, as `DOCUMENT=COPY`; may be repeated
  ko: 한 패키지의 문서에 미리 만든 PDF/A를 `DOCUMENT=COPY`로 지정합니다. 여러 번 지정할 수 있습니다
- en: keep a copy that lacks up to this `PERCENT` of its original's characters
  ko: 원문의 글자가 `PERCENT`퍼센트까지 빠진 변환 결과도 보존합니다
- en: take every package in the store
  ko: 저장소의 모든 패키지를 대상으로 합니다
- en: Build the index again from the store
  ko: 저장소에서 색인을 다시 만듭니다
- en: |-
    Build the index again from the store, and adopt any object that has no event in the log.
    The index is only a cache, and mends itself; this is seldom needed.
  ko: |-
    저장소에서 색인을 다시 만들고, 이력에 없는 패키지가 있으면 이력에 올립니다.
    색인은 캐시일 뿐이고 스스로 복구되므로 이 명령이 필요한 일은 드뭅니다.
- en: Restore what is damaged or missing from parity, a replica or a backup
  ko: 훼손되었거나 유실된 것을 패리티, 복제본, 백업으로 복구합니다
- en: |-
    Read the store, and restore what is damaged or missing: objects, the log, trust and the store's own files.
    The store's parity is always a source. SOURCE is a replica or any copy of the store; it is only read, and may be damaged in other places.
    What is replaced is kept in the store's quarantine folder.

    Exit status 1 means that something could not be restored. That was left untouched.
  ko: |-
    저장소를 읽어 훼손되었거나 유실된 패키지, 이력, 신뢰 목록, 저장소 자체의 파일을 복구합니다.
    저장소의 패리티는 언제나 복구에 씁니다. SOURCE는 복제본이나 저장소의 사본입니다.
    SOURCE는 읽기만 하며, 다른 곳이 훼손되어 있어도 됩니다.
    교체된 파일은 저장소의 quarantine 폴더에 보관합니다.

    종료 코드 1은 복구하지 못한 것이 있다는 뜻입니다. 그것은 건드리지 않습니다.
- en: with the `CODE` log-broken, give up the events that no source has
  ko: 코드 `CODE`로 log-broken을 지정하면 어디에도 남아 있지 않은 이벤트를 포기합니다
- en: the store `SOURCE` to take sound bytes from; may be repeated
  ko: 온전한 바이트를 가져올 저장소 `SOURCE`. 여러 번 지정할 수 있습니다
- en: read only the objects that were last found damaged or missing
  ko: 최근 점검에서 훼손이나 유실로 확인된 것만 읽습니다
- en: Make or update a verified second store
  ko: 검증된 복제본을 만들거나 최신 상태로 맞춥니다
- en: |-
    Make or update a verified second store, with every object, the trust and a mirror of the log.
    What DEST already has is read and, if damaged, repaired. Damaged bytes are never copied.
    A run that is cut short goes on where it stopped. A new DEST gets the mode of this store's folder.
    A DEST that had a replica and has no store now, as when its disk is not mounted, is refused.
  ko: |-
    모든 패키지, 신뢰 목록, 이력의 사본을 갖춘 검증된 복제본을 만들거나 최신 상태로 맞춥니다.
    DEST에 이미 있는 것은 읽어 보고 훼손되었으면 복구합니다. 훼손된 바이트는 복사하지 않습니다.
    중간에 끊기면 멈춘 곳부터 이어 합니다. 새 DEST의 권한은 이 저장소의 폴더와 같습니다.
    디스크가 마운트되지 않은 경우처럼, 복제본이 있던 DEST에 저장소가 없으면 거부합니다.
- en: remove from DEST what this store has destroyed or withdrawn; without this, that is only reported
  ko: 이 저장소에서 폐기하거나 철회한 것을 DEST에서도 없앱니다. 이 옵션이 없으면 알리기만 합니다
- en: start a replica anew where one has gone, as on a further disk at the same mount point
  ko: 같은 마운트 지점에 새 디스크를 꽂은 경우처럼, 복제본이 없어진 곳에 새로 만듭니다
- en: do not read again what DEST has and last found sound
  ko: DEST에 있고 최근 점검에서 정상이었던 것은 다시 읽지 않습니다
- en: stop keeping track of the replica DEST, which may be given by its id; nothing of it is touched
  ko: 복제본 DEST(식별자도 됩니다)를 더 이상 관리하지 않습니다. 복제본은 건드리지 않습니다
- en: Make the next revision of a NEO2 or NEO3
  ko: NEO2나 NEO3의 다음 판을 만듭니다
- en: |-
    Verify a package, from a path or the store, and make its next revision: with changed metadata,
    added documents, redacted copies or a transfer of custody. The earlier signatures still verify in it.
    Nothing is ingested.
  ko: |-
    파일이나 저장소의 패키지를 검증하고 다음 판을 만듭니다.
    메타데이터를 고치거나 문서, 부분공개본, 이관 사실을 추가할 수 있습니다.
    이전 전자서명은 새 판에서도 검증됩니다. 새 판을 입수하지는 않습니다.
- en: say why, as `TEXT` in the management history
  ko: 관리이력에 남길 사유 `TEXT`
- en: record a transfer of custody to `AGENCY`
  ko: 기관 `AGENCY`로 이관했음을 기록합니다
- en: Print an XML Schema made from the standard's element table
  ko: 규격의 요소 표로 만든 XML 스키마를 출력합니다
- en: Sign a Merkle root of all stored packages
  ko: 저장된 모든 패키지의 머클 루트에 서명합니다(봉인)
- en: |-
    Sign a Merkle root of all stored packages, and keep that in the log. No package is touched.
    A proof from it shows that a package existed, byte for byte, before its own algorithms or keys grew weak.
  ko: |-
    저장된 모든 패키지의 머클 루트에 서명하여 이력에 남깁니다. 패키지는 건드리지 않습니다.
    봉인의 증명은 패키지의 알고리즘이나 키가 약해지기 전에
    그 패키지가 바이트 하나까지 그대로 존재했음을 보여 줍니다.
- en: Write the proof that a package is under the store's seals
  ko: 패키지가 저장소의 봉인에 들어 있다는 증명을 만듭니다
- en: write it to `FILE`, not to standard output
  ko: 표준 출력 대신 `FILE`에 씁니다
- en: prove revision `N`, not the latest
  ko: 최신 판 대신 `N`판을 증명합니다
- en: Check a proof against a package, with no store
  ko: 증명과 패키지가 맞는지 저장소 없이 검증합니다
- en: Find the packages, or with --text the documents, that have every word
  ko: 낱말이 모두 든 패키지를, --text를 붙이면 문서를 검색합니다
- en: |-
    Find the packages whose latest revision has every word in its title, keywords, agency, people,
    identifiers or document names. A word matches inside others, whatever the spacing, normal form or case.

    With --text, find the documents that have every word in their text, best first. That covers what 'archivectl analyze' or a mount has read.
  ko: |-
    최신 판의 제목, 키워드, 생산기관, 행위자, 식별자, 문서 이름에 낱말이 모두 든 패키지를
    검색합니다. 다른 낱말의 일부여도 찾으며, 띄어쓰기, 자소 분리, 대소문자는 가리지 않습니다.

    --text를 붙이면 본문에 낱말이 모두 든 문서를 관련이 높은 것부터 검색합니다.
    'archivectl analyze'나 마운트가 읽은 문서가 대상입니다.
- en: with --text, print only the best `N`
  ko: --text와 함께 쓰며, 관련이 높은 `N`개만 출력합니다
- en: search the documents' text
  ko: 문서의 본문을 검색합니다
- en: "Describe a package: its revisions, files, signers, waivers and last check"
  ko: 패키지의 판, 파일, 서명자, 예외 승인, 최근 점검 결과를 보여 줍니다
- en: Print counts, size, the oldest check, damage, replicas and waivers
  ko: 건수, 용량, 가장 오래된 점검, 훼손, 복제본, 예외 승인의 현황을 출력합니다
- en: |-
    Print counts, size, the oldest check, damage, replicas and waivers. It tells what the last checks found, and reads
    no package: 'archivectl audit' does that. Exit status 1 means that damage or loss is known.
  ko: |-
    건수, 용량, 가장 오래된 점검, 훼손, 복제본, 예외 승인의 현황을 출력합니다.
    최근 점검의 결과만 알려 주며 패키지는 읽지 않습니다. 점검은 'archivectl audit'으로 합니다.
    종료 코드 1은 확인된 훼손이나 유실이 있다는 뜻입니다.
- en: Print the terms by which dates fall due, or set them for this store
  ko: 기한을 계산하는 기준을 출력하거나 이 저장소에 맞게 바꿉니다
- en: Say which certificates and CRLs are trusted, and who may change whose records
  ko: 신뢰할 인증서와 폐지 목록, 기록물을 수정할 수 있는 서명자를 관리합니다
- en: Trust the certificates, and apply the CRLs, in PEM or DER files
  ko: PEM이나 DER 파일의 인증서를 신뢰하고 인증서 폐지 목록(CRL)을 적용합니다
- en: Give a signer, or all the signers below a CA, authority over records
  ko: 서명자나 한 인증기관 아래의 모든 서명자에게 기록물에 대한 권한을 부여합니다
- en: |-
    Give a signer, or all the signers below a CA, authority over records. Only they can open a record or replace
    its documents. Once an agency has a binding, even a first revision in its name needs one of them.
    If a FILE has a certificate together with the CAs above it, only that certificate is bound.

    The first binding upgrades the store to format 2, which release 0.1.0 cannot open.
  ko: |-
    서명자나 한 인증기관 아래의 모든 서명자에게 기록물에 대한 권한을 부여합니다.
    권한이 있는 서명자만 기록물을 공개로 바꾸거나 문서를 교체할 수 있습니다.
    어느 기관에 권한을 부여하면, 그 기관 이름의 첫 판도 권한이 있는 서명자가 서명해야 합니다.
    FILE에 상위 인증기관의 인증서가 함께 있어도 권한은 맨 아래 인증서에만 부여합니다.

    처음 부여할 때 저장소가 형식 2로 바뀌며, 그 뒤에는 0.1.0으로 열 수 없습니다.
- en: over the records of the agency with this `CODE`
  ko: 기관코드가 `CODE`인 생산기관의 기록물에 대한 권한
- en: over every record, as the archive's own signer
  ko: 보존기관의 서명자로서 모든 기록물에 대한 권한
- en: List what the store trusts, and its bindings
  ko: 저장소의 신뢰 목록과 부여한 권한을 나열합니다
- en: Stop trusting a certificate or CRL; stored packages stay intact
  ko: 인증서나 폐지 목록을 신뢰 목록에서 뺍니다. 저장된 패키지는 그대로 정상입니다
- en: Take that authority away, also from the revisions that are stored
  ko: 부여한 권한을 회수합니다. 이미 저장된 판에도 적용됩니다
- en: Verify one package, and write its documents into DIR, with no store
  ko: 패키지 하나를 저장소 없이 검증하고 그 문서를 DIR에 풉니다
- en: |-
    Verify one package, a file, a NEO3 folder or a bag, and write into DIR the folder that a mount would show of it.
    No store is needed. Open summary.html there, or look in originals.
    Nothing is written of a package that is invalid, and nothing in DIR is replaced.
  ko: |-
    패키지 하나(파일, NEO3 폴더 또는 bag)를 검증하고, 마운트에 보이는 것과 같은 폴더를
    DIR에 씁니다. 저장소는 필요 없습니다. summary.html을 열거나 originals 폴더를 보십시오.
    검증에 실패한 패키지는 아무것도 쓰지 않으며, DIR의 파일은 덮어쓰지 않습니다.
- en: "decrypt an AIP's documents with the key in `FILE`: PEM, PKCS #12 or signPri.key"
  ko: "AIP의 문서를 복호화할 키 `FILE`: PEM, PKCS #12 또는 signPri.key"
- en: also write each document's text into DIR/text
  ko: 각 문서의 본문도 DIR/text에 씁니다
- en: Make the checks of ingest, and store nothing
  ko: 입수할 때와 같은 검증을 하되 아무것도 저장하지 않습니다
- en: |-
    Make the checks of ingest, and store nothing. No store is needed.
    Signers are judged by the --trust files; without any, by the store's trust and bindings if a store is named.
  ko: |-
    입수할 때와 같은 검증을 하되 아무것도 저장하지 않습니다. 저장소는 필요 없습니다.
    서명자는 --trust 파일로 판단합니다.
    그것이 없고 저장소를 지정했다면 저장소의 신뢰 목록과 권한으로 판단합니다.
- en: Take out a package or its latest revision, whatever its retention
  ko: 보존기간과 관계없이 패키지나 그 최신 판을 철회합니다
- en: |-
    Take out a package or its latest revision, whatever its retention. It is for a mistake, and for a sender's copy
    once its transfer is accepted. This cannot be undone. Replicas need 'replicate --dispose'.
  ko: |-
    보존기간과 관계없이 패키지나 그 최신 판을 철회합니다.
    잘못 입수했을 때나, 이관이 인수된 뒤 보낸 쪽의 사본을 없앨 때 씁니다.
    되돌릴 수 없습니다. 복제본에는 'replicate --dispose'를 실행하십시오.
- en: take out only revision `N`, the latest, so that the one before is current again
  ko: 최신 판인 `N`판만 철회하여 그 앞의 판이 다시 현재 판이 되게 합니다
