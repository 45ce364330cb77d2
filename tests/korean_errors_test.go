package tests

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// mistakes are what archivists get wrong, each with a piece of what they must be told in Korean.
// In a command, PACK, KEY and WHY stand for the usual flags, and URL for a server that has nothing.
var mistakes = []struct{ command, korean string }{
	// Stores and paths.
	{"status --store nowhere", "저장소가 아닙니다"},
	{"status --store newer", "더 새로운 버전을 설치하십시오"},
	{"init --store keys", "빈 폴더를 지정하십시오"},
	{"status --index store/index", "저장소 밖에 있어야 합니다"},
	{"replicate store/replica", "저장소와 떨어진 폴더"},
	{"replicate --retire gone", "그런 복제본이 등록되어 있지 않습니다"},
	{"status --store s3://records/a", "엔드포인트가 필요합니다"},
	{"status --store s3://records/a?endpoint=URL&zone=a", "버킷의 옵션이 아닙니다"},
	{"status --store s3://records/a?endpoint=URL", "버킷이 없습니다"},
	{"ingest closed.zip --clamd no.sock", "바이러스 검사기에 연결할 수 없습니다"},
	{"repair --from keys", "저장소가 아닙니다"},
	{"audit --report a.pdf", "끝나야 합니다"},
	{"parity --percent 500", "퍼센트까지여야 합니다"},

	// Keys and trust.
	{"trust add a.txt", "신뢰 목록에 쓸 수 없습니다"},
	{"trust add keys/signer.key", "만 든 파일을 지정하십시오"},
	{"trust remove 0123456789abcdef", "일치하는 항목이 0개입니다"},
	{"seal --key a.txt --cert keys/signer.pem", "개인키가 아닙니다"},
	{"seal --key keys/lock.key --cert keys/signer.pem", "짝이 맞는 키와 인증서"},
	{"seal --key locked.p12 --key-password-file a.txt", "비밀번호가 맞지 않습니다"},
	{"seal --key expired.key --cert expired.pem", "에 만료되었습니다"},
	{"seal KEY --tsa URL", "시점확인 기관의 응답"},
	{"seal prove CLOSED", "봉인되지 않았습니다"},

	// Making packages.
	{"PACK a.txt", "제목이 없습니다"},
	{"PACK --title 지침 b.txt", "파일이나 폴더가 없습니다"},
	{"PACK --title 지침 keys", "그 안의 파일을 지정하십시오"},
	{"PACK --title 지침 a.txt --out closed.zip", "덮어쓰지 않았으니"},
	{"PACK --title 지침 a.txt --date 2012-02-30", "존재하지 않는 날짜"},
	{"PACK --title 지침 a.txt --date 2912-03-05", "아직 오지 않은 날짜"},
	{"PACK --title 지침 a.txt --retention 오래", "보존기간이 아닙니다"},
	{"PACK --title 지침 a.txt --disclosure 비공게", "가운데 하나가 아닙니다"},
	{"PACK --title 지침 a.txt --set Colour=1", "올 수 없는 요소입니다"},
	{"PACK --title 지침 a.txt --encrypt-for keys/signer.pem", "AIP 포맷에서만 문서를 암호화할 수 있습니다"},
	{"PACK --meta tab.yaml", "3행: 탭으로 들여 썼습니다"},
	{"PACK --meta level.yaml", "level.yaml, 2행: \"상자\": 건(record)도 철(file)도 아닙니다"},
	{"PACK --batch heading.csv", "C열 \"보존기관간\"(가장 비슷한 이름: 보존기간)"},
	{"pack --format neo3 KEY --batch partly.csv --dry-run", "2행: 기록물에 문서가 없습니다"},
	{"PACK --batch cell.csv", "2행, C열(생산기관): #N/A: 값이 아니라"},
	{"PACK --batch cell.csv --sheet 목록", "고를 시트가 없습니다"},
	{"PACK --batch a.xlsx", "통합 문서로 읽을 수 없습니다"},
	{"revise CLOSED KEY --out next.zip", "바꿀 내용이 없습니다"},
	{"convert CLOSED KEY --out next.zip", "변환은 NEO2만"},

	// Handing out.
	{"show R9", "그런 패키지가 없습니다"},
	{"extract CLOSED out --public", "비공개이거나 비밀이거나"},
	{"extract CLOSED extracted", "빈 폴더나 새 폴더를 지정하십시오"},
	{"extract CLOSED store/out", "저장소 밖의 위치를 지정하십시오"},
	{"extract CLOSED out --document b.txt", "그런 문서가 없습니다"},
	{"dip open a.dip out --password-file a.xml", "비밀번호나 키가 맞지 않습니다"},
	{"ead --agency 없는기관", "기관의 이름이나 코드를 확인하십시오"},
	{"ead --check a.xml", "검색도구가 아닙니다"},
	{"holdings --by colour", "집계 기준이 아닙니다"},

	// Decisions.
	{"decide CLOSED WHY --disclosure 반공개", "가운데 하나여야 합니다"},
	{"decide CLOSED WHY --security 극비", "보안분류 \"극비\": 쓸 수 없는 값입니다"},
	{"decide CLOSED WHY --retention 2030-01-01", "AIP뿐입니다"},
	{"decide CLOSED WHY --destroy", "폐기 승인은 허용되지 않습니다. 이유: 영구 보존 대상입니다"},
	{"decide --batch decisions.csv WHY", "decisions.csv, 2행: 결정 \"소각\""},
	{"hold --release CLOSED WHY", "폐기 금지 상태가 아닙니다"},
	{"withdraw HELD WHY --yes", "철회는 허용되지 않습니다. 이유: 폐기 금지 상태입니다"},
	{"withdraw CLOSED WHY --revision 3 --yes", "3판의 철회는"},
	{"dispose CLOSED", "폐기는 허용되지 않습니다"},
	{"terms transfer-after=999", "까지의 숫자여야 합니다"},

	// Transfers.
	{"exchange prepare --out batch", "이관은 기록물철 단위로"},
	{"exchange write cell.csv --out batch", "어느 목록인지 알 수 없습니다"},
	{"exchange check incoming", "항목 수가 2개입니다"},
}

// mistakenFiles are those that the mistakes are made with.
var mistakenFiles = []struct{ name, text string }{
	{"a.txt", "지침\n"},
	{"a.xml", "<html/>"},
	{"a.xlsx", "PK\x03\x04"},
	{"tab.yaml", "title: 지침\ndocuments:\n\t- a.txt\n"},
	{"level.yaml", "title: 지침\nlevel: 상자\n"},
	{"heading.csv", "제목,문서,보존기관간\n지침,a.txt,10년\n"},
	{"cell.csv", "제목,문서,생산기관\n지침,a.txt,#N/A\n"},
	{"partly.csv", "제목,생산기관\n지침,견본\n규정,#N/A\n"},
	{"decisions.csv", "id,decision\nR1,소각\n"},
	{"newer/store.json", `{"format": 99, "id": "24b01a60-5bc6-4a64-ab82-cbd152b0341b"}`},
	{"incoming/1234567_TRANS_MST_20200101000000.txt", "1\x002\r\n"},
	{"incoming/1234567_TRANS_END_20200101000000.inf", ""},
}

// desk is a folder with a store, keys and files, in which commands are typed.
type desk struct {
	*site
	dir       string
	shorthand *strings.Replacer
}

func newDesk(t *testing.T) *desk {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "<Error><Code>NoSuchBucket</Code></Error>", http.StatusNotFound)
	}))
	t.Cleanup(server.Close)
	const key = "--key keys/signer.key --cert keys/signer.pem"
	d := &desk{site: siteOf(t, "store"), dir: t.TempDir()}
	d.shorthand = strings.NewReplacer("PACK", "pack --format neo3 --out new "+key, "KEY", key, "WHY", "--by 심의회 --reason 평가",
		"URL", server.URL, "CLOSED", "1234567_F1_R1", "HELD", "1234567_F1_R2")
	for _, f := range mistakenFiles {
		path := filepath.Join(d.dir, f.name)
		testenv.Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
		testenv.WriteFile(t, path, []byte(f.text))
	}
	locked, err := pkcs12.Modern.Encode(fixture.Root().Key, fixture.Root().Certificate, nil, "right")
	testenv.Check(t, err)
	testenv.WriteFile(t, filepath.Join(d.dir, "locked.p12"), locked)
	testenv.WriteFile(t, filepath.Join(d.dir, "expired.key"), fixture.Signer().KeyPEM())
	testenv.WriteFile(t, filepath.Join(d.dir, "expired.pem"), fixture.Signer().PEM())
	const packing = "PACK a.txt --title 지침 --agency-code 1234567 --file-id F1 --date 2020-01-01 --retention 영구 --disclosure 비공개(5호)"
	for _, command := range []string{
		"keygen keys", "init", "trust add keys/root.pem",
		packing + " --id R1 --out closed.zip", packing + " --id R2 --out held.zip", "ingest closed.zip held.zip", "hold HELD WHY",
		"extract CLOSED extracted", "dip issue CLOSED KEY --password-file a.txt --out a.dip",
	} {
		status, said := d.typed(command)
		if status != 0 {
			t.Fatalf("%s: %s", command, said)
		}
	}
	return d
}

// typed runs a command, and returns its exit status and all that it has printed.
func (d *desk) typed(command string) (status int, said string) {
	cmd := d.command("archivectl", strings.Fields(d.shorthand.Replace(command))...)
	cmd.Dir = d.dir
	cmd.Env = append(cmd.Env, "ARCHIVEFS_LANG=", "AWS_ENDPOINT_URL=", "AWS_ENDPOINT_URL_S3=", "AWS_ACCESS_KEY_ID=a", "AWS_SECRET_ACCESS_KEY=b")
	var out bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &out
	_ = cmd.Run() // the status is -1 if it did not start
	return cmd.ProcessState.ExitCode(), out.String()
}

var (
	// englishWords matches three in a row.
	englishWords = regexp.MustCompile(`\b[A-Za-z][a-z]* [a-z]+ [a-z]+\b`)
	// meantInEnglish matches a command to type, and the technical detail that three of the statements have.
	meantInEnglish = regexp.MustCompile(`archivectl [ -~]*|dial unix|zip: not a valid zip file|\n +the row has 2 fields.*`)
)

func TestCommonMistakesAreExplainedInKorean(t *testing.T) {
	d := newDesk(t)
	for _, m := range mistakes {
		status, english := d.typed(m.command)
		koreanStatus, korean := d.typed(m.command + " --lang ko")
		if status <= 0 || koreanStatus != status {
			t.Errorf("%s: the status is %d in English, and %d in Korean\n%s", m.command, status, koreanStatus, english)
		}
		if !strings.Contains(korean, m.korean) {
			t.Errorf("%s: want %q in\n%s", m.command, m.korean, korean)
		}
		left := englishWords.FindString(meantInEnglish.ReplaceAllString(korean, ""))
		if left != "" || strings.Contains(english+korean, "%!") {
			t.Errorf("%s: %q is left in English, or a blank is not filled\n%s%s", m.command, left, english, korean)
		}
	}
}
