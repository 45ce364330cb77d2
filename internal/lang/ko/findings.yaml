# What each code of a finding means.
- en: A stored file is damaged.
  ko: 저장된 파일이 훼손되었습니다.
- en: The package's structure is wrong, or it is cut short.
  ko: 패키지의 구조가 잘못되었거나 중간에 끊겼습니다.
- en: It passes a limit of what is read.
  ko: 처리 한도를 넘습니다.
- en: The metadata departs from the standard.
  ko: 메타데이터가 규격에 맞지 않습니다.
- en: Its values contradict each other or its documents.
  ko: 내용이 서로 맞지 않습니다.
- en: Its content has changed since it was signed.
  ko: 서명한 뒤에 내용이 바뀌었습니다.
- en: All or part of it is not signed.
  ko: 전체 또는 일부에 전자서명이 없습니다.
- en: A signature does not verify.
  ko: 전자서명이 맞지 않습니다.
- en: The signer is not trusted.
  ko: 신뢰할 수 없는 서명자입니다.
- en: A certificate was not valid for that signature.
  ko: 인증서가 유효하지 않습니다.
- en: It relies on an algorithm that is no longer safe.
  ko: 더 이상 안전하지 않은 알고리즘을 사용했습니다.
- en: It uses an algorithm that cannot be checked here. That does not mean that it was altered.
  ko: 지원하지 않는 알고리즘입니다. 변조되었다는 뜻은 아닙니다.
- en: It is not packed as the standard asks.
  ko: 패키지의 구성이 규격과 다릅니다.
- en: A document is kept outside the package, and was not given.
  ko: 패키지 밖에 있는 문서가 함께 오지 않았습니다.
- en: Another package has the same id.
  ko: 같은 식별자의 다른 기록물이 있습니다.
- en: The signer has no authority over the record.
  ko: 권한이 없는 서명자입니다.
- en: The record has been destroyed or withdrawn.
  ko: 폐기되었거나 철회된 기록물입니다.
- en: Its lock was made with its signing key.
  ko: 잠김인증에 기관의 서명키를 사용했습니다.
- en: The record does not name its file (철).
  ko: 기록물철 식별자가 없습니다.
- en: A virus was found.
  ko: 바이러스가 발견되었습니다.
- en: Not all of it was scanned for viruses.
  ko: 바이러스 검사를 하지 못한 부분이 있습니다.
- en: It could not be read or written. That does not mean that it is damaged.
  ko: 읽거나 쓰지 못했습니다. 훼손되었다는 뜻은 아닙니다.
- en: A stored file is missing.
  ko: 저장된 파일이 유실되었습니다.
- en: The store has a file that does not belong in it.
  ko: 저장소의 것이 아닌 파일이 있습니다.
- en: The store's log has been changed or damaged.
  ko: 저장소의 이력이 바뀌었거나 훼손되었습니다.
- en: A replica has changes that this store lacks.
  ko: 이 저장소에 없는 변경이 복제본에 있습니다.
- en: A stored package had no event in the log, and now has one.
  ko: 이력에 없던 패키지를 찾아 이력에 올렸습니다.
- en: No sound copy was found.
  ko: 온전한 사본을 찾지 못했습니다.
- en: What was damaged or missing has been restored.
  ko: 훼손되었거나 유실된 것을 복구했습니다.
- en: Parity was damaged or missing. The record is not harmed.
  ko: 패리티가 훼손되었거나 없었습니다. 기록물에는 이상이 없습니다.
- en: A problem was found.
  ko: 문제가 발견되었습니다.
- en: The log does not continue the one that the replica has, as after a restore.
  ko: 저장소를 복원한 뒤처럼, 이력이 복제본에 있는 이력과 이어지지 않습니다.
