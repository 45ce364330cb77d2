# What doctor says.
- en: copies of text, Word and OpenDocument text
  ko: 텍스트, Word, OpenDocument 문서의 변환
- en: copies of spreadsheets
  ko: 스프레드시트의 변환
- en: copies of slides
  ko: 발표 자료의 변환
- en: copies of HWP and HWPX
  ko: HWP와 HWPX의 변환
- en: the text of PDFs, and for checking any copy
  ko: PDF의 본문 추출과 변환 결과의 확인
- en: the text of Korean PDFs that do not embed their fonts
  ko: 글꼴을 내장하지 않은 한글 PDF의 본문 추출
- en: copies of Korean documents
  ko: 한글 문서의 변환
- en: copies of PDF, HWP and HWPX
  ko: PDF, HWP, HWPX의 변환
- en: these keys may not ask whether the bucket has a default retention
  ko: 이 키로는 버킷에 기본 보존 설정이 있는지 조회할 수 없습니다
- en: "the bucket's default retention is not known: %v"
  ko: "버킷의 기본 보존 설정을 알 수 없습니다: %v"
- en: the bucket's default retention (%s, %d days) locks every version of staging/lock and of the log, so they pile up
  ko: 버킷의 기본 보존 설정(%s, %d일)이 staging/lock과 이력의 모든 버전을 잠그므로 버전이 계속 쌓입니다
- en: the bucket has no default retention
  ko: 버킷에 기본 보존 설정이 없습니다
- en: "the last check of %s is dated %s, in the future: the clock was wrong then, or is now"
  ko: "%s의 마지막 점검 일시(%s)가 미래입니다. 그때나 지금의 시계가 틀렸습니다"
- en: the log
  ko: 이력
- en: this user cannot read %s
  ko: "이 사용자는 읽을 수 없습니다: %s"
- en: the store is on read-only media, so nothing can be ingested and no audit recorded
  ko: 저장소가 읽기 전용 매체에 있어 입수할 수 없고 점검 결과도 기록할 수 없습니다
- en: this user cannot write %s
  ko: "이 사용자는 쓸 수 없습니다: %s"
- en: the store is %s's, who cannot write %s
  ko: "저장소의 소유자(%s)가 쓸 수 없습니다: %s"
- en: the store is %s's, who could not add to what root writes in it
  ko: root로 작업하면 저장소의 소유자(%s)가 그 뒤에 쓸 수 없게 됩니다
- en: every user can read the store's folder, closed records too
  ko: 모든 사용자가 비공개 기록물을 포함해 저장소 폴더를 읽을 수 있습니다
- en: this user can read and write the store, and it is closed to all but its owner and its group
  ko: 이 사용자는 저장소를 읽고 쓸 수 있으며, 소유자와 그룹 외에는 접근할 수 없습니다
- en: "it cannot be measured: %v"
  ko: "남은 공간을 알 수 없습니다: %v"
- en: "%s are free on the store's disk"
  ko: 저장소의 디스크에 %s 남아 있습니다
- en: "%s are free on the store's disk, but only %d inodes"
  ko: 저장소의 디스크에 %s 남아 있으나 아이노드는 %d개뿐입니다
- en: "%s has format %d"
  ko: "%s, 저장소 형식 %d"
- en: "it cannot be built: %v"
  ko: "색인을 만들 수 없습니다: %v"
- en: there is no cache directory, so every command builds the index anew
  ko: 캐시 폴더가 없어 명령마다 색인을 새로 만듭니다
- en: "%s is up to date, and its checksums match"
  ko: "최신 상태이며 체크섬이 맞습니다: %s"
- en: "it can be read, but not written: %v"
  ko: "읽을 수는 있으나 쓸 수 없습니다: %v"
- en: these keys can read and write the bucket, and it heeds conditional writes
  ko: 이 키로 버킷을 읽고 쓸 수 있으며, 버킷이 조건부 쓰기를 지킵니다
- en: the last checks found damage or loss
  ko: 최근 점검에서 훼손이나 유실이 발견되었습니다
- en: "%s was last checked in full on %s"
  ko: "%s의 마지막 전체 점검은 %s입니다"
- en: no damage is known, and no check is overdue
  ko: 확인된 훼손이 없고 밀린 점검도 없습니다
- en: archivefs was killed, and has left %s dead
  ko: "archivefs가 강제 종료되어 마운트가 끊긴 채 남아 있습니다: %s"
- en: this user can mount; to let other users in would need the line user_allow_other in %s
  ko: 이 사용자는 마운트할 수 있습니다. 다른 사용자도 접근하게 하려면 %s에 user_allow_other 줄이 있어야 합니다
- en: this user can mount
  ko: 이 사용자는 마운트할 수 있습니다
- en: this user cannot open %s
  ko: "이 사용자는 열 수 없습니다: %s"
- en: "there is no FUSE: %v"
  ko: "FUSE가 없습니다: %v"
- en: no process here may mount
  ko: 이곳에서는 어떤 프로세스도 마운트할 수 없습니다
- en: fusermount3 is not installed
  ko: fusermount3가 설치되어 있지 않습니다
- en: "%s is not setuid"
  ko: "%s에 setuid가 설정되어 있지 않습니다"
- en: only root may let other users in
  ko: 다른 사용자의 접근은 root만 허용할 수 있습니다
- en: this user cannot write to the mount point
  ko: 이 사용자는 마운트 지점에 쓸 수 없습니다
- en: mounting needs Linux
  ko: 마운트는 Linux에서만 할 수 있습니다
- en: "%s is not installed; it is needed only for %s"
  ko: "%s: 설치되어 있지 않습니다. %s에만 필요합니다"
- en: converters get no network namespace here, so only their own settings keep them from the network
  ko: 이곳에서는 변환 프로그램을 네트워크 네임스페이스로 격리할 수 없어, 각 프로그램의 설정으로만 네트워크 접근을 막습니다
- en: "these are installed: %s"
  ko: "설치되어 있는 프로그램: %s"
- en: "%s is up to date"
  ko: "%s: 최신 상태입니다"
- en: "%s is %s behind, since %s"
  ko: "%[1]s: %[3]s 이후의 %[2]s이 반영되지 않았습니다"
- en: "%s, and has %s that this store lacks"
  ko: "%s. 이 저장소에 없는 %s이 복제본에 있습니다"
- en: "%s change"
  ko: 변경 %s건
- en: "nothing can be ingested: %v"
  ko: "아무것도 입수할 수 없습니다: %v"
- en: a trial certificate is trusted, whose key has no password
  ko: 키에 비밀번호가 없는 시험용 인증서를 신뢰하고 있습니다
- en: the CRL of %s was to be renewed by %s
  ko: "%s의 인증서 폐지 목록은 %s까지 갱신했어야 합니다"
- en: no certificate is trusted, so every package will be refused
  ko: 신뢰하는 인증서가 없어 모든 패키지가 거부됩니다
- en: "certificates: %d; CRLs: %d; all can be read"
  ko: 인증서 %d개와 인증서 폐지 목록 %d개를 모두 읽을 수 있습니다
