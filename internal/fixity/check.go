// Package fixity finds out whether what the store holds is still what it admitted.
package fixity

import (
	"errors"
	"slices"
	"syscall"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// Verdict is the outcome of checking one stored revision, or the store's own files.
type Verdict struct {
	// ID is empty for the store's own files.
	ID       string           `json:"id"`
	Status   store.Outcome    `json:"status"`
	Revision int              `json:"revision,omitempty"`
	Title    string           `json:"title,omitempty"`
	Object   string           `json:"object,omitempty"`
	Depth    store.Depth      `json:"depth"`
	Time     time.Time        `json:"time"`
	Findings []record.Finding `json:"findings"`
	// Previous is when it last had a check of this depth.
	Previous time.Time `json:"previous,omitzero"`
	// badSector is set when it is unchecked for an I/O error, which a repair can mend.
	badSector bool
}

func newVerdict(a *archive.Archive, o *index.Object, depth store.Depth) Verdict {
	return Verdict{ID: o.ID, Revision: o.Revision(), Title: o.Title, Object: o.Key, Depth: depth, Time: a.Now(), Previous: o.LastCheck(depth)}
}

// event returns the verdict as the log keeps it. Waivers have their own event, and are not repeated.
func (v *Verdict) event() store.Event {
	findings := slices.DeleteFunc(slices.Clone(v.Findings), func(f record.Finding) bool { return f.Waived })
	return store.Event{
		Type: store.TypeFixity, Time: v.Time, Outcome: v.Status, ID: v.ID, Object: v.Object, Depth: v.Depth,
		Findings: store.Abridge(findings),
	}
}

// checker checks objects.
type checker struct {
	*archive.Archive
	trust *pki.Trust
	depth store.Depth
	pace  store.Pace
	// parity is the percentage that each sound object must have, or 0.
	parity int
	// reading limits how many packages are parsed at once, since even a small one can inflate.
	reading chan struct{}
}

// check reads every byte of an object and, at full depth, verifies its signatures again.
func (c *checker) check(o index.Object) Verdict {
	v := c.checkOnce(&o)
	if v.Status != store.OK && isGone(c.Archive, o.Key) {
		v.Status, v.Findings = Disposed, []record.Finding{}
	}
	if v.Status == store.OK {
		v.Findings = append(v.Findings, c.checkParity(o)...)
	}
	if v.Status.Bad() {
		// A repair may have put another object in its place since it was looked up.
		if now, _ := c.Lookup(o.Key); now != nil && now.Inventory != o.Inventory {
			return c.checkOnce(now)
		}
	}
	return v
}

func (c *checker) checkOnce(o *index.Object) Verdict {
	var (
		reread  []record.Finding
		readErr error
		examine func(record.Source)
	)
	if c.depth == store.Full {
		examine = func(src record.Source) {
			c.reading <- struct{}{}
			defer func() { <-c.reading }()
			_, reread, readErr = archive.Read(src, c.trust)
		}
	}
	condition := c.CheckObject(o, c.pace, examine)
	if _, damage := errors.AsType[*store.Damage](readErr); readErr != nil && condition.Whole() {
		// The second reading was sound, but the signatures were not verified.
		if damage {
			readErr = lang.Errorf("two readings of it differ, so suspect the disk or the memory: %v", readErr)
		}
		condition.Unreadable = append(condition.Unreadable, readErr)
	}
	v := newVerdict(c.Archive, o, c.depth)
	v.Status, v.Findings = judge(condition, advice.RepairObject)
	v.badSector = errors.Is(errors.Join(condition.Unreadable...), syscall.EIO)
	if condition.Gone {
		dir := store.ObjectDir(o.Key)
		v.Status, v.Findings = store.Missing, append(v.Findings, record.Finding{
			Code: record.Missing, Severity: record.Error, File: dir,
			Message: dir + " is missing, though the log says that it was ingested.", Remedy: advice.CopyOrRepair,
		})
	}
	if condition.Object != nil {
		reread = withoutFurtherReading(reread, condition.Object.Admission)
		v.addReread(reread, condition.Object.Waivers())
	}
	return v
}

// addReread adds what verifying the signatures again found, and the waivers, which cover what was found at ingest and no more.
func (v *Verdict) addReread(findings, waivers []record.Finding) {
	for _, f := range findings {
		if f.Severity != record.Error || slices.ContainsFunc(waivers, func(w record.Finding) bool { return w.Code == f.Code && w.Where == f.Where }) {
			continue
		}
		switch f.Code {
		case record.Malformed, record.DigestMismatch, record.SignatureMismatch, record.Unsigned:
			v.Status = store.Damaged
		case record.Limit, record.UnsupportedAlgorithm:
			if f.Soften(); v.Status == store.OK {
				v.Status = store.Unchecked
			}
		case record.UntrustedSigner, record.CertificateInvalid:
			f.Soften() // the archive's trust has changed; the package has not
		default:
			continue // conformance was judged at ingest, once
		}
		v.Findings = append(v.Findings, f)
	}
	v.Findings = append(v.Findings, waivers...)
}
