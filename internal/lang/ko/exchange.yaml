# The faults of a batch's lists. Replies to agencies have these, so they are short and have only characters of CP949.
- en: Excel has shortened a number to %s; format the column as text, and type it again
  ko: 엑셀이 숫자를 줄였습니다(%s)
- en: the package says that it is of the file %.100q, and that of its row is %.100q
  ko: 장기보존파일의 철(%.100s)이 목록의 철(%.100s)과 다릅니다
- en: the package is of the agency %.100q, and the batch of %s
  ko: 장기보존파일의 기관(%.100s)이 보낸 기관(%s)과 다릅니다
- en: '%.100q is not %s, a year, ten digits and .neo'
  ko: '%.100s은(는) %s+연도+일련번호(10).neo 형식이 아닙니다'
- en: neo/ has no package named %q
  ko: 장기보존파일이 없습니다(%s)
- en: another row also names %q
  ko: 다른 행과 파일명이 같습니다(%s)
- en: no sound row names the package %q
  ko: 목록에 없는 장기보존파일입니다(%s)
- en: the list says %.100q, and the package %.100q
  ko: 목록(%.100s)과 장기보존파일(%.100s)이 다릅니다
- en: the batch has no such list, or it is empty
  ko: 목록 파일이 없거나 비어 있습니다
- en: the batch has this list twice
  ko: 같은 목록 파일이 둘 있습니다
- en: line %d has the same key
  ko: '%d행과 식별자가 같습니다'
- en: no file (철) of the batch has the key %q
  ko: 기록물철 목록에 없는 철입니다(%s)
- en: no record of the batch has the key %q
  ko: 기록물건 목록에 없는 건입니다(%s)
- en: the row has %d fields, and the table has %d
  ko: 항목 수가 %d개입니다(규격 %d개)
- en: other rows end with a NUL, so either a field is missing from this one or its last is empty
  ko: 항목이 하나 빠졌는지 마지막 항목이 비었는지 알 수 없습니다
- en: the row passes the limit of %d KiB; rows must end with a line break
  ko: 행이 %dKiB를 넘습니다
- en: it is not in %s, as the rest of the list is
  ko: 문자 인코딩이 %s가 아닙니다
- en: it is empty
  ko: 필수 항목이 비어 있습니다
- en: it has %d bytes, and at most %d are allowed
  ko: 길이가 %d바이트입니다(최대 %d)
- en: '%.40q is not in its code list'
  ko: '%.40q은(는) 없는 코드입니다'
- en: '%.40q is not a number'
  ko: '%.40q은(는) 숫자가 아닙니다'
- en: '%.40q is not a date of the form %s'
  ko: '%.40q은(는) %s 형식의 날짜가 아닙니다'
- en: '%.40q is not %d letters Y or N'
  ko: '%.40q은(는) Y/N %d자리가 아닙니다'
- en: it has %q, which a list in %s cannot hold
  ko: '%q은(는) %s 목록에 쓸 수 없습니다'
- en: "%s, line %d, %s"
  ko: "%s %d행 %s"
