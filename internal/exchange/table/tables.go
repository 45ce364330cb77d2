package table

import (
	"slices"
	"strings"
)

// The names of the fields that the program itself reads or writes. One thing has one name in all tables.
const (
	System       = "시스템구분코드"
	Section      = "처리과코드"
	Task         = "단위과제코드"
	StartYear    = "생산시작년도"
	FileSerial   = "기록물철등록일련번호"
	Volume       = "권호수"
	Registered   = "생산일시"
	RecordNumber = "생산등록번호"
	PartNumber   = "분리등록번호"
	FileRef      = "기록물철식별자"
	FileTitle    = "기록물철제목"
	Title        = "공식표제"
	Form         = "기록물형태"
	Retention    = "보존기간"
	Size         = "용량"
	Electronic   = "전자기록물여부"
	Count        = "등록건수"
	Special      = "특수기록물"
	Security     = "보안분류코드"
	Viewing      = "열람범위"
	Disclosure   = "공개여부"
	PackageName  = "장기보존파일명"
	DocumentName = "문서제목"
	DocumentSize = "문서용량"
	DocumentKind = "문서유형코드"
	Registration = "등록구분"
	Grounds      = "비공개사유"
	Withheld     = "공개제한부분"
	Reclassified = "공개재분류내용"
	Reappraised  = "보존기간재책정내용"
	ChangedOn    = "관리발생일시"
	Opened       = "시작일시"
	Closed       = "종료일시"
)

func text(name string, width int) Field   { return Field{Name: name, Width: width} }
func number(name string, width int) Field { return Field{Name: name, Width: width, Type: Number} }
func when(name string, width int) Field   { return Field{Name: name, Width: width, Type: Time} }
func flags(name string, width int) Field  { return Field{Name: name, Width: width, Type: Flags} }

// coded takes its list as "01:meaning 02:meaning".
func coded(name, list string) Field {
	f := Field{Name: name}
	for item := range strings.FieldsSeq(list) {
		value, meaning, _ := strings.Cut(item, ":")
		f.Width, f.Codes = len(value), append(f.Codes, Code{value, meaning})
	}
	return f
}

func must(f Field) Field {
	f.Required = true
	return f
}

func renamed(prefix string, fields []Field) (all []Field) {
	for _, f := range fields {
		f.Name, f.Required = prefix+f.Name, false
		all = append(all, f)
	}
	return all
}

type fields = []Field

const (
	// Some tables leave 20년 or 30년 out of this list, which looks like a slip.
	periods   = "01:1년 03:3년 05:5년 10:10년 20:20년 25:30년 30:준영구 40:영구"
	transfers = "1:이관 2:정기이관 3:조기이관 4:연기 5:미보유"
	relations = "01:본문 02:붙임 03:정보출처 04:의견 05:안건본문 06:안건첨부 07:안건붙임 08:문서안건본문 09:결과"
	yesNo     = "1:유 2:무"
	// taskSystem is the code of 업무관리.
	taskSystem = "01"
)

var (
	system    = must(coded(System, "01:업무관리 02:전자문서 03:RMS 04:통합 05:기타"))
	section   = must(text(Section, 7))
	fileKey   = fields{system, section, must(text(Task, 35)), must(when(StartYear, 4)), must(text(FileSerial, 35)), must(number(Volume, 3))}
	recordKey = fields{system, section, must(when(Registered, 12)), must(text(RecordNumber, 13)), number(PartNumber, 2)}

	form       = coded(Form, "1:일반문서 2:도면류 3:사진·필름류시청각기록물 4:녹음·동영상류시청각기록물 5:카드류 6:기타")
	retention  = coded(Retention, periods)
	viewing    = coded(Viewing, "01:전체열람 02:목록열람 03:열람불가")
	disclosure = coded(Disclosure, "1:공개 2:비공개 3:부분공개")
	electronic = coded(Electronic, "1:전자기록물 2:비전자기록물")
	collection = coded("수집구분", "1:생산현황보고철 2:전수조사철")
	// taskRegistration is what the codes of registration mean in a row of taskSystem.
	taskRegistration = coded(Registration, "1:문서 2:메모 3:지시사항 4:회의록 5:사진·필름류 6:녹음·동영상류 7:카드류생산·접수 8:카드류이첩발송")
	registration     = coded(Registration, "1:일반문서생산·발송 2:일반문서접수 3:도면류생산·발송 4:도면류접수 5:사진·필름류 6:녹음·동영상류 7:카드류생산·접수 8:카드류이첩발송")

	fileHead       = slices.Concat(fileKey, fields{must(text(FileTitle, 500)), form, when("생산종료년도", 4), retention})
	producedRecord = slices.Concat(recordKey[:2], fields{registration}, recordKey[2:])
	handOver       = slices.Concat(fileKey, fields{number("인수인계순번", 6), coded("인수인계구분", "0:해당없음 1:인수 2:인계"), text("인수인계처리과코드", 7), when("인수인계일자", 8)})
	agent          = fields{
		number("행위자순번", 3), coded("행위자유형코드", "01:생산기관 02:기안자 03:검토자 04:협조자 05:결재자 06:보고자 07:지시자 08:수신자 09:발신자 10:인계자 "+
			"11:인수자 12:보존행위자 13:수정자 14:평가자 15:심사자 16:이관승인자 17:사용자 18:서명자 19:과제담당자 20:과제관계자 21:과제담당자(이력) 22:작성자 "+
			"23:기록물관리자 24:주관자 25:이행자 26:참조자 27:참석자 28:업무담당자 99:기타"),
		text("행위자명", 40), text("행위자처리과명", 256), text("행위자처리과코드", 7), text("행위자직위직급명", 100), coded("업무종류코드", "0:해당없음 1:신규 2:삭제"),
	}
	relation = fields{coded("관계유형코드", "01:관련군 02:관련시리즈 03:관련단위과제 04:관련철 05:관련건"), number("관계일련번호", 5), text("관계대상ID", 35), text("관계설명", 200)}
	result   = slices.Concat(fileKey, fields{text(FileTitle, 100), retention, form, must(coded("반려여부", "1:인수 2:반려")), text("오류내용", 80)})
	reporter = fields{must(when("보고년도", 4)), must(text("보고기관코드", 7))}
)

// The tables of section 4.3.2, which a records system sends.
var (
	ProdMST  = &Table{Name: "PROD_MST", Label: "기록물철 생산내역", Code: "01", Role: Files, Fields: slices.Concat(fileHead, fields{text("담당자", 1000), text("요약정보", 4000)})}
	ProdTAKE = &Table{Name: "PROD_TAKE", Label: "기록물철 인수인계내역", Code: "02", Role: OfFile, Fields: handOver}
	ProdDTL  = &Table{Name: "PROD_DTL", Label: "기록물건 생산내역", Code: "03", Role: Records, Fields: slices.Concat(producedRecord, fields{
		must(text("제목", 500)), text("결재권자", 40), text("기안자", 1000), when("시행일자", 8), electronic, must(text(FileRef, 91)), flags(Special, 5), disclosure, flags("공개등급", 8), viewing,
	})}
	ProdDFILE = &Table{Name: "PROD_DFILE", Label: "문서데이터 목록", Code: "04", Role: OfRecord, Fields: slices.Concat(producedRecord, fields{
		coded("문서관계코드", relations), number("파일건수", 6), number(Size, 13),
	})}

	PlanREQ = &Table{Name: "TRANS_PLAN_REQ", Label: "기록물 이관승인요청", Fields: slices.Concat(fileHead, fields{
		number(Size, 13), must(coded("이관구분", transfers)), text("사유", 250), when("이관희망년도", 4), collection,
	}, renamed("변경전 ", fileKey))}

	// TransMST's head is missing from our text: the key is taken from its siblings, and the title to follow it.
	TransMST = &Table{Name: "TRANS_MST", Label: "기록물철 이관메타데이터", Code: "01", Role: Files, Gap: 7, Fields: slices.Concat(fileKey, fields{
		must(text(FileTitle, 500)), when(Opened, 8), when(Closed, 8), text("부가번호", 19), text("구 생산기관명", 100), text("구 분류번호", 5), coded("구 보존기간", periods),
		retention, text("보존기간책정사유", 200), coded("보존방법", "1:병행보존 2:매체보존 3:원본보존"), text("보존처리설명", 100), viewing,
		when(ChangedOn, 8), text(Reappraised, 500), text("훼손내용", 200), text(PackageName, 28),
	})}
	TransTAKE = &Table{Name: "TRANS_TAKE", Label: "기록물철 이관인수인계 메타데이터", Code: "02", Role: OfFile, Fields: handOver}
	TransDTL  = &Table{Name: "TRANS_DTL", Label: "기록물건 이관메타데이터", Code: "03", Role: Records, Fields: slices.Concat(recordKey, fields{
		must(text(FileRef, 91)), must(text(Title, 500)), text("부제목", 200), text("정정제목", 500), text("생산기술", 4000), text("정리기술", 100),
		coded("기타유형", "01:문서관리카드 02:메모보고 03:회의안건 04:지시사항 05:결재접수문서 06:도면류 07:사진·필름류 08:녹음·동영상류 09:카드류"), text("시청각기록물형태", 50),
		coded("매체포맷", "1:오디오 2:복합 3:이미지 4:문서 5:비디오 6:사진필름 7:카드 8:도면 9:기타"),
		coded("저장매체", "01:하드디스크 02:CD-R 03:DVD 04:아카이빙스토리지 05:DAT 06:JAZ드라이브 07:M/F 08:종이 09:비디오테이프 10:오디오테이프 11:ZIP드라이브 12:플로피디스크"),
		number(Size, 13), electronic, number(Count, 6), number("쪽수", 6), text("1차색인", 4000), text("2차색인", 4000), when("시행일자", 8), text("수발신자", 100), registration,
		flags(Special, 5), text("부가번호", 40), text("구 생산기관명", 100), text("구 문서번호", 30), coded("구 보존기간", periods),
		coded(Security, "01:일반 02:대외비 03:3급비밀 04:2급비밀 05:1급비밀"), text("보안분류사유", 200), viewing, disclosure, flags(Grounds, 8), text(Withheld, 100), when("공개일시", 14),
		text(Reclassified, 500), when(ChangedOn, 8), text(PackageName, 28),
	})}
	TransMPROD = &Table{Name: "TRANS_MPROD", Label: "기록물철 행위자 메타데이터", Code: "04", Role: OfFile, Fields: slices.Concat(fileKey, agent, fields{when("업무행위일시", 14)})}
	TransDPROD = &Table{Name: "TRANS_DPROD", Label: "기록물건 행위자 메타데이터", Code: "05", Role: OfRecord, Fields: slices.Concat(recordKey, agent, fields{
		text("요청상태값", 100), when("업무행위일시", 14), text("검토의견", 2000), when("의견일시", 14),
	})}
	TransMREF  = &Table{Name: "TRANS_MREF", Label: "기록물철 관계 메타데이터", Code: "06", Role: OfFile, Fields: slices.Concat(fileKey, relation)}
	TransDREF  = &Table{Name: "TRANS_DREF", Label: "기록물건 관계 메타데이터", Code: "07", Role: OfRecord, Fields: slices.Concat(recordKey, relation)}
	TransDFILE = &Table{Name: "TRANS_DFILE", Label: "문서 메타데이터", Code: "08", Role: OfRecord, Fields: slices.Concat(recordKey, fields{
		coded(DocumentKind, relations), number("문서유형별순번", 6), text("버전", 5), text("문서행위자", 40), text(DocumentName, 300), text("사본제목", 300), number(DocumentSize, 13), number("문서쪽수", 6),
		coded("문서포맷", "01:ASCII 02:AVI 03:HTML 04:XML 05:PDF 06:JPEG 07:RA 08:TIF(single) 09:TIF(multi) 10:TXT 11:HWP 12:GUL 13:XLS 14:DOC 15:PPT 16:NEO"),
	})}

	unitREQ = &Table{Name: "UNITBS_REQ", Label: "단위과제 보존기간 조정요청", Code: "01", Fields: fields{
		must(when("신청일자", 8)), must(coded("신청구분", "01:신규 02:변경")), when("단위과제생산년도", 4), section, text("기능유형", 10), text("기능별단계", 9), must(text("기능분류코드", 35)),
		text("기능분류명", 200), text("상위기능분류코드", 35), text("기능분류체계", 1000), text("목적별단계", 9), text("목적분류코드", 35), text("목적분류명", 200), text("상위목적분류코드", 35),
		text("목적분류체계", 1000), when("보존기간생성일자", 8), when("보존기간폐지일자", 8), when("보존기간책정일자", 8), coded("처리과보존기간코드", periods), text("처리과책정사유", 200),
		coded("기록관보존기간코드", periods), text("기록관책정사유", 200), text("법적근거", 200), text("단위과제설명", 600),
	}}

	supTables = []*Table{
		{Name: "SUP_MNG", Label: "기록관 설치 운영현황", Code: "01", Fields: slices.Concat(reporter, fields{
			text("기록관제품명", 120), text("설치부서명", 30), when("설치일자", 8), text("인력배치현황", 3), coded("직제규정반영유무", yesNo), coded("운영규정제정유무", yesNo), text("보존서고면적", 6),
		})},
		{Name: "SUP_MP", Label: "인력 배치현황", Code: "02", Fields: slices.Concat(reporter, fields{text("성명", 20), text("직급명", 30), text("업무분장", 50), text("전화번호", 30), text("이메일", 100)})},
		{Name: "SUP_EQP", Label: "서고장비현황", Code: "03", Fields: slices.Concat(reporter, fields{
			coded("기록관리기관구분", "01:영구기록물관리기관 02:특수기록관 03:기록관"), coded("보존서고구분", "01:고정식종이기록물 02:고정식전자기록물 03:이동식종이기록물 04:이동식전자기록물"),
			coded("서고위치", "01:지상형 02:지하형"), text("총서가길이", 10), text("기록물점유길이", 10),
			coded("보존장비분류", "01:공기조화장비 02:온도습도계 03:소화기 04:보안장치 05:전산장비 06:M/F장비 07:기타설비"), text("보존장비형태", 50), text("보존장비제품명", 40), number("수량", 6), when("도입일자", 8),
		})},
		{Name: "SUP_PSYS", Label: "생산시스템 현황", Code: "04", Fields: fields{
			reporter[0], coded("생산시스템구분", "01:전자문서시스템 02:업무관리시스템 03:행정정보시스템 04:통합시스템"), reporter[1], coded("시스템세부구분", "01:S/W 02:H/W"), when("보고일자", 8),
		}},
		{Name: "SUP_ITMM", Label: "기록관 정보시스템 현황", Code: "05", Fields: slices.Concat(reporter, fields{text("전산장비명", 50), text("전산제품명", 50), number("수량", 6), when("도입일자", 8)})},
		{Name: "SUP_SLNK", Label: "시스템 연동현황", Code: "07", Fields: slices.Concat(reporter, fields{text("연동시스템", 100), when("보고일자", 8), coded("연동여부", "1:연동 2:미연동")})},
	}
)

// The tables of section 4.3.3 that need a decision. Acknowledgements are made by acknowledging.
var (
	ProdRESULT = &Table{Name: "PROD_RESULT", Label: "생산현황 인수결과", Fields: result}
	TransPLAN  = &Table{Name: "TRANS_PLAN", Label: "이관일정 및 대상목록", Fields: slices.Concat(fields{collection}, fileHead, fields{
		text("단위과제카드ID", 35), disclosure, must(when("이관시작일자", 8)), must(when("이관종료일자", 8)),
	})}
	PlanRESULT = &Table{Name: "TRANS_PLAN_RESULT", Token: "TRANS_RESULT", Label: "이관대상 승인", Fields: slices.Concat(fileKey, fields{
		coded("이관구분", transfers), text("사유", 255), when("이관희망년도", 4),
		must(coded("확정이관구분", transfers)), text("확정사유", 255), when("확정이관승인년도", 4), text("확정승인자", 20), when("확정승인일자", 8),
	})}
	TransRESULT = &Table{Name: "TRANS_RESULT", Label: "기록물 인수결과", Fields: result}
	unitRESULT  = &Table{Name: "UNITBS_RESULT", Label: "단위과제 보존기간 조정결과", Fields: fields{
		must(when("결과통보일자", 8)), must(text("기능분류코드", 35)), must(coded("결과구분", "01:조정 02:미조정")), coded("조정보존기간코드", periods), when("보존기간승인일자", 8), text("조정검토사유", 200),
	}}
)
