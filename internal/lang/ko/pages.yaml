# The labels and sentences of the pages: summary.html, the audit report, holdings, the certificate of destruction and the catalogue.
- en: About this catalogue
  ko: 이 목록에 관하여
- en: All pages
  ko: 모든 쪽
- en: Date
  ko: 날짜
- en: Details and signatures
  ko: 상세 정보와 전자서명
- en: Extent
  ko: 수량
- en: Find
  ko: 찾기
- en: First page
  ko: 처음
- en: Higher levels
  ko: 상위 계층
- en: Next page
  ko: 다음
- en: No.
  ko: 번호
- en: Previous page
  ko: 이전
- en: Search all
  ko: 전체 검색
- en: Search results
  ko: 검색 결과
- en: "Search results: %s"
  ko: 검색 결과 %s건
- en: Searching…
  ko: 찾는 중…
- en: Show more
  ko: 더 보기
- en: "The search data could not be read: %s"
  ko: "검색 자료를 읽지 못했습니다: %s"
- en: The search found nothing.
  ko: 검색 결과가 없습니다.
- en: Titles, keywords and more
  ko: 제목, 색인어 등
- en: Turn the page
  ko: 쪽 이동
- en: Turn the page (top)
  ko: 쪽 이동 (위)
- en: What a higher level states is not repeated.
  ko: 상위 계층과 같은 내용은 되풀이하지 않습니다.
- en: continued
  ko: 계속
- en: page %d
  ko: "%d쪽"
- en: "%s not known"
  ko: "%s 미상"
- en: Title not known
  ko: 제목 미상
- en: Record group
  ko: 기록물군
- en: Series
  ko: 계열
- en: Record item
  ko: 기록물건
- en: Whole collection
  ko: 전체
- en: "%d other agencies"
  ko: 그 밖의 %d개 기관
- en: Damage or loss was found.
  ko: 훼손 또는 유실이 발견되었습니다.
- en: Damage or loss that was found earlier remains.
  ko: 앞서 발견된 훼손 또는 유실이 남아 있습니다.
- en: The audit did not finish, so the state of the store is not known.
  ko: 점검을 마치지 못하여 저장소의 상태를 알 수 없습니다.
- en: Not everything could be checked.
  ko: 점검하지 못한 부분이 있습니다.
- en: No package was checked.
  ko: 점검한 패키지가 없습니다.
- en: Only part of the store was checked. No damage was found in that part.
  ko: 저장소의 일부만 점검했습니다. 그 범위에서는 훼손이 발견되지 않았습니다.
- en: Only a quick check was made. It found no damage.
  ko: 간이 점검만 했습니다. 그 범위에서는 훼손이 발견되지 않았습니다.
- en: The results were not recorded. No damage was found.
  ko: 점검 결과가 이력에 남지 않았습니다. 훼손은 발견되지 않았습니다.
- en: The whole store was checked, and it is intact.
  ko: 저장소 전체를 점검했으며, 모두 정상입니다.
- en: "Found damaged or missing earlier, and not cleared by this audit: %s."
  ko: "앞서 훼손 또는 유실로 판정되었고 이번 점검으로 해소되지 않은 것: %s."
- en: "%s package"
  ko: 패키지 %s개
- en: The log or the store's own files are damaged.
  ko: 이력 또는 저장소 자체의 파일이 훼손되었습니다.
- en: "Why it did not finish: %s"
  ko: "점검을 마치지 못한 이유: %s"
- en: What is unchecked could not be read or verified. That does not mean that it is damaged.
  ko: 미점검은 읽거나 검증하지 못했다는 뜻이며, 훼손되었다는 뜻은 아닙니다.
- en: Only the records that were named were checked.
  ko: 지정한 기록물만 점검했습니다.
- en: Only share %d of %d of the store was checked.
  ko: 저장소를 %[2]d개로 나눈 것 가운데 %[1]d번째만 점검했습니다.
- en: Packages that were not yet due for a check were left out.
  ko: 점검 주기가 아직 돌아오지 않은 패키지는 제외했습니다.
- en: The time that was allowed ended before all packages were checked.
  ko: 모든 패키지를 점검하기 전에 정해진 시간이 끝났습니다.
- en: The log and the store's own files were not checked.
  ko: 이력과 저장소 자체의 파일은 점검하지 않았습니다.
- en: A quick check compares the stored digests, and does not verify signatures.
  ko: 간이 점검은 저장된 해시값만 대조하며, 전자서명은 검증하지 않습니다.
- en: The audit was read-only, so the log does not have its results.
  ko: 읽기 전용으로 점검하여 결과를 이력에 남기지 않았습니다.
- en: "Why the results are not in the log: %s"
  ko: "결과를 이력에 남기지 못한 이유: %s"
- en: Up to a day
  ko: 1일 이내
- en: 1 to 7 days
  ko: 1일~7일
- en: 7 to 30 days
  ko: 7일~30일
- en: 30 to 90 days
  ko: 30일~90일
- en: 90 days to a year
  ko: 90일~1년
- en: Over a year
  ko: 1년 초과
- en: "%s more are not listed. A CSV report has every row."
  ko: 나머지 %s개는 싣지 않았습니다. CSV 보고서에는 모두 실립니다.
- en: Audit report
  ko: 무결성 점검 보고서
- en: Checked, with no finding
  ko: 이상이 없는 패키지
- en: Each stored revision of a record counts as a package. Ingest counts as its first check.
  ko: 수정된 기록물은 저장된 판마다 패키지 하나로 셉니다. 입수할 때의 검증을 첫 점검으로 봅니다.
- en: Needs attention
  ko: 조치가 필요한 사항
- en: Other findings
  ko: 그 밖의 지적 사항
- en: "Packages checked: %s of the %s in the store (%s)."
  ko: 저장소의 패키지 %[2]s개 가운데 %[1]s개(%[3]s)를 점검했습니다.
- en: Previous check
  ko: 직전 점검
- en: Results by agency
  ko: 생산기관별 점검 결과
- en: Store location
  ko: 저장소 위치
- en: The log and the store's own files
  ko: 이력과 저장소 자체의 파일
- en: There are also findings that are not damage. They are listed below.
  ko: 훼손이 아닌 지적 사항도 있으며, 아래에 따로 실었습니다.
- en: Time without a check before this audit
  ko: 직전 점검 후 지난 기간
- en: Title
  ko: 제목
- en: damaged, missing
  ko: 훼손·유실
- en: left out
  ko: 점검 제외
- en: Disclosure now
  ko: 현재 공개구분
- en: Not stated
  ko: 기재 없음
- en: This revision is not open to the public
  ko: 이 판은 일반에 공개되지 않음
- en: Agency
  ko: 생산기관
- en: Section
  ko: 부서명
- en: People
  ko: 행위자
- en: Date created
  ko: 생산일시
- en: Record series
  ko: 기록물계열
- en: Record file
  ko: 기록물철
- en: Sub-files
  ko: 기록물분철
- en: Record id
  ko: 기록물건식별자
- en: Record type
  ko: 기록물유형
- en: Medium
  ko: 저장매체
- en: Shelf location
  ko: 보존위치
- en: Description
  ko: 기술정보
- en: Keywords
  ko: 키워드
- en: Retention
  ko: 보존기간
- en: Hold
  ko: 폐기 금지
- en: Disclosure
  ko: 공개구분
- en: Security
  ko: 보안분류
- en: Viewing scope
  ko: 열람범위
- en: Next review
  ko: 공개재분류 예정일
- en: It cannot be worked out (%s)
  ko: 산정할 수 없음 (%s)
- en: Redacted copy
  ko: 부분공개본
- en: Preservation copy
  ko: 문서보존포맷
- en: Access copy
  ko: 업무활용본
- en: Original
  ko: 원문
- en: A key with no certificate
  ko: 인증서가 없는 키
- en: About the record
  ko: 기록물 정보
- en: All metadata, as the package states it
  ko: 전체 메타데이터(패키지에 적힌 그대로)
- en: Content signature
  ko: 인증정보
- en: Events
  ko: 이력
- en: Issued by
  ko: 발급자
- en: Lock signature
  ko: 잠김인증정보
- en: Not in the store
  ko: 외부 문서
- en: Revision history
  ko: 수정 이력
- en: Signatures
  ko: 전자서명
- en: Time stamped by
  ko: 시점확인 기관
- en: Transfer list
  ko: 이관 목록
- en: and more changes
  ko: 그 밖의 변경
- en: certified by a trusted authority
  ko: 신뢰하는 인증기관의 인증서
- en: it will not open
  ko: 열리지 않음
- en: its name is of another format
  ko: 확장자와 내용이 다름
- en: known from a transfer list alone
  ko: 이관 목록으로만 등록된 기록물
- en: last checked
  ko: 최근 점검
- en: no signature
  ko: 서명 없음
- en: not fully compared with the revision before
  ko: 이전 판과 모두 비교하지는 못함
- en: not verified
  ko: 검증되지 않음
- en: only in the change history
  ko: 변경이력에만 있음
- en: proven by %s
  ko: "시점확인됨: %s"
- en: the signer is not proven
  ko: 서명자 미확인
- en: the time is only claimed
  ko: 시점확인 없음
- en: unchanged since signing
  ko: 서명 후 변경 없음
- en: By %s
  ko: "%s별"
- en: By %s and %s
  ko: "%s·%s별"
- en: Not known
  ko: 미상
- en: Listed records
  ko: 비전자 기록물
- en: Not analysed
  ko: 미분석
- en: No documents
  ko: 문서 없음
- en: A package counts under each format that it has.
  ko: 여러 포맷의 문서가 든 패키지는 포맷마다 셉니다.
- en: At risk
  ko: 보존 위험
- en: At risk is an original in a proprietary format, with no preservation copy, of a record kept for %d years or more, or for an unknown period.
  ko: 보존 위험 문서는 보존기간이 %d년 이상이거나 미상인 기록물의 원문 가운데, 특정 업체의 포맷이면서 문서보존포맷 사본이 없는 것입니다.
- en: Documents
  ko: 문서
- en: Group
  ko: 구분
- en: Holdings
  ko: 소장 현황
- en: "Not analysed yet, so of unknown format and risk: %s of the documents. %s"
  ko: 문서 %s건은 아직 분석하지 않아 포맷과 위험 여부를 알 수 없습니다. %s
- en: Original documents
  ko: 문서(원문)
- en: Packages
  ko: 패키지
- en: Total size
  ko: 용량
- en: "%d bytes, with the SHA-256"
  ko: "%d바이트, SHA-256 해시값"
- en: Approved on
  ko: 폐기 결정 일시
- en: Certificate of destruction
  ko: 기록물 폐기 확인서
- en: Decided by
  ko: 결정자
- en: Destroyed on
  ko: 폐기 일시
- en: End of retention
  ko: 보존기간 만료일
- en: Identifier
  ko: 식별자
- en: Issued
  ko: 발급 일시
- en: Log head (event %d)
  ko: 이력 해시(%d번째 기록)
- en: Reason
  ko: 사유
- en: Signed by
  ko: 서명자
- en: Store id
  ko: 저장소 식별자
- en: The records below, %d in all, have been removed from this store. This certificate does not speak for replicas or backups.
  ko: 아래 기록물 %d건을 이 저장소에서 삭제하였음을 확인합니다. 복제본과 백업은 이 확인서의 대상이 아닙니다.
- en: Withdrawn on
  ko: 철회 일시
- en: revision %d
  ko: "%d판"
- en: All times are Korean time.
  ko: 시각은 모두 한국 표준시(KST)입니다.
- en: Waived
  ko: 예외 승인
- en: About the store
  ko: 저장소 정보
