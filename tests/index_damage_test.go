package tests

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"archivefs/internal/index"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func (s *site) indexTables() []string {
	tables, _ := filepath.Glob(filepath.Join(s.index, "*", "db-*", "*.sst"))
	return tables
}

// longTitle has enough suffixes to put the packages' rows and the index's cursor in different blocks.
// An index that has lost its cursor replays the log, which would hide the loss of the rows.
func longTitle(seed int) string {
	return fmt.Sprintf("회의록 %x", fixture.Random(uint64(seed), 100))
}

func TestIndexDamageUnderAPublicMount(t *testing.T) {
	const records = 8
	var first, closing [][]byte
	for i := range records {
		open := &fixture.NEO2{ID: fmt.Sprint("R-", i), Title: longTitle(i)}
		first = append(first, open.Bytes())
		if i%2 == 1 {
			closed := &fixture.NEO2{ID: open.ID, Title: longTitle(records + i), Revises: open, Edit: fixture.Replace(">공개<", ">비공개<")}
			closing = append(closing, closed.Bytes())
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, damaged := range []string{"open rows", "closed rows"} {
		t.Run(damaged, func(t *testing.T) {
			s := newSite(t)
			s.ctl(0, append([]string{"ingest"}, archivetest.Files(t, first...)...)...)
			s.ctl(0, "ls")
			older := s.indexTables()
			closed := s.ctl(0, append([]string{"ingest"}, archivetest.Files(t, closing...)...)...)
			s.ctl(0, "ls")
			tables := s.indexTables()
			target := tables[len(tables)-1]
			if damaged == "open rows" {
				target = older[len(older)-1]
			}
			d := s.mount("--public")
			d.expected = append(d.expected, index.ErrDamaged.Error())
			_, err := os.ReadDir(s.mnt)
			testenv.Check(t, err)

			// Real rot leaves the time as it was.
			info, err := os.Stat(target)
			testenv.Check(t, err)
			testenv.FlipBit(t, target, random.Int64N(1000), random.IntN(8))
			testenv.Check(t, os.Chtimes(target, info.ModTime(), info.ModTime()))

			for _, l := range closed {
				if _, err := os.Stat(s.folder(l.ID)); !os.IsNotExist(err) {
					t.Errorf("the closed record %s is there (%v)", l.ID, err)
				}
			}
			for _, folder := range []string{"search/회의록", "packages"} {
				entries, err := os.ReadDir(filepath.Join(s.mnt, folder))
				if err != nil || len(entries) != records-len(closed) {
					t.Errorf("%s has %v (%v)", folder, entries, err)
				}
			}
			if strings.Count(d.warnings(), index.ErrDamaged.Error()) != 1 {
				t.Errorf("archivefs said: %s", d.warnings())
			}
		})
	}
}
