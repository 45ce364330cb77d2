package webpage_test

import (
	"strings"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
	"archivefs/internal/webpage"
)

func TestTheSharedFunctions(t *testing.T) {
	data := struct {
		Text       string
		Time, None time.Time
		Finding    record.Finding
	}{
		Text: `<q>&"`, Time: time.Date(2020, 1, 1, 15, 0, 0, 0, time.UTC),
		Finding: record.Finding{Code: record.Missing, Message: "<q> is missing."},
	}
	for markup, want := range map[string]string{
		`{{label "Documents"}}`:           `문서 <span class="en" lang="en">Documents</span>`,
		`{{korean "Documents"}}`:          `문서`,
		`{{korean "revision %d" 1234}}`:   `1234판`,
		`{{word "damaged"}}`:              `훼손 <span class="en" lang="en">damaged</span>`,
		`{{word .Text}}`:                  `&lt;q&gt;&amp;&#34;`,
		`{{pair "가" .Text}}`:              `가 <span class="en" lang="en">&lt;q&gt;&amp;&#34;</span>`,
		`{{phrase "proven by %s" .Text}}`: `시점확인됨: &lt;q&gt;&amp;&#34; <span class="en" lang="en">proven by &lt;q&gt;&amp;&#34;</span>`,
		`{{time .Time}}|{{time .None}}`:   `2020-01-02 00:00|`,
		`{{count 1234}} {{size 1536}}`:    `1,234 1.5 KiB`,
		`{{template "finding" .Finding}}`: "<li><b>저장된 파일이 유실되었습니다.</b> &#39;archivectl repair --from REPLICA&#39;로 복구하거나, 패키지를 다시 입수하십시오.\n" +
			`<div class="dim" lang="en">[missing] &lt;q&gt; is missing.</div></li>`,
	} {
		var got strings.Builder
		testenv.Check(t, webpage.Template(markup, nil)().Execute(&got, data))
		if got.String() != want {
			t.Errorf("%s: got %s, want %s", markup, &got, want)
		}
	}
}
