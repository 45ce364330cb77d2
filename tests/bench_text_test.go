package tests

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

const (
	textDocuments, textsInRecord, textBytes = 100_000, 10, 2000
	// rareWord is in one document of 20,000, and has syllables that other words have too.
	rareWord = "기록보존소장"
	// commonSyllables keep the text from being taken for garbage.
	commonSyllables = "가간감강개거건검게결경계고공과관교구국군권규그근금기나남내년노는능다단담당대도동되된들등라래량력령로록료류를리마만매면명모목무문물미민및바반발방배법변별보복본부분비" +
		"사산상생서선설성세소속수시식신실심아안야양어업에여역연영예오외요용우운원월위유육으은을의이인일임입자작장재적전절점접정제조존종주준중지직진집차참처청체총최추출치통특평포표품하학한할함항해행현협형호화확활회획후"
)

// vocabulary returns words of two to four syllables.
func vocabulary() []string {
	random := rand.New(rand.NewPCG(1, 1))
	syllables := []rune(commonSyllables)
	words := make([]string, 50_000)
	for i := range words {
		for range 2 + random.IntN(3) {
			words[i] += string(syllables[random.IntN(len(syllables))])
		}
	}
	return words
}

// prose returns the text of a document, whose words follow Zipf's law.
func prose(n int, words []string) []byte {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(uint64(n), 2)), 1.1, 2, uint64(len(words)-1))
	var text bytes.Buffer
	for i := 1; text.Len() < textBytes; i++ {
		text.WriteString(words[zipf.Uint64()])
		text.WriteByte("\n "[min(i%12, 1)])
	}
	if n%20_000 == 7 {
		text.WriteString(rareWord)
	}
	return text.Bytes()
}

// Searches of 100,000 documents, against grep on their text in plain files.
func BenchmarkText(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	s, sources, plain, words := newSite(b), b.TempDir(), b.TempDir(), vocabulary()
	inParallel(b, textDocuments/textsInRecord, func(i int) error {
		id, _, title := smallRecord(i)
		n := &fixture.NEO2{ID: id, Title: title}
		err := os.Mkdir(filepath.Join(plain, id), 0o777)
		for j := 0; j < textsInRecord && err == nil; j++ {
			n.Documents = append(n.Documents, fixture.Document{Name: fmt.Sprint(j, ".txt"), Data: prose(i*textsInRecord+j, words)})
			err = os.WriteFile(filepath.Join(plain, id, n.Documents[j].Name), n.Documents[j].Data, 0o666)
		}
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(sources, id), n.Bytes(), 0o666)
	})
	s.timed(s.command("archivectl", "ingest", sources))
	seconds, mib := s.timed(s.command("archivectl", "analyze"))
	fmt.Printf("  analyze takes %.1f s, and its cache: %s", seconds, testenv.Run(b, "", "sh", "-c", `du -cm "$0"/*/text.db* | tail -1`, s.index))
	atMost(b, mib, maxMiB, "analyze, MiB")
	syscall.Sync()
	for _, c := range []struct {
		name, word string
		hits       int
		target     float64
	}{{"a rare word", rareWord, 5, 1.0 / 20}, {"the commonest word's top ten", words[0], 10, 1}} {
		search := func() *exec.Cmd { return s.command("archivectl", "search", "--text", "--limit", "10", c.word) }
		checked := search()
		if out, _ := s.run(0, checked); strings.Count(string(out), "originals/") != c.hits {
			b.Fatalf("%s gives %s", c.name, out)
		}
		t := race(9, s.running("grep -rl, "+c.name, func() *exec.Cmd { return peer(b, "grep", "-rl", c.word, plain) }), s.running("search --text, "+c.name, search))
		atMost(b, t[1]/t[0], c.target, c.name+" / grep -rl")
		atMost(b, peakMiB(checked), maxMiB, c.name+", MiB")
	}
}
