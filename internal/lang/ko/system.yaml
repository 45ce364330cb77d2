# The operating system's errors.
- en: no such file or directory
  ko: 파일이나 폴더가 없습니다
- en: permission denied
  ko: 권한이 없습니다
- en: directory not empty
  ko: 폴더가 비어 있지 않습니다
- en: file exists
  ko: 같은 이름의 파일이 이미 있습니다
- en: no space left on device
  ko: 디스크에 남은 공간이 없습니다
- en: disk quota exceeded
  ko: 디스크 할당량을 넘었습니다
- en: read-only file system
  ko: 읽기 전용 디스크입니다
- en: input/output error
  ko: 디스크 입출력 오류입니다
- en: not a directory
  ko: 폴더가 아닙니다
- en: is a directory
  ko: 파일이 아니라 폴더입니다
- en: file name too long
  ko: 파일 이름이 너무 깁니다
- en: connection refused
  ko: 연결이 거부되었습니다
- en: address already in use
  ko: 이미 사용 중인 주소입니다
- en: unexpected EOF
  ko: 내용이 중간에 끊겼습니다
- en: context deadline exceeded
  ko: 제한 시간이 지났습니다
