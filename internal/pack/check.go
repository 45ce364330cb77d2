package pack

import (
	"bytes"
	"path"
	"slices"

	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

var errLogicalCopies = advice.Wrap(draft.Faultf("a logical package cannot hold preservation copies that are made for it"), advice.GiveCopies)

// check refuses what cannot be made, before any work is done.
func (m *Maker) check(writer format.Writer, r Request) error {
	if err := m.CheckOutputs(r); err != nil {
		return err
	}
	if err := m.checkFeatures(writer.Features()); err != nil {
		return err
	}
	if r.hasRedactedCopies() && !writer.Features().Redaction {
		return onlyWith(lang.Text("can have redacted copies"), func(f format.Features) bool { return f.Redaction })
	}
	if slices.ContainsFunc(r.Documents, func(d Document) bool { return d.Working != "" }) && !writer.Features().WorkingCopy {
		return onlyWith(lang.Text("can have working copies"), func(f format.Features) bool { return f.WorkingCopy })
	}
	if m.Logical && m.Preserve != nil {
		return errLogicalCopies
	}
	if err := xmlscan.CheckText(r.Reason + r.NewCustodian); err != nil {
		return advice.Wrap(draft.Faultf("the reason or the new custodian: %w", err), advice.CorrectReason)
	}
	return nil
}

// checkClosing refuses a file (철) that a request would have closed before it was opened. It takes the package as written,
// since either date may be an earlier revision's or a default. A request that gives no date leaves a sender's mistake as it is.
func checkClosing(made *record.Summary, r Request) error {
	dates := made.Dates()
	if made.Level != record.LevelFile || dates.Created.IsZero() || dates.Ended.IsZero() || !slices.ContainsFunc(r.Settings, isDate) {
		return nil
	}
	opened, closed := record.Date{Time: dates.Created.Time}, record.Date{Time: dates.Ended.Last()}
	if closed.Day() < opened.Day() {
		return draft.Faultf("the closing date %s is before the file was opened, on %s", closed.Day(), opened.Day())
	}
	return nil
}

// isDate reports whether a setting gives a file's opening or closing date, as a field or by its element's name or label.
func isDate(s schema.Setting) bool {
	field, _ := draft.FieldOf(s)
	switch field {
	case draft.Date, draft.Year, draft.Closed:
		return true
	}
	switch path.Base(s.Name) {
	case "DateTimeOpened", "DateTimeCreated", "DateTimeClosed", "시작일시", "생산일시", "종료일시":
		return true
	}
	return false
}

// checkFeatures refuses an option that a format lacks, and names the formats that have it.
func (m *Maker) checkFeatures(has format.Features) error {
	switch {
	case m.Folder && !has.Folder || m.Logical && !has.Logical:
		return onlyWith(lang.Text("can be a folder or logical"), func(f format.Features) bool { return m.Folder && f.Folder || m.Logical && f.Logical })
	case m.EncryptFor != nil && !has.Encryption:
		return onlyWith(lang.Text("can have encrypted documents"), func(f format.Features) bool { return f.Encryption })
	case m.Lock != nil && !has.Lock:
		return onlyWith(lang.Text("has a lock signature"), func(f format.Features) bool { return f.Lock })
	}
	return nil
}

// locksWithSigningKey reports whether a lock would be made with the key of the signature, against NEO2's 5.4.3.
func (m *Maker) locksWithSigningKey() bool {
	if m.Lock == nil {
		return true
	}
	return m.Signer != nil && bytes.Equal(m.Lock.Certificate.RawSubjectPublicKeyInfo, m.Signer.Certificate.RawSubjectPublicKeyInfo)
}

// onlyWith returns a fault such as "only a NEO2 has a lock signature".
func onlyWith(predicate lang.Text, has func(format.Features) bool) error {
	var able []format.Writer
	for _, writer := range all.Implementing[format.Writer]() {
		if has(writer.Features()) {
			able = append(able, writer)
		}
	}
	return draft.Faultf("only %s %s", formatList{format.Titles(able), format.AnyOf(able)}, predicate)
}
