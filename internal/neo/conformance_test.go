package neo

import (
	"testing"

	"archivefs/internal/test/fixture"
)

func TestLockWithTheSigningKey(t *testing.T) {
	const selfLocked = "warning self-locked: (5.4.3)"
	signer := fixture.Signer()
	sameKey := fixture.Root().Issue("보존 시스템", signer.Key, nil)
	for name, c := range map[string]struct {
		neo  *fixture.NEO2
		want []string
	}{
		"its own key":                       {&fixture.NEO2{}, nil},
		"the signer":                        {&fixture.NEO2{Lock: signer}, []string{selfLocked}},
		"its key under another certificate": {&fixture.NEO2{Lock: sameKey}, []string{selfLocked}},
		"the signer of a revision":          {&fixture.NEO2{Lock: signer, Revises: &fixture.NEO2{}}, []string{"warning self-locked: revision 2"}},
	} {
		t.Run(name, func(t *testing.T) { read(c.neo.Bytes()).Want(t, c.want...) })
	}
}

func TestRecordInNoFile(t *testing.T) {
	const noFile = "warning no-file-id: (4.5)"
	named := func(id string) func(string) string { return fixture.Replace("<FileID>F-2015-7<", "<FileID>"+id+"<") }
	for name, c := range map[string]struct {
		neo  *fixture.NEO2
		want []string
	}{
		"empty":         {&fixture.NEO2{Edit: named("")}, []string{noFile}},
		"blank":         {&fixture.NEO2{Edit: named(" ")}, []string{noFile}},
		"a placeholder": {&fixture.NEO2{Edit: named("unknown")}, []string{noFile}},
		"absent":        {&fixture.NEO2{Edit: fixture.Replace("<FileID>F-2015-7</FileID>", "")}, []string{noFile, "warning schema: FileID"}},
		"given later":   {&fixture.NEO2{Revises: &fixture.NEO2{Edit: named("")}}, nil},
		"a file":        {&fixture.NEO2{File: true, Edit: named("")}, nil},
	} {
		t.Run(name, func(t *testing.T) { read(c.neo.Bytes()).Want(t, c.want...) })
	}
}
