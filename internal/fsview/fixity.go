package fsview

import (
	"bytes"
	"fmt"

	"archivefs/internal/record"
)

// fixityFile returns the revision's fixity.txt.
func (r *revision) fixityFile() Node {
	o, l := r.object, r.layout
	var text bytes.Buffer
	line := func(label, value string) { fmt.Fprintf(&text, "%-16s %s\n", label+":", record.OneLine(value)) }
	line("id", o.ID)
	line("revision", fmt.Sprint(r.number))
	line("format", string(o.Format))
	line("verdict", string(r.verdict()))
	line("last check", fmt.Sprintf("%s (%s)", record.FormatUTC(o.Fixity.Checked), o.Fixity.Depth))
	line("last full check", record.FormatUTC(o.Fixity.Verified))
	if r.view.stored() {
		line("ingested", record.FormatUTC(o.Admitted))
	}
	for _, other := range r.pkg.Objects {
		if other.Key != o.Key && other.Fixity.Outcome.Bad() && r.view.audience.SeesOtherVerdicts() {
			line("other revision", fmt.Sprintf("%d is %s", other.Revision(), other.Fixity.Outcome))
		}
	}
	for _, f := range r.findings(o.Fixity.Findings) {
		line("finding", string(f.Code)+": "+f.Text())
	}
	for _, listing := range r.listings() {
		line("transfer", listing.Row+", in transfers/"+listing.Evidence)
	}
	if l.err != nil {
		line("finding", "its files cannot be listed: "+l.err.Error())
	} else {
		for _, s := range r.signatures() {
			if s.Lock {
				line("lock signer", s.String())
			} else {
				line("signer", s.String())
			}
		}
		for _, w := range r.findings(l.object.Waivers()) {
			line("waiver", string(w.Code)+": "+w.Text())
		}
		for _, e := range l.revision.External {
			line("external", e.String())
		}
	}
	return textFile{r.attr("fixity.txt", text.Bytes()), text.Bytes()}
}
