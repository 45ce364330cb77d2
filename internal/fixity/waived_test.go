package fixity

import (
	"testing"

	"archivefs/internal/record"
)

func TestOnlyWhatIsReadFurtherIsExcused(t *testing.T) {
	const first, signature = "revision 1, SignatureBlock 1", "PackageAuthentication/Signature"
	for _, c := range []struct {
		name            string
		format          record.Format
		revisions       int
		waived          record.Code
		waivedAt, found string
		excused         bool
	}{
		{"a signature whose algorithm is now known", record.NEO2, 1, record.UnsupportedAlgorithm, first, first, true},
		{"another signature", record.NEO2, 1, record.UnsupportedAlgorithm, first, first + "0", false},
		{"a signature beside a bad document", record.NEO2, 1, record.Malformed, "revision 1, Document 1", first, false},
		{"a signature without a lock", record.NEO2, 1, record.Unsigned, "revision 1, LockSignatureBlock", first, false},
		{"a NEO2 that was not parsed", record.NEO2, 0, record.Malformed, "XML", first, true},
		{"a part of a signature", record.AIP, 1, record.Malformed, signature, signature + "/KeyInfo", true},
		{"another attachment", record.AIP, 1, record.DigestMismatch, "attachment 1", "attachment 2", false},
		{"VERS", record.VERS, 1, record.Malformed, "revision 1, Document 1", first, true},
		{"NEO3", record.NEO3, 1, record.Unsigned, "a.hwp", "b.hwp", true},
		{"NEO3 that was read whole", record.NEO3, 1, record.UntrustedSigner, "Signature.xml", "b.hwp", false},
	} {
		got := isReadFurther(c.format, c.revisions, record.Finding{Code: c.waived, Where: c.waivedAt}, record.Finding{Where: c.found})
		if got != c.excused {
			t.Errorf("%s: excused is %v", c.name, got)
		}
	}
}
