package exchange

import (
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
)

const (
	groundCount = 8
	// secretFlag is the place of 비밀기록물 among the special types, and secret the security level that it gives.
	secretFlag = 2
	secret     = "비밀기록물"
)

// specialTypes are the words for the flags of a special record, in order.
var specialTypes = []string{"대통령관련기록물", secret, "개별관리기록물", "저작권보호기록물", "특수규격기록물"}

// flagged returns the places, from 1, that have a Y.
func flagged(flags string) (places []int) {
	for i, flag := range flags {
		if flag == 'Y' {
			places = append(places, i+1)
		}
	}
	return places
}

// flagsAt returns a number of flags, with a Y in the given places.
func flagsAt(places []int, count int) string {
	flags := []byte(strings.Repeat("N", count))
	for _, place := range places {
		flags[place-1] = 'Y'
	}
	return string(flags)
}

// specialFlags reads special types that are in words or are flags already. It returns "" if there are none.
func specialFlags(text string) string {
	if len(text) == len(specialTypes) && strings.Trim(text, "YN") == "" {
		return text
	}
	var places []int
	for i, word := range specialTypes {
		if strings.Contains(record.Squeeze(text), strings.TrimSuffix(word, "기록물")) {
			places = append(places, i+1)
		}
	}
	if places == nil {
		return ""
	}
	return flagsAt(places, len(specialTypes))
}

// rightsIn returns what a record's row, and that of its file, say of who may see it.
func rightsIn(row, file *table.Row) record.Rights {
	rights := record.Rights{Disclosure: row.Meaning(table.Disclosure), Security: row.Meaning(table.Security), ViewingScope: row.Meaning(table.Viewing)}
	if rights.Disclosure != "" && !rights.SaysDisclosed() {
		var grounds []string
		for _, n := range flagged(row.Get(table.Grounds)) {
			grounds = append(grounds, fmt.Sprint(n, "호"))
		}
		rights.Ground, rights.RestrictedPart = strings.Join(grounds, ","), row.Get(table.Withheld)
	}
	if slices.Contains(flagged(row.Get(table.Special)), secretFlag) {
		rights = rights.Tighten(record.Rights{Security: secret})
	}
	return rights.Tighten(record.Rights{ViewingScope: file.Meaning(table.Viewing)})
}

// setRights gives a record's row each of the rights that has a code. The others stay as they are.
func setRights(row *table.Row, rights record.Rights) {
	setKnown(row, table.Security, rights.Security)
	setKnown(row, table.Viewing, rights.ViewingScope)
	special := flagged(row.Get(table.Special))
	if rights.Security != "" && !(record.Rights{Security: rights.Security}).Restricts() && slices.Contains(special, secretFlag) {
		special = slices.DeleteFunc(special, func(place int) bool { return place == secretFlag })
		row.Set(table.Special, flagsAt(special, len(specialTypes)))
	}
	before := row.Get(table.Disclosure)
	setKnown(row, table.Disclosure, disclosureWord(rights.Disclosure))
	changed := row.Get(table.Disclosure) != before
	if rights.Grounds() != nil || changed && row.Get(table.Grounds) != "" {
		row.Set(table.Grounds, flagsAt(rights.Grounds(), groundCount))
	}
	if rights.RestrictedPart != "" || changed {
		row.Keep(table.Withheld, rights.RestrictedPart)
	}
}

// setKnown gives a field the code with a meaning, if it has one.
func setKnown(row *table.Row, field, meaning string) {
	if row.CodeFor(field, meaning) != "" {
		row.SetMeaning(field, meaning)
	}
}
