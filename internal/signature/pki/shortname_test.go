package pki_test

import (
	"crypto/x509/pkix"
	"testing"

	"archivefs/internal/signature/pki"
)

func TestShortName(t *testing.T) {
	awkward := pkix.Name{CommonName: `갑,O=을+"병"\`, Organization: []string{"견본, 주식회사"}}
	for name, want := range map[string]string{
		"CN=견본기관 기록관,OU=총무과,O=Sample,C=KR": "견본기관 기록관 (Sample)",
		"C=KR,O=Sample,CN=기록관":             "기록관 (Sample)",
		"CN=기록관+SERIALNUMBER=7,C=KR":       "기록관",
		"CN=하나,CN=둘":                       "하나, 둘",
		"CN=견본,O=견본":                       "견본",
		"OU=총무과,O=견본시":                     "견본시",
		"OU=총무과,C=KR":                      "OU=총무과,C=KR",
		"#3000":                            "#3000",
		"":                                 "",
		awkward.String():                   `갑,O=을+"병"\ (견본, 주식회사)`,
	} {
		got := pki.ShortName(name)
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
