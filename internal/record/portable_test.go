package record_test

import (
	"strings"
	"testing"

	"archivefs/internal/record"
)

func TestPortablePaths(t *testing.T) {
	long := strings.Repeat("a", 251)
	cases := [][2]string{
		{"회의 10:00.neo", "회의 10_00.neo"}, {`<>"\|?*` + "\n", "________"}, {"end. ", "end__"}, {"...", "___"},
		{"nul.txt", "_nul.txt"}, {"COM1/aux", "_COM1/_aux"}, {"null.txt", "null.txt"}, {" .first", " .first"},
		{"a:b", "a_b (3)"}, {"a_b", "a_b"}, {"a_b (2)", "a_b (2)"},
		{"Dir/x", "Dir/x"}, {"dir/x", "dir (2)/x"}, {"dir/X", "dir (2)/X (2)"}, {"DIR", "DIR (3)"},
		{"\u1100\u1161", "\u1100\u1161"}, {"가", "가 (2)"},
		{long + ".hwp", long + ".hwp"}, {long + ".HWP", long[:247] + " (2).HWP"}, {"con." + long, "_con." + long[:250]},
	}
	var paths []string
	for _, c := range cases {
		paths = append(paths, c[0])
	}
	for i, got := range record.PortablePaths(paths) {
		if got != cases[i][1] {
			t.Errorf("%q became %q, want %q", paths[i], got, cases[i][1])
		}
	}
}
