package main

import (
	"testing"
	"time"

	"archivefs/internal/lang"
)

func TestTheTimeLeftIsLabelled(t *testing.T) {
	for _, c := range []struct {
		done            int64
		spent           time.Duration
		english, korean string
	}{
		{10, time.Second / 2, "auditing", "점검 중"},
		{0, time.Minute, "auditing", "점검 중"},
		{120, time.Minute, "auditing", "점검 중"},
		{50, 10 * time.Second, "auditing, 11 s left", "점검 중, 11초 남음"},
		{25, time.Minute, "auditing, 3 min left", "점검 중, 3분 남음"},
		{10, 10 * time.Minute, "auditing, 1 h 30 min left", "점검 중, 1시간 30분 남음"},
	} {
		got := describeProgress("auditing", c.done, 100, c.spent)
		if got.String() != c.english || got.In(lang.Korean) != c.korean {
			t.Errorf("%d%% in %s: %s, %s", c.done, c.spent, got, got.In(lang.Korean))
		}
	}
}
