package archive

import (
	"bytes"
	"crypto/x509"
	"slices"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/standing"
	"archivefs/internal/store"
)

// Bindings returns those in force, oldest first.
func (a *Archive) Bindings() (standing.Bindings, error) { return query(a, (*index.Catalogue).Bindings) }

// NewBinding returns the binding of a certificate's key to an agency's code, or with none as a custodian.
func NewBinding(c *x509.Certificate, agency string) store.Binding {
	return store.Binding{Agency: agency, Key: pki.KeyID(c), Fingerprint: record.Sum(c.Raw), Subject: pki.Name(c.RawSubject)}
}

// ReadBindings returns a binding for each certificate in a user's file, but not for the CAs that come with one:
// a signer's file often has its root, and binding that would bind everybody.
func ReadBindings(file, agency string) ([]store.Binding, error) {
	items, err := ReadTrustFile(file)
	if err != nil {
		return nil, err
	}
	certificates := pki.NewTrust(items...).Certificates()
	var bindings []store.Binding
	for _, c := range certificates {
		isAbove := slices.ContainsFunc(certificates, func(other *x509.Certificate) bool {
			return !bytes.Equal(other.RawSubject, c.RawSubject) && strings.EqualFold(pki.Name(other.RawIssuer), pki.Name(c.RawSubject))
		})
		if !isAbove {
			bindings = append(bindings, NewBinding(c, agency))
		}
	}
	if bindings == nil {
		return nil, lang.Errorf("%s is %w: it has no certificate to bind", file, ErrBadTrust)
	}
	return bindings, nil
}

// FindBindings returns the bindings to an agency, or with none as a custodian, that a file or the start of a fingerprint names.
func (a *Archive) FindBindings(name, agency string) ([]store.Binding, error) {
	held, err := a.Bindings()
	if err != nil {
		return nil, err
	}
	var given []store.Binding
	if disk.Exists(name) {
		if given, err = ReadBindings(name, agency); err != nil {
			return nil, err
		}
	}
	held = slices.DeleteFunc(held, func(b store.Binding) bool {
		byFingerprint := given == nil && record.IsOneOf(b.Agency, agency) && beginsFingerprint(name, b.Fingerprint)
		return !byFingerprint && !slices.ContainsFunc(given, b.Is)
	})
	if len(held) == 0 {
		role := lang.Kept(store.Binding{Agency: agency}.Role())
		err := lang.Errorf("%q is %w: nothing of that name is bound as %s", name, ErrBadTrust, role)
		return nil, advice.Wrap(err, advice.NameTrustedItem.With(strconv.Itoa(minDigits)))
	}
	return held, nil
}

// Bind adds bindings, and removes those marked as removed. It reports for each whether that changed anything.
func (a *Archive) Bind(bindings ...store.Binding) (changed []bool, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		held, err := a.Bindings()
		if err != nil {
			return err
		}
		var events []store.Event
		for _, b := range bindings {
			changes := slices.ContainsFunc(held, b.Is) == b.Removed
			changed = append(changed, changes)
			if !changes {
				continue
			}
			held = slices.DeleteFunc(held, b.Is)
			detail := "unbound as " + b.Role() + ": " + b.Subject
			if !b.Removed {
				held = append(held, b)
				detail = "bound as " + b.Role() + ": " + b.Subject
			}
			events = append(events, store.Event{Type: store.TypePolicy, Outcome: store.Success, Binding: &b, Detail: detail})
		}
		return a.appendUpgraded(tx, events...)
	})
	return changed, err
}

// appendUpgraded appends events that release 0.1.0 would misjudge, after giving the store the format that it refuses.
func (a *Archive) appendUpgraded(tx *store.Tx, events ...store.Event) error {
	if len(events) == 0 {
		return nil
	}
	if err := a.upgrade(tx); err != nil {
		return err
	}
	_, err := tx.Append(events...)
	return err
}

func (a *Archive) upgrade(tx *store.Tx) error {
	totals, err := a.Totals()
	if err != nil {
		return err
	}
	return tx.Upgrade(totals.Upgraded)
}

// futureSignatures reports the signatures whose time has not come. An audit does not, since its clock may be the wrong one.
func futureSignatures(pkg *record.Package, now time.Time) []record.Finding {
	var report record.Report
	for _, revision := range pkg.Revisions {
		for _, s := range revision.Signatures {
			if s.Rule != "" && s.Time.Sub(now) > standing.ClockAllowance {
				report.Errorf(record.CertificateInvalid, s.Where, "it says that it was signed at %s, which is in the future", record.FormatUTC(s.Time))
			}
		}
	}
	return report.Findings()
}

// judgeAuthority adds the findings that ingest would make of a package's times and signers, in a store that lacks its record.
func (o *Opened) judgeAuthority(opts Options) {
	o.Findings = append(o.Findings, opts.Apply(futureSignatures(o.Package, time.Now())...)...)
	if record.Refuses(o.Findings) || len(o.Lineage) == 0 {
		return
	}
	summary := store.ObjectSummary{Lineage: o.Lineage, Claims: o.Claims}
	for _, f := range o.Waivers() {
		summary.Waived = append(summary.Waived, f.Code)
	}
	o.Findings = append(o.Findings, opts.Apply(standing.Findings(standing.History{Bindings: opts.Bindings}, summary)...)...)
}
