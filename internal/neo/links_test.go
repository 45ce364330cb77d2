package neo

import (
	"regexp"
	"testing"

	"archivefs/internal/test/fixture"
)

// A link that is plain in its own revision is ambiguous in a later one that repeats an id on its way.
func TestLinksAreJudgedInEachRevision(t *testing.T) {
	data := regexp.MustCompile(`(?s)<DocumentData .*?</DocumentData>`)
	revision := func(earlier *fixture.NEO2, first, second string) *fixture.NEO2 {
		return &fixture.NEO2{Documents: documents, Revises: earlier, Edit: func(object string) string {
			own := data.FindAllString(object, 2)
			return fixture.Replace(own[0], first, own[1], second, "3000Byte", "")(object)
		}}
	}
	const target = `<DocumentData DocumentDataID="b">QUJD</DocumentData>`
	first := revision(nil, `<DocumentData DocumentDataID="a" forContentSeeElement="b"/>`, target)
	second := revision(first, `<DocumentData forContentSeeElement="a"/>`, target)
	read(second.Bytes()).Want(t, `error malformed: its link to "b" is ambiguous`, "warning schema")
}
