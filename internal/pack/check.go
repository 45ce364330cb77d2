package pack

import (
	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/format/draft"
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
		return onlyWith("can have redacted copies", func(f format.Features) bool { return f.Redaction })
	}
	if m.Logical && m.Preserve != nil {
		return errLogicalCopies
	}
	if err := xmlscan.CheckText(r.Reason + r.NewCustodian); err != nil {
		return advice.Wrap(draft.Faultf("the reason or the new custodian: %w", err), advice.CorrectReason)
	}
	return nil
}

// checkFeatures refuses an option that a format lacks, and names the formats that have it.
func (m *Maker) checkFeatures(has format.Features) error {
	switch {
	case m.Folder && !has.Folder || m.Logical && !has.Logical:
		return onlyWith("can be a folder or logical", func(f format.Features) bool { return m.Folder && f.Folder || m.Logical && f.Logical })
	case m.EncryptFor != nil && !has.Encryption:
		return onlyWith("can have encrypted documents", func(f format.Features) bool { return f.Encryption })
	case m.Lock != nil && !has.Lock:
		return onlyWith("has a lock signature", func(f format.Features) bool { return f.Lock })
	}
	return nil
}

// onlyWith returns a fault such as "only a NEO2 has a lock signature".
func onlyWith(predicate string, has func(format.Features) bool) error {
	var able []format.Writer
	for _, writer := range all.Implementing[format.Writer]() {
		if has(writer.Features()) {
			able = append(able, writer)
		}
	}
	return draft.Faultf("only %s %s", format.AnyOf(able), predicate)
}
