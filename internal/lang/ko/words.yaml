# The values that JSON has too: statuses, kinds and the types of events.
- en: (word) ingested
  ko: 입수
- en: (word) duplicate
  ko: 중복
- en: (word) rejected
  ko: 거부
- en: (word) extracted
  ko: 추출됨
- en: (word) empty
  ko: 내용 없음
- en: (word) scanned
  ko: 스캔본
- en: (word) encrypted
  ko: 암호화됨
- en: (word) unsupported
  ko: 미지원
- en: (word) limit
  ko: 한도 초과
- en: (word) needs-tool
  ko: 도구 필요
- en: (word) valid
  ko: 유효
- en: (word) invalid
  ko: 무효
- en: (word) accepted
  ko: 인수
- en: (word) returned
  ko: 반려
- en: (word) scheduled
  ko: 이관 예정
- en: (word) postponed
  ko: 연기
- en: (word) not-held
  ko: 미보유
- en: (word) adjusted
  ko: 조정
- en: (word) repaired
  ko: 복구됨
- en: (word) copied
  ko: 복사됨
- en: (word) disposed
  ko: 처분됨
- en: (word) waiting
  ko: 대기
- en: (word) year
  ko: 생산연도
- en: (word) agency
  ko: 생산기관
- en: (word) format
  ko: 패키지 포맷
- en: (word) document-format
  ko: 문서 포맷
- en: (word) ingest-year
  ko: 입수연도
- en: (word) retention
  ko: 보존기간
- en: (word) disclosure
  ko: 공개구분
- en: (word) present
  ko: 이미 있음
- en: (word) planned
  ko: 예정
- en: (word) made
  ko: 생성
- en: (word) given
  ko: 지정됨
- en: (word) skipped
  ko: 건너뜀
- en: (word) refused
  ko: 거부
- en: (word) failed
  ko: 실패
- en: (word) error
  ko: 오류
- en: (word) warning
  ko: 경고
- en: (word) info
  ko: 참고
- en: (word) record
  ko: 기록물건
- en: (word) file
  ko: 기록물철
- en: (word) destroy
  ko: 폐기
- en: (word) defer
  ko: 보류
- en: (word) hold
  ko: 폐기 금지
- en: (word) release
  ko: 폐기 금지 해제
- en: (word) revoke
  ko: 승인 취소
- en: (word) destroyed
  ko: 폐기됨
- en: (word) withdrawn
  ko: 철회됨
- en: (word) creation
  ko: 생성
- en: (word) ingestion
  ko: 입수
- en: (word) policy assignment
  ko: 정책 지정
- en: (word) fixity check
  ko: 무결성 점검
- en: (word) recovery
  ko: 복구
- en: (word) replication
  ko: 복제
- en: (word) dissemination
  ko: 배부
- en: (word) transfer
  ko: 이관
- en: (word) digital signature generation
  ko: 전자서명
- en: (word) migration
  ko: 포맷 변환
- en: (word) appraisal
  ko: 결정
- en: (word) deaccession
  ko: 처분
- en: (word) deletion
  ko: 삭제
- en: (word) virus check
  ko: 바이러스 검사
- en: (word) success
  ko: 성공
- en: (word) failure
  ko: 실패
- en: (word) ok
  ko: 정상
- en: (word) damaged
  ko: 훼손
- en: (word) missing
  ko: 유실
- en: (word) unchecked
  ko: 미점검
- en: (word) full
  ko: 전체
- en: (word) quick
  ko: 간이
- en: (word) read
  ko: 읽기
- en: (word) infected
  ko: 감염
- en: (word) unscanned
  ko: 미검사
- en: (word) decided
  ko: 결정
- en: (word) held
  ko: 결정
- en: (word) released
  ko: 결정
- en: (word) unfinished
  ko: 미완료
- en: (word) kept
  ko: 보존
- en: (word) packages
  ko: 패키지
- en: (word) documents
  ko: 문서
- en: (word) at-risk
  ko: 위험
- en: (word) not-analysed
  ko: 미분석
- en: (word) agency-name
  ko: 기관명
- en: (word) id
  ko: 식별자
- en: (word) bytes
  ko: 바이트
- en: (word) document
  ko: 문서
- en: (word) preserved
  ko: 변환됨
- en: (word) unchanged
  ko: 변경 없음
- en: (word) retired
  ko: 관리 종료
- en: (word) crl
  ko: 폐지 목록
- en: (word) added
  ko: 추가됨
- en: (word) removed
  ko: 삭제됨
- en: (word) bound
  ko: 권한 부여
- en: (word) unbound
  ko: 권한 회수
- en: (word) absent
  ko: 없음
- en: (word) waived
  ko: 예외 승인
- en: (word) packed
  ko: 완료
- en: (word) clock
  ko: 시계
- en: (word) fixity
  ko: 무결성
- en: (word) fuse
  ko: 마운트
- en: (word) index
  ko: 색인
- en: (word) permissions
  ko: 권한
- en: (word) programs
  ko: 프로그램
- en: (word) replica
  ko: 복제본
- en: (word) space
  ko: 공간
- en: (word) store
  ko: 저장소
- en: (word) trust
  ko: 신뢰 목록
- en: (word) receiving
  ko: 받는 중
- en: (word) received
  ko: 받음
- en: (word) none
  ko: 없음
- en: (word) certificate
  ko: 인증서
- en: (word) password
  ko: 비밀번호
