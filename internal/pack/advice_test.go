package pack_test

import (
	"encoding/json"
	"strings"
	"testing"

	"archivefs/internal/advice"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/format/draft"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

func TestFaultsKeepTheirAdviceApart(t *testing.T) {
	o := newOffice(t)
	from := o.open(o.pack(record.NEO3, o.request("title", "a")))
	want := func(err error, remedy advice.Remedy) {
		t.Helper()
		if !draft.IsFault(err) || advice.For(err) != remedy || strings.Contains(err.Error(), "--") {
			t.Errorf("got %v with the advice %q, want %q", err, advice.For(err), remedy)
		}
	}
	_, err := o.Pack(t.Context(), record.NEO3, o.request())
	want(err, advice.GiveTitle)
	_, err = o.Revise(t.Context(), from, pack.Request{})
	want(err, advice.GiveChange)
	_, err = o.Revise(t.Context(), from, pack.Request{Reason: "\x01"})
	want(err, advice.CorrectReason)
	o.Preserve = &pdfa.Converter{}
	_, err = o.Revise(t.Context(), from, pack.Request{Reason: "a"})
	want(err, advice.AddDocuments)
	o.Logical = true
	_, err = o.Pack(t.Context(), record.NEO3, o.request("title", "a"))
	want(err, advice.GiveCopies)
}

func TestWarningHasItsAdviceInJSON(t *testing.T) {
	o := newOffice(t)
	result, err := o.Pack(t.Context(), record.NEO2, o.request("title", "a", "file-id", "F"))
	testenv.Check(t, err)
	got, err := json.Marshal(result.Warnings)
	testenv.Check(t, err)
	const want = `["it is locked with the signing key; the standard wants the system's own. Give that with --lock-key and --lock-cert."]`
	if string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
