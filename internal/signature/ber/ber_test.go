package ber

import (
	"bytes"
	"encoding/asn1"
	"testing"
)

func TestIndefiniteLengthsAndStringsInPieces(t *testing.T) {
	v, err := Parse([]byte("\x30\x80\x06\x03\x2a\x03\x04\x24\x80\x04\x01a\x04\x81\x02bc\x00\x00\x00\x00after"))
	if err != nil || v.At(0).OID() != "1.2.3.4" || string(v.At(1).Bytes()) != "abc" || len(v.Raw) != 21 || v.At(2, 0).Raw != nil {
		t.Errorf("%+v, %v", v, err)
	}
	if _, err := Parse(bytes.Repeat([]byte("\x30\x80"), 1000)); err == nil {
		t.Error("nesting without end is accepted")
	}
}

// Where encoding/asn1 reads a value too, the two must agree.
func FuzzParse(f *testing.F) {
	f.Add([]byte("\x30\x06\x02\x01\x01\x04\x01a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var want asn1.RawValue
		got, err := Parse(data)
		if _, wantErr := asn1.Unmarshal(data, &want); err == nil && wantErr == nil && !bytes.Equal(got.Content, want.Bytes) {
			t.Fatalf("%x, but encoding/asn1 has %x", got.Content, want.Bytes)
		}
	})
}
