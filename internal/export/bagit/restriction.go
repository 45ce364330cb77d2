package bagit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/bag"
	"archivefs/internal/handout"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// restrictionTags returns the lines of bag-info.txt that tell the receiver what this store holds for each record, and warns of that.
func restrictionTags(a *archive.Archive, selections []*handout.Selection) string {
	files := slices.DeleteFunc(slices.Clone(selections), func(s *handout.Selection) bool { return !s.IsWhole() || !s.Package.Standing.IsFile() })
	var tags strings.Builder
	for _, s := range selections {
		if !s.IsWhole() {
			continue
		}
		restrictions, closes := unsignedRestrictions(s, files)
		if closes {
			rights, _ := json.Marshal(closingRights(s)) // it has only strings
			fmt.Fprintf(&tags, "%s: %s %s\n", bag.RightsLabel, s.Package.ID, rights)
		}
		restriction := record.OneLine(strings.Join(restrictions, "; "))
		fmt.Fprintf(&tags, "%s: %s %s\n", bag.RestrictionLabel, s.Package.ID, cmp.Or(restriction, bag.NoRestriction))
		if restriction != "" {
			err := lang.Errorf("%s is restricted here in ways that do not go with its package: %s", s.Package.ID, restriction)
			a.Warn(advice.Wrap(err, advice.RestrictAgain))
		}
	}
	return tags.String()
}

// unsignedRestrictions lists what holds for a record although neither its own package states it, nor that of its file (철) in the same bag.
// closes is set if any of that is about who may read it.
func unsignedRestrictions(s *handout.Selection, files []*handout.Selection) (restrictions []string, closes bool) {
	if s.Request.Public {
		return nil, false // all that goes out is open, and a hold is not for the public to know
	}
	standing := &s.Package.Standing
	signed := s.Package.LastStatement()
	for _, file := range files {
		if !standing.IsIn(&file.Package.Standing) {
			continue
		}
		inherited := file.Package.LastStatement()
		signed.Rights = signed.Tighten(record.Rights{Security: inherited.Security, ViewingScope: inherited.ViewingScope})
		if !signed.HasPeriod() && inherited.HasPeriod() {
			signed.Period = inherited.Period
		}
	}
	if signed.Loosens(standing.Rights) || signed.IsOpen() && !standing.IsOpen() {
		restrictions = append(restrictions, standing.WhyClosed().String())
	}
	for i, statement := range s.Package.Latest().Statements {
		if standing.IsOpen() && statement.IsOpen() && !standing.RevisionIsOpen(i+1) {
			restrictions = append(restrictions, fmt.Sprintf("revision %d is not open", i+1))
		}
	}
	closes = restrictions != nil
	if standing.Hold != nil {
		restrictions = append(restrictions, "a hold")
	}
	if standing.Retention.Period != signed.Period {
		restrictions = append(restrictions, "a retention period of "+standing.Retention.Period)
	}
	return restrictions, closes
}

// closingRights returns a record's rights, or 비공개 if it is a doubt or an earlier revision that needs closing.
func closingRights(s *handout.Selection) record.Rights {
	rights := s.Package.Standing.Rights
	if rights.IsOpen() || rights.Disclosure == "" || s.Package.Standing.Doubts != nil {
		rights.Disclosure = record.Undisclosed
	}
	return rights
}

// warnOfPercent is for the validators that do not decode a manifest's paths as RFC 8493, 2.1.3 asks.
func warnOfPercent(a *archive.Archive, files []file) {
	i := slices.IndexFunc(files, func(f file) bool { return strings.Contains(f.path, "%") })
	if i >= 0 {
		a.Warn(lang.Errorf("%s has a %% in its name. The manifest spells that %%25, as RFC 8493 asks, and some validators then report the file as missing", files[i].path))
	}
}
