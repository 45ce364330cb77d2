package lifecycle

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/advice"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// ErrForbidden is wrapped by the error for a step that the rules do not allow.
var ErrForbidden = lang.Errorf("is not allowed")

// forbidden returns the error for a step on a package. The format says why it is not allowed.
func forbidden(id string, step lang.Translatable, format string, args ...any) error {
	return lang.Errorf("%s: %v %w, since %s", id, step, ErrForbidden, lang.Phrasef(format, args...))
}

// maxText bounds, in characters, a name or a reason. A record's decisions are kept together in the index.
const maxText = 500

// Wording is a decision as someone has typed it. An empty text decides nothing.
type Wording struct {
	Disclosure, Security, ViewingScope, Retention string
	Action                                        store.Action
	By, Reason                                    string
}

// Request is a decision that is asked for on one package.
type Request struct {
	ID string
	// Where says, in errors, where it was asked for. It may be empty.
	Where lang.Phrase
	store.Decision
}

// IsEmpty reports whether it decides nothing.
func (w Wording) IsEmpty() bool { return w == Wording{By: w.By, Reason: w.Reason} }

// Decision reads the values. Its error is a draft.Fault.
func (w Wording) Decision() (d store.Decision, err error) {
	d.Action = w.Action
	if d.Warrant, err = warrantOf(w.By, w.Reason); err != nil {
		return d, err
	}
	if w.Disclosure != "" {
		var ok bool
		if d.Rights, ok = record.ParseDisclosure(w.Disclosure); !ok {
			return d, draft.Faultf("the disclosure %.80q is not 공개, 부분공개 or 비공개, the last two with grounds from 1 to 8 as in 비공개(5호)", w.Disclosure)
		}
	}
	if d.Security, err = oneOf(lang.Text("security level"), w.Security, record.Unclassified, "대외비", "3급비밀", "2급비밀", "1급비밀"); err != nil {
		return d, err
	}
	if d.ViewingScope, err = oneOf(lang.Text("viewing scope"), w.ViewingScope, record.ViewableByAll, "목록열람", "열람불가"); err != nil {
		return d, err
	}
	if w.Retention != "" {
		period, ok := record.ParsePeriod(w.Retention)
		if !ok {
			return d, draft.Faultf("the retention %.80q is not a period such as 10년, 준영구 or 영구, nor an AIP's last day", w.Retention)
		}
		d.Retention = period.String()
	}
	if d.Retention != "" && d.Action == store.Defer {
		return d, draft.Faultf("a new period and a deferral contradict each other")
	}
	return d, nil
}

func oneOf(what lang.Text, text string, words ...string) (string, error) {
	i := slices.IndexFunc(words, func(word string) bool { return record.IsOneOf(text, word) })
	switch {
	case text == "":
		return "", nil
	case i < 0:
		return "", draft.Faultf("the %s %.80q is not one of %s", what, text, strings.Join(words, ", "))
	}
	return words[i], nil
}

// warrantOf checks who decides and why. The warrant has no Ref or time yet.
func warrantOf(by, reason string) (store.Warrant, error) {
	clean := func(text string) string {
		return strings.TrimSpace(record.OneLine(norm.NFC.String(record.DecodeName(text))))
	}
	w := store.Warrant{By: clean(by), Reason: clean(reason)}
	switch {
	case w.By == "" || w.Reason == "":
		return w, advice.Wrap(draft.Faultf("it must be said who decides, and why"), advice.GiveWarrant)
	case utf8.RuneCountInString(w.By) > maxText || utf8.RuneCountInString(w.Reason) > maxText:
		return w, draft.Faultf("a name or a reason may have %d characters", maxText)
	}
	return w, nil
}
