package access_test

import (
	"testing"

	"archivefs/internal/archive"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/record"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/formattest"
)

// neo3Revisions returns a package for each revision, which has the metadata of those before in its history.
func neo3Revisions(revisions ...fixture.NEO3) (packages []fixture.Members) {
	var kept fixture.Members
	for i, n := range revisions {
		n.Listed = kept
		members := n.Members()
		packages = append(packages, members)
		kept = kept.With("Change History/"+string(rune('1'+i))+"/Metadata.xml", members.Get("Metadata.xml"))
	}
	return packages
}

// wantOnlyTheOwnerToRead checks which pages have each secret. Everyone must be able to read the texts in shown.
func wantOnlyTheOwnerToRead(t *testing.T, e *archivetest.Env, secrets, shown []string) {
	t.Helper()
	const pages = "^packages/[^/]*/summary.html$"
	for _, v := range []visitor{owner, groupMember, outsider, otherUser, public} {
		got := v.visit(t, e)
		for _, secret := range secrets {
			if got.has(pages, secret) != (v == owner) {
				t.Errorf("%s: %s on the page is %v", v.name, secret, v != owner)
			}
			if !v.owns && !v.member && got.has("/summary.html$", secret) {
				t.Errorf("%s reads %s on a revision's page", v.name, secret)
			}
		}
		for _, text := range shown {
			if !got.has(pages, text) {
				t.Errorf("%s: the page lacks %s", v.name, text)
			}
		}
	}
}

func TestAPageTellsNothingOfAClosedRevisionInTheHistory(t *testing.T) {
	const event = "<ManagementHistoryCon><EventDescription>DraftReason</EventDescription></ManagementHistoryCon></RecordMetadata>"
	packages := neo3Revisions(
		fixture.NEO3{Title: "FirstTitle"},
		fixture.NEO3{Title: "SecondTitle"},
		fixture.NEO3{
			Title: "DraftTitle", Documents: []fixture.Document{{Name: "DraftDocument", Data: []byte("1")}},
			EditMetadata: fixture.Replace(">공개<", ">비공개<", "</RecordMetadata>", event),
		},
		fixture.NEO3{Title: "FinalTitle"},
	)
	e := archivetest.New(t)
	bind(e, fixture.Signer(), "")
	// First it is only in the history, and then it is stored too.
	for _, members := range []fixture.Members{packages[3], packages[2]} {
		e.Admit(members.Zip())
		wantOnlyTheOwnerToRead(t, e, []string{"DraftTitle", "DraftDocument", "DraftReason", "비공개", ">3판"}, []string{">FirstTitle</del>", ">4판"})
	}
}

func TestAPageTellsNothingOfAClosedLayerOfAConvertedPackage(t *testing.T) {
	second := kind{name: "Final"}.neo()
	second.Revises = kind{name: "Draft", edit: closing}.neo()
	e := archivetest.New(t)
	e.Admit(formattest.Reader(neo.Read).Read(second.Bytes()).Follow(t, neo3.Format{}.Convert))
	wantOnlyTheOwnerToRead(t, e, []string{"DraftTitle", "DraftDocument", "DraftPerson", "revision 1"}, []string{">NEO2</del>", ">Signature.xml<"})
	const fixity = "^packages/[^/]*/fixity.txt$"
	for v, want := range map[visitor]bool{owner: true, otherUser: false, public: false} {
		got := v.visit(t, e)
		if !got.has(fixity, "signer:") || got.has(fixity, "lock signer:") != want {
			t.Errorf("%s: the closed layer's lock signer in fixity.txt is %v", v.name, !want)
		}
	}
}

func TestARevisionInTheHistoryOfOneInDoubtStaysOffThePage(t *testing.T) {
	packages := neo3Revisions(fixture.NEO3{Title: "DraftTitle"}, fixture.NEO3{Title: "SecondTitle"}, fixture.NEO3{})
	e := archivetest.New(t)
	e.Try(archive.Policy{Accept: []record.Code{record.Unsigned}}, packages[1].With("stray.txt", []byte("1")).Zip())
	e.Admit(packages[2].Zip())
	wantOnlyTheOwnerToRead(t, e, []string{"DraftTitle"}, []string{">3판"})
}
