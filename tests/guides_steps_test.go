package tests

// guideStep says what one sh block of a guide must do, in either language.
type guideStep struct {
	// status is the block's exit status. A block that is to fail has one command.
	status int
	// check runs after the block, in the same shell. It may use guideHelpers.
	check string
}

// guideHelpers are shell functions for the checks. JSON is the same in every language.
const guideHelpers = `
printed() { grep -qE -- "$1" ~/.printed || { echo "it did not print: $1" >&2; false; }; }
json() { says "$1" archivectl --json "${@:2}" || { echo "${*:2} lacks: $1" >&2; false; }; }
lacks() { if grep -rE -- "$@"; then false; fi; }
lines() { test "$("${@:2}" | wc -l)" = "$1"; }
# holds STORE succeeds if the store has a package file with the document that the appraisal destroys.
holds() { grep -rqa '주차장은 9시에' "$1/objects"; }
`

// opening is the block with which a guide takes up the practice store in a new terminal.
var opening = guideStep{check: `json '"status":"ok"' status`}

// guides are in the order in which a reader follows them.
var guides = []struct {
	name  string
	steps []guideStep
}{
	{"setup.md", []guideStep{
		{check: `test -f root.pem -a -f packages/plan.neo`},
		{check: `json '"format":1' status`},
		{check: `json 'Sample Root' trust list`},
		{check: `json 'TRIAL root' trust list`},
		{check: `json '"kind":"custodian"' trust list; json '"agency":"9990001"' trust list; json '"format":2' status`},
		{check: `json '"packages":5,"objects":6' status`},
		{check: `printed 'trust remove'`},
	}},
	{"transfer.md", []guideStep{
		opening,
		{check: `ls incoming/*_TRANS_END_*.inf; lines 2 ls incoming/neo`},
		{check: `json '"packages":5,' status`},
		{check: `grep '예산 편성' files.csv`},
		{check: `ls outgoing/*_TRANS_RESULT_END_*.inf; json '"revision":2' ls --agency 9990003`},
		{check: `printed '2016년도 예산편성 지침'; printed '_TRANS_DTL_'; printed '견본기록관'`},
		{check: `printed '예산 편성.*1:인수'`},
	}},
	{"pack.md", []guideStep{
		opening,
		{check: `grep -qa xl/workbook.xml list.xlsx`},
		{check: `lines 5 cat list.csv`},
		{check: `printed '청소 용역 계약'; test ! -e packed`},
		{check: `lines 4 archivectl --json ls --file F-2 --agency 9990003; json 'R-11.*"open":false' ls; holds store`},
	}},
	{"search.md", []guideStep{
		opening,
		{check: `printed '_R-1 .*청사 보수 계획'; lacks '_R-[34]' ~/.printed`},
		{check: `printed '_R-12'; lacks '_R-11' ~/.printed; grep '민원 처리 결과' found.csv`},
		{check: `printed '9990003_F-1_R-1 .*«시설비»'`},
		{check: `printed '견적.csv'`},
		{check: `mountpoint records; test -s records/by-year/2015/'청사 보수 회의'/summary.html`},
		{check: `lines 0 ls records`},
	}},
	{"request.md", []guideStep{
		opening,
		{check: `printed '공개'`},
		{check: `grep '청사 지붕을' reply/originals/*; lines 1 find reply -type f`},
		{status: 1, check: `test ! -e reply-2`},
		{check: `cmp 민원.txt work/originals/민원.txt`},
		{check: `json '"revision":2' search 민원`},
		{check: `cmp 민원-공개용.txt opened/민원-공개용.txt; lines 2 ls opened; lacks 홍길동 opened`},
		{check: `printed '홍길동.*정보공개 청구'`},
	}},
	{"backup.md", []guideStep{
		opening,
		{check: `ls store/parity/*/*.par`},
		{check: `diff <(archivectl ls --csv | cut -d, -f1,2) <(archivectl --store replica ls --csv | cut -d, -f1,2); holds replica`},
		{check: `grep 9990003_F-2_R-11 audit.txt`},
		{check: `test ! -s ~/.printed; diff -r store/objects backup/objects; holds backup`},
		{check: `grep "\"hash\":\"$head\"" store/log/*; diff -r store/objects restored/objects`},
		{check: `archivectl --store restored audit --head "$head"`},
	}},
	{"damage.md", []guideStep{
		opening,
		{check: `lines 1 find drill -name contract.aip -size 100c; lines 0 find store -name contract.aip -size 100c`},
		{status: 1, check: `printed '계약서.txt'; grep '청사 보수 계약' damage.html`},
		{check: `printed '청사 보수 계약'; lacks '_R-1' ~/.printed`},
		{check: `cmp packages/contract.aip drill/objects/*/*/*/v1/content/package/contract.aip; lines 1 find drill/quarantine -type f -size 100c`},
		{check: `json '"status":"ok"' status; json '"type":"recovery"' log; test -s repaired.html`},
		{check: `test ! -e drill; archivectl audit --quiet`},
	}},
	{"appraisal.md", []guideStep{
		opening,
		{check: `json '_R-14.*"held":true' ls`},
		{check: `lines 3 cat worksheet.csv; grep _R-12 worksheet.csv; grep _R-13 worksheet.csv; lacks '^999' ~/.printed`},
		{check: `for heading in $(head -n 1 decided.csv | tr , ' '); do head -n 1 worksheet.csv | grep -w "$heading"; done`},
		{check: `json '_R-13.*"retention":"30년"' ls`},
		{check: `holds store; lacks '_R-1[34]' ~/.printed`},
		{check: `if holds store; then false; fi; says '주차장 이용 안내' openssl cms -verify -inform DER -in 폐기확인서.html.p7s -CAfile keys/root.pem -purpose any`},
		{check: `for copy in replica backup; do if holds $copy; then false; fi; archivectl --store $copy audit --read-only; done`},
		{check: `printed '청사 보수 계약'; json '청사 보수 계약' ls --public; archivectl audit --quiet`},
	}},
}
