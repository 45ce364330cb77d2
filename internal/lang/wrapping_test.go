package lang_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"archivefs/internal/lang"
)

func TestAnErrorKeepsItsEnglishAndItsCause(t *testing.T) {
	err := fmt.Errorf("a.neo: %w", lang.Errorf("writing %s: %w", "100%w", fs.ErrPermission))
	if err.Error() != "a.neo: writing 100%w: permission denied" || !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %q", err)
	}
	got := lang.Korean.Error(err)
	if got != "a.neo: 100%w에 쓰는 중: 권한이 없습니다" {
		t.Errorf("got %q", got)
	}
}

// Package message reads formats with a parser of its own.
func TestEveryEntryTakesTheArgumentsOfItsEnglish(t *testing.T) {
	for _, entry := range entries(t) {
		var args []any
		for _, blank := range blanks(entry.English) {
			args = append(args, sampleFor(blank))
		}
		if len(args) == 0 || strings.HasPrefix(entry.File, "help-") {
			continue
		}
		for _, l := range []lang.Language{lang.English, lang.Korean} {
			text := l.Sprintf(entry.English, args...)
			if strings.Contains(text, "%!") {
				t.Errorf("%q gives %q", entry.English, text)
			}
		}
	}
}

func sampleFor(blank string) any {
	switch blank[len(blank)-1] {
	case 's':
		return errors.New("text")
	case 'f':
		return 1.5
	case 't':
		return true
	}
	return 1
}
