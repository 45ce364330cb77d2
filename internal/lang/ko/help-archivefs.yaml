# The help of archivefs.
- en: Mount a store of signed records as ordinary folders
  ko: 서명된 기록물의 저장소를 일반 폴더처럼 마운트합니다
- en: |-
    archivefs mounts a store read-only, with a folder for each package under packages/, and verifies
    the packages again in the background. It stays in the foreground; Ctrl-C or SIGTERM unmounts.
    STORE is a folder, or s3://BUCKET/PREFIX. In /etc/fstab its type is fuse.archivefs.
  ko: |-
    archivefs는 저장소를 읽기 전용으로 마운트하여 packages/ 아래에 패키지마다 폴더를 보여 주고,
    백그라운드에서 패키지를 계속 다시 검증합니다.
    터미널에서 계속 실행되며, Ctrl-C나 SIGTERM으로 마운트를 해제합니다.
    STORE는 폴더이거나 s3://BUCKET/PREFIX입니다. /etc/fstab의 유형은 fuse.archivefs입니다.
- en: append a hash-chained JSON line to `FILE` for each opening of a document, and each refusal
  ko: 문서를 열거나 거부할 때마다 해시 체인으로 이은 JSON 한 줄을 `FILE`에 덧붙입니다
- en: let other users in; they cannot read records that are not open
  ko: 다른 사용자의 접근을 허용합니다. 공개되지 않은 기록물은 읽을 수 없습니다
- en: take the documents' text in the background; off if the scanner is, unless this is given
  ko: 백그라운드에서 문서의 본문을 추출합니다. 따로 지정하지 않으면 자동 점검을 끌 때 함께 꺼집니다
- en: return once the store is mounted; 'fusermount3 -u MOUNTPOINT' then ends it
  ko: 마운트되면 곧 돌아옵니다. 해제는 'fusermount3 -u MOUNTPOINT'로 합니다
- en: print this help
  ko: 이 도움말을 출력합니다
- en: keep the index under `DIR` (default $ARCHIVEFS_INDEX, or the user's cache directory)
  ko: 색인을 둘 폴더 `DIR` (기본값 $ARCHIVEFS_INDEX, 없으면 사용자의 캐시 폴더)
- en: speak this `LANGUAGE`, ko or en (default $ARCHIVEFS_LANG, or on a terminal the locale's)
  ko: "출력할 언어 `LANGUAGE`: ko 또는 en (기본값 $ARCHIVEFS_LANG, 없으면 터미널에서는 로캘의 언어)"
- en: once mounted, append messages to `FILE` (default standard error, or in the background the system log)
  ko: 마운트한 뒤의 메시지를 `FILE`에 덧붙입니다 (기본값 표준 오류, 백그라운드에서는 시스템 로그)
- en: keep Prometheus metrics in `FILE`
  ko: Prometheus 지표를 `FILE`에 계속 갱신합니다
- en: serve Prometheus metrics at `[HOST]:PORT`; with no HOST, on loopback
  ko: Prometheus 지표를 `[HOST]:PORT`에서 제공합니다. HOST가 없으면 루프백입니다
- en: run the shell `COMMAND` when something is found damaged or missing, with JSON on its standard input
  ko: 훼손이나 유실을 발견하면 셸 명령 `COMMAND`를 실행하고 표준 입력으로 JSON을 넘깁니다
- en: a `LIST` of flags as mount(8) gives them, such as public,scan_every=7d; implies --background
  ko: "mount(8) 형식의 옵션 목록 `LIST`(예: public,scan_every=7d). --background도 함께 적용됩니다"
- en: list package/ under names that Windows allows, as for Samba; the received names still open
  ko: Samba용으로 package/의 파일을 Windows가 허용하는 이름으로 나열합니다. 원래 이름으로도 열립니다
- en: show only records that are positively open
  ko: 공개가 확실한 기록물만 보여 줍니다
- en: repair damage from the store `SOURCE`; may be repeated
  ko: 훼손을 저장소 `SOURCE`로 복구합니다. 여러 번 지정할 수 있습니다
- en: with --allow-other, let `GROUP` read those records too
  ko: --allow-other와 함께 쓰며, 그룹 `GROUP`은 공개되지 않은 기록물도 읽게 합니다
- en: verify each package again when its last full check is this old; 0 turns the scanner off
  ko: 전체 점검한 지 이 기간이 지난 패키지를 다시 검증합니다. 0이면 자동 점검을 끕니다
- en: the most that the scanner reads in a second; 0 is no limit
  ko: 자동 점검이 1초에 읽는 최대 용량. 0이면 제한하지 않습니다
- en: print the version, the commit and the store format
  ko: 버전, 커밋, 저장소 형식을 출력합니다
