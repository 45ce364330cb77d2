package index

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/dgraph-io/badger/v4/fb"
	"github.com/dgraph-io/badger/v4/table"

	"archivefs/internal/disk"
	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

const (
	samplePackages = 120
	// paddingSize is the size of each admission that makes an index large. No query reads one.
	paddingSize = 256 << 10
)

// sample is an index in which each package has an open row in one table, and a closed row in a newer one.
type sample struct {
	*Index
	t        testing.TB
	random   *rand.Rand
	warnings []error
	queries  []query
}

// query is one use of the index, with the answer that it gave before any damage.
type query struct {
	name string
	ask  func(*Catalogue) string
	want string
}

// span is a run of bytes in a table.
type span struct {
	path         string
	offset, size int64
}

func sampleID(number int) string { return fmt.Sprintf("N-%06d", number) }

// newSample logs and indexes the two revisions of each package. Between them it runs the given steps.
// Its next turn is read-only, so that no compaction can consume a table unless a test asks for one.
func newSample(t testing.TB, packages int, between ...func(*sample)) *sample {
	t.Helper()
	st, _, err := store.Init(disk.Dir(filepath.Join(t.TempDir(), "store")), time.Now)
	testenv.Check(t, err)
	s := &sample{t: t, random: rand.New(rand.NewPCG(1, 2))}
	s.Index = New(st, t.TempDir(), nil, func(warning error) { s.warnings = append(s.warnings, warning) })
	t.Cleanup(s.Close)
	s.ingest(packages, 1, "공개")
	for _, step := range between {
		step(s)
	}
	s.ingest(packages, 2, "비공개")
	s.writing = false
	return s
}

// ingest logs and indexes a revision of each package, and ends the turn.
func (s *sample) ingest(packages, revision int, disclosure string) {
	s.t.Helper()
	var events []store.Event
	for number := range packages {
		events = append(events, ingestion(sampleID(number), revision, disclosure))
	}
	testenv.Check(s.t, s.store.Update(func(tx *store.Tx) error {
		_, err := tx.Append(events...)
		return err
	}))
	s.catchUp()
	s.Close()
}

func ingestion(id string, revision int, disclosure string) store.Event {
	key := record.Sum(fmt.Append(nil, id, revision))
	card := &record.Card{}
	card.Title = fmt.Sprint("회의록", id, "판", revision)
	card.Disclosure = disclosure
	summary := &store.ObjectSummary{Inventory: key, Admission: key, Digest: key, Title: card.Title, Lineage: make([]string, revision), Carried: 1}
	return store.Event{Type: store.TypeIngestion, Outcome: store.Success, ID: id, Object: key, ObjectSummary: summary, Card: card}
}

func (s *sample) catchUp() {
	s.t.Helper()
	testenv.Check(s.t, s.Use(func(*Catalogue) error { return nil }))
}

func (s *sample) answer(q query) (got string) {
	s.t.Helper()
	testenv.Check(s.t, s.Use(func(c *Catalogue) error {
		got = q.ask(c)
		return nil
	}))
	return got
}

func (s *sample) addQuery(name string, ask func(*Catalogue) string) {
	s.t.Helper()
	q := query{name: name, ask: ask}
	q.want = s.answer(q)
	s.queries = append(s.queries, q)
}

// addQueries notes the answers to look-ups, listings and searches. Each is a use of its own, so that none is saved by another's reads.
func (s *sample) addQueries() {
	for number := 0; number <= samplePackages; number += 10 {
		id := sampleID(number)
		s.addQuery("look-up of "+id, func(c *Catalogue) string { return fmt.Sprint(c.Package(id)) })
		s.addQuery("listing after "+id, func(c *Catalogue) string { return fmt.Sprint(c.IDs("", id, 10)) })
		s.addQuery("search for "+id, func(c *Catalogue) string { return fmt.Sprint(c.Candidates([]string{id[2:7]})) })
	}
	s.addQuery("search for all", func(c *Catalogue) string { return fmt.Sprint(c.Candidates([]string{"판2"})) })
	s.addQuery("audit queue", func(c *Catalogue) string { return fmt.Sprint(c.LongestUnchecked(store.Full, "", 50)) })
}

// pad takes the index over 16 MiB, with cached admissions.
func (s *sample) pad() {
	s.t.Helper()
	source := rand.NewChaCha8([32]byte{})
	testenv.Check(s.t, s.Use(func(c *Catalogue) error {
		for range 70 {
			admission := make([]byte, paddingSize)
			_, _ = source.Read(admission)
			c.CacheAdmission(admission)
		}
		return nil
	}))
	s.compact()
}

// compact moves the tables of level 0 down, and ends the turn.
func (s *sample) compact() {
	s.t.Helper()
	s.crowd()
	s.catchUp()
	s.Close()
}

// withDatabase runs work on the open database, whose turn cannot end meanwhile.
func (s *sample) withDatabase(work func()) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	testenv.Check(s.t, s.open(openToRead))
	work()
	s.used = time.Now()
}

// blocksOf returns the places of a table's blocks.
func (s *sample) blocksOf(id uint64) (blocks []span) {
	s.t.Helper()
	verifier := tableVerifier{dir: s.db.path()}
	testenv.Check(s.t, verifier.verify(id, func(index *fb.TableIndex) []int {
		var place fb.BlockOffset
		for number := range index.OffsetsLength() {
			index.Offsets(&place, number)
			blocks = append(blocks, span{table.NewFilename(id, verifier.dir), int64(place.Offset()), int64(place.Len())})
		}
		return nil
	}))
	return blocks
}

func (s *sample) blocks() (blocks []span) {
	s.t.Helper()
	s.withDatabase(func() {
		for _, t := range listTables(s.db.DB) {
			blocks = append(blocks, s.blocksOf(t.id)...)
		}
	})
	return blocks
}

// flip flips one bit of a span, and returns a function that flips it back. Like real rot, it leaves the file's time alone.
func (s *sample) flip(in span) (undo func()) {
	s.t.Helper()
	info, err := os.Stat(in.path)
	testenv.Check(s.t, err)
	offset := in.offset + s.random.Int64N(in.size)
	bit := s.random.IntN(8)
	toggle := func() {
		testenv.FlipBit(s.t, in.path, offset, bit)
		testenv.Check(s.t, os.Chtimes(in.path, info.ModTime(), info.ModTime()))
	}
	toggle()
	return toggle
}

// countRefusals runs each query without a rebuild. Each must give the right answer or report damage.
func (s *sample) countRefusals(where span) (refusals int) {
	s.t.Helper()
	for _, q := range s.queries {
		var got string
		err := s.run(0, func(c *Catalogue) error {
			got = q.ask(c)
			return nil
		})
		switch {
		case damageIn(err) != nil:
			refusals++
		case err != nil:
			s.t.Errorf("%s at %d: the %s failed, and not as damage: %v", filepath.Base(where.path), where.offset, q.name, err)
		case got != q.want:
			s.t.Errorf("%s at %d: the %s gave a wrong answer: %.80s", filepath.Base(where.path), where.offset, q.name, got)
		}
	}
	return refusals
}

// wantRebuilt checks that every query has the right answer, and that there was one warning of damage.
func (s *sample) wantRebuilt() {
	s.t.Helper()
	for _, q := range s.queries {
		got := s.answer(q)
		if got != q.want {
			s.t.Errorf("the %s gave a wrong answer: %.80s", q.name, got)
		}
	}
	if len(s.warnings) != 1 || !errors.Is(s.warnings[0], ErrDamaged) {
		s.t.Errorf("the warnings are %v", s.warnings)
	}
}

// newestRows returns the first half of the block that has the closed row of a package that is looked up.
func (s *sample) newestRows() span {
	s.t.Helper()
	var newest uint64
	for _, t := range listTables(s.db.DB) {
		newest = max(newest, t.id)
	}
	reads := readSet{keys: []string{packagePrefix + sampleID(samplePackages/2)}}
	var number int
	testenv.Check(s.t, s.db.tables.verifier.verify(newest, func(index *fb.TableIndex) []int {
		number = reads.blocks(index)[0]
		return nil
	}))
	block := s.blocksOf(newest)[number]
	block.size /= 2
	return block
}

// flipLastTable damages the second block of the last table: the newest of the lowest level.
// It spares the block's trailer, since a bad count of entries makes a compaction panic.
func (s *sample) flipLastTable() {
	s.t.Helper()
	tables := listTables(s.db.DB)
	block := s.blocksOf(tables[len(tables)-1].id)[1]
	block.size /= 2
	s.flip(block)
}

// crowd ends the turn, and has the next one write, and compact level 0 as it ends.
func (s *sample) crowd() {
	s.t.Helper()
	s.Close()
	db := database{dir: s.dir}
	testenv.Check(s.t, json.Unmarshal(testenv.ReadFile(s.t, db.stateFile()), &db.state))
	db.state.Level0 = crowded
	testenv.Check(s.t, db.saveState())
	s.ExpectWrites()
}

func eachSize(t *testing.T, test func(*testing.T, *sample)) {
	t.Helper()
	t.Run("small", func(t *testing.T) {
		s := newSample(t, samplePackages)
		s.addQueries()
		test(t, s)
	})
	t.Run("over 16 MiB", func(t *testing.T) {
		s := newSample(t, samplePackages, (*sample).pad)
		var size int64
		for _, block := range s.blocks() {
			size += block.size
		}
		if size <= 16<<20 {
			t.Fatalf("the index has only %d bytes", size)
		}
		s.addQueries()
		test(t, s)
	})
}

func TestNoBadBlockGivesAWrongAnswer(t *testing.T) {
	eachSize(t, func(t *testing.T, s *sample) {
		t.Helper()
		blocks := s.blocks()
		refusals := 0
		s.withDatabase(func() {
			for _, block := range blocks {
				if block.size > paddingSize {
					continue
				}
				undo := s.flip(block)
				refusals += s.countRefusals(block)
				undo()
			}
			if s.countRefusals(span{}) != 0 {
				t.Error("sound tables were taken for damaged")
			}
		})
		if refusals == 0 {
			t.Error("no query met any damage")
		}
	})
}

func TestNoBadTableIndexGivesAWrongAnswer(t *testing.T) {
	// The start of an index says where its fields are. badger ends the process if it cannot find one.
	const header = 64
	s := newSample(t, samplePackages)
	s.addQueries()
	s.withDatabase(func() {
		for _, info := range s.db.Tables() {
			blocks := s.blocksOf(info.ID)
			last := blocks[len(blocks)-1]
			index := span{last.path, last.offset + last.size + header, int64(info.IndexSz) - header}
			for range 20 {
				undo := s.flip(index)
				if s.countRefusals(index) == 0 {
					t.Errorf("no query met the damage in table %d", info.ID)
				}
				undo()
			}
		}
	})
}

func TestDamageUnderAnOpenIndexIsRebuiltAndReported(t *testing.T) {
	eachSize(t, func(_ *testing.T, s *sample) {
		s.withDatabase(func() { s.flip(s.newestRows()) })
		s.wantRebuilt()
	})
}

func TestDamageBetweenTurnsIsRebuiltAndReported(t *testing.T) {
	// badger reads a table's last block and its index as it opens it.
	for _, part := range []string{"rows", "last block", "index"} {
		t.Run(part, func(t *testing.T) {
			s := newSample(t, samplePackages)
			s.addQueries()
			blocks := s.blocks()
			target := blocks[len(blocks)-1]
			switch part {
			case "rows":
				s.withDatabase(func() { target = s.newestRows() })
			case "last block":
				target.size /= 2
			case "index":
				target = span{target.path, target.offset + target.size, 100}
			}
			s.Close()
			s.flip(target)
			s.wantRebuilt()
		})
	}
}

func TestCompactionAtCloseDoesNotHideDamage(t *testing.T) {
	s := newSample(t, samplePackages)
	s.addQueries()
	s.crowd()
	s.withDatabase(s.flipLastTable)
	s.Close()
	s.wantRebuilt()
}

// compactDamage has a compaction consume a damaged table while the database stays open, and then calls after.
func (s *sample) compactDamage(after func()) {
	s.t.Helper()
	s.compact()
	// With a second level, Flatten has something to merge.
	testenv.Check(s.t, s.Use(func(c *Catalogue) error {
		c.CacheAdmission([]byte("{}"))
		return nil
	}))
	s.Close()
	s.ExpectWrites()
	s.withDatabase(func() {
		s.flipLastTable()
		testenv.Check(s.t, s.db.Flatten(1))
		testenv.Check(s.t, s.db.VerifyChecksum())
		after()
	})
}

func TestCompactionInATurnDoesNotHideDamage(t *testing.T) {
	s := newSample(t, samplePackages)
	s.addQueries()
	s.compactDamage(func() {})
	s.wantRebuilt()
}

func TestCrashAfterACompactionDoesNotHideDamage(t *testing.T) {
	s := newSample(t, samplePackages)
	s.addQueries()
	crashed := t.TempDir()
	s.compactDamage(func() { testenv.Check(t, os.CopyFS(crashed, os.DirFS(s.dir))) })
	s.Close()
	s.Index = New(s.store, crashed, nil, s.warn)
	defer s.Close()
	s.wantRebuilt()
}

func TestSoundCompactionKeepsTheIndex(t *testing.T) {
	s := newSample(t, samplePackages)
	epoch := query{ask: func(c *Catalogue) string { return c.Totals().Epoch }}
	before := s.answer(epoch)
	s.compact()
	after := s.answer(epoch)
	if after != before || len(s.warnings) != 0 {
		t.Errorf("the epoch went from %s to %s, with the warnings %v", before, after, s.warnings)
	}
}

// BenchmarkVerifiedReads measures a use of the index with and without the verification of what it read.
func BenchmarkVerifiedReads(b *testing.B) {
	const packages = 20000
	s := newSample(b, packages)
	uses := []struct {
		name string
		use  func(c *Catalogue, id string)
	}{
		{"look-up", func(c *Catalogue, id string) { c.Package(id) }},
		{"listing of 256", func(c *Catalogue, id string) { c.Packages(id, 256) }},
	}
	for _, u := range uses {
		measure := func(b *testing.B) {
			b.Helper()
			for b.Loop() {
				id := sampleID(s.random.IntN(packages - 256))
				testenv.Check(b, s.run(0, func(c *Catalogue) error {
					u.use(c, id)
					return nil
				}))
			}
		}
		s.withDatabase(func() {
			b.Run(u.name+"/verified", measure)
			tables := s.db.tables
			s.db.tables = nil
			b.Run(u.name+"/unverified", measure)
			s.db.tables = tables
		})
	}
}
