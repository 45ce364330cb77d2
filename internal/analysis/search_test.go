package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"archivefs/internal/access"
	"archivefs/internal/analysis"
	"archivefs/internal/index/fulltext"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestSearchAgreesWithAPlainSubstringSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 1))
	// Few letters, so that words recur and nearly recur; among them is all that FTS5 gives a meaning to.
	letters := []rune(`기록물예산기록물예산記錄aAbＢ1１"*-(:^.'%_😀`)
	word := func(longest int) string {
		runes := make([]rune, 1+random.IntN(longest))
		for i := range runes {
			runes[i] = letters[random.IntN(len(letters))]
		}
		return string(runes)
	}
	plain := func(text string) string { return strings.ToLower(width.Fold.String(text)) }
	e := archivetest.New(t)
	var texts []string
	for range 120 {
		text := "문서 OR NEAR"
		for range random.IntN(40) {
			text += []string{" ", "\n", "\t"}[random.IntN(3)] + word(9)
		}
		texts = append(texts, text)
	}
	e.Admit(recordOf("A", texts...).Bytes())
	analyze(t, e, analysis.Options{})
	hits := 0
	for round := range 600 {
		words := []string{word(4), word(2), "OR"}[:1+random.IntN(3)]
		var wanted []string
		for i, text := range texts {
			if !slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(plain(text), plain(w)) }) {
				wanted = append(wanted, fmt.Sprint("A/", i))
			}
		}
		query := strings.Join(words, " ")
		if round%2 == 0 {
			query = norm.NFD.String(query)
		}
		got := search(t, e, access.Owner, query)
		slices.Sort(got)
		slices.Sort(wanted)
		if !slices.Equal(got, wanted) {
			t.Fatalf("%q finds %v, not %v", words, got, wanted)
		}
		hits += len(got)
	}
	if hits < 3000 {
		t.Errorf("only %d hits were compared", hits)
	}
}

func TestRankingOwesNothingToClosedRecords(t *testing.T) {
	for _, secret := range []string{"예산", "지침"} {
		e := archivetest.New(t)
		e.Admit(recordOf("A", "예산 지침", "예산 예산 예산 지침", "예산 지침 지침 지침", "예산안 예산편성 지침 지침서 예산 지침", "예산").Bytes())
		closed := recordOf("S", slices.Repeat([]string{secret}, 30)...)
		closed.Edit = fixture.Replace(">공개<", ">비공개<")
		e.Admit(closed.Bytes())
		analyze(t, e, analysis.Options{Workers: 1})
		want(t, secret, fmt.Sprint(search(t, e, access.Public, "예산 지침")), "[A/3 A/1 A/2 A/0]")
	}
}

func TestSnippets(t *testing.T) {
	far := strings.Repeat("가나다 ", 30)
	for _, c := range []struct{ text, words, want string }{
		{"2012년도 예산편성\n지침", "예산 지침", "2012년도 «예산»편성 «지침»"},
		{"ＫＳ Ｘ İ 규격", "규격 ks", "«ＫＳ» Ｘ İ «규격»"},
		{far + "예산" + far, "예산", "…" + far[:len("가나다 ")*5] + "«예산»" + strings.TrimSpace(far[:len("가나다 ")*10]) + "…"},
	} {
		e := archivetest.New(t)
		e.Admit(recordOf("A", c.text).Bytes())
		analyze(t, e, analysis.Options{})
		cache, query, got := analysis.Open(e.Archive), analysis.Query{Words: fulltext.Words(c.words)}, ""
		for hit, err := range cache.Search(query) {
			testenv.Check(t, err)
			got, err = cache.Snippet(hit, query.Words)
			testenv.Check(t, err)
		}
		want(t, c.words, got, c.want)
	}
}
