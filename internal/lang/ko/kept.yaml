# Notes that the index or JSON keeps in English. Kept recognises them by these formats.
- en: (kept) a Korean font
  ko: 한글 글꼴
- en: (kept) the log is damaged, and an event that it has lost may restrict the record
  ko: 이력이 훼손되었으며, 사라진 이벤트가 이 기록물을 제한했을 수 있습니다
- en: (kept) it has no retention period
  ko: 보존기간이 없습니다
- en: (kept) the retention period %s cannot be read
  ko: 보존기간을 읽을 수 없습니다(%s)
- en: (kept) it has no date
  ko: 생산일이 없습니다
- en: (kept) its destruction was approved on %s
  ko: "%s에 폐기가 승인되었습니다"
- en: (kept) it was deferred on %s
  ko: "%s에 보류되었습니다"
- en: (kept) the date %s cannot be read
  ko: 날짜를 읽을 수 없습니다(%s)
- en: (kept) the decision of %s on %s
  ko: "%[2]s %[1]s의 결정"
- en: (kept) revision %s
  ko: "%s판"
- en: (kept) the transfer list %s
  ko: 이관 목록 %s
- en: (kept) what revision %s states could not be read
  ko: "%s판의 내용을 읽지 못했습니다"
- en: (kept) revision %s was admitted under a waiver of %s, so its signer is not proven
  ko: "%s판은 %s 예외 승인으로 입수되어 서명자가 확인되지 않았습니다"
- en: (kept) its packages disagree on who signed revision %s
  ko: "%s판의 서명자가 패키지마다 다릅니다"
- en: (kept) no revision up to %s has an authorised signer
  ko: "%s판까지 권한이 있는 서명자의 판이 없습니다"
- en: (kept) revision %s replaces documents without authority, and the last authorised one is not stored by itself
  ko: "%s판이 권한 없이 문서를 바꾸었으며, 권한이 있는 마지막 판은 따로 저장되어 있지 않습니다"
- en: (kept) %v, from %v
  ko: "%v(근거: %v)"
- en: (kept) its revisions
  ko: 패키지의 메타데이터
- en: (kept) no disclosure
  ko: 공개구분 없음
- en: (kept) the package %s
  ko: 패키지 %s
- en: (kept) the file %s
  ko: 기록물철 %s
- en: (kept) custodian
  ko: 보존기관
- en: (kept) agency %s
  ko: 생산기관 %s
- en: "(kept) %s: %s without <%s> (%s, %s)"
  ko: "%[1]s 계층 %[2]s곳에 <%[3]s>(%[4]s, %[5]s) 요소가 없습니다"
