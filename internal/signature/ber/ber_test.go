package ber

import (
	"bytes"
	"encoding/asn1"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func mustParse(t *testing.T, data []byte) Value {
	t.Helper()
	v, err := Parse(data)
	testenv.Check(t, err)
	return v
}

func wantBytes(t *testing.T, what string, got []byte, want string) {
	t.Helper()
	if string(got) != want {
		t.Errorf("%s is %.40x, want %.40x", what, got, want)
	}
}

func TestIndefiniteLengthsAndStringsInPieces(t *testing.T) {
	const content = "\x06\x03\x2a\x03\x04\x24\x80\x04\x01a\x04\x81\x02bc\x00\x00"
	v := mustParse(t, []byte("\x30\x80"+content+"\x00\x00after"))
	wantBytes(t, "the encoding", v.Raw, "\x30\x80"+content+"\x00\x00")
	wantBytes(t, "the content", v.Content, content)
	wantBytes(t, "the joined string", v.At(1).Bytes(), "abc")
	if v.At(0).OID() != "1.2.3.4" {
		t.Errorf("the OID is %q", v.At(0).OID())
	}
}

func TestMalformedValuesAreRefused(t *testing.T) {
	for _, c := range []struct{ name, data string }{
		{"empty", ""},
		{"no length", "\x30"},
		{"truncated length", "\x04\x82\x01"},
		{"truncated content", "\x04\x02a"},
		{"length of eight bytes", "\x04\x88\x00\x00\x00\x00\x00\x00\x00\x01a"},
		{"huge length", "\x04\x87\xff\xff\xff\xff\xff\xff\xff"},
		{"high tag number", "\x1f\x01\x00"},
		{"indefinite primitive", "\x04\x80\x00\x00"},
		{"no end of contents", "\x30\x80\x05\x00"},
		{"child longer than its parent", "\x30\x02\x04\x01a"},
	} {
		_, err := Parse([]byte(c.data))
		if !errors.Is(err, ErrSyntax) {
			t.Errorf("%s: got %v, want ErrSyntax", c.name, err)
		}
	}
}

func TestNestingIsLimited(t *testing.T) {
	nested := func(depth int) []byte {
		return []byte(strings.Repeat("\x30\x80", depth) + "\x05\x00" + strings.Repeat("\x00\x00", depth))
	}
	mustParse(t, nested(64))
	_, err := Parse(nested(65))
	if !errors.Is(err, ErrSyntax) {
		t.Errorf("65 levels: got %v, want ErrSyntax", err)
	}
}

func TestChildrenAreFoundByPlaceAndTag(t *testing.T) {
	v := mustParse(t, []byte("\x30\x0d\x04\x01a\x02\x01\x07\x04\x01b\x03\x02\x00\x81"))
	wantBytes(t, "the first string", v.Find(OctetString).Bytes(), "a")
	wantBytes(t, "the last string", v.Last(OctetString).Bytes(), "b")
	wantBytes(t, "the bits", v.At(3).Bits(), "\x81")
	if v.At(1).Int().Int64() != 7 || v.At(3).Int().Int64() != 129 {
		t.Errorf("the numbers are %v and %v, want 7 and 129", v.At(1).Int(), v.At(3).Int())
	}
	for i, absent := range []Value{v.At(4), v.At(-1), v.At(0, 0), v.Find(Set), v.Last(Set)} {
		if absent.Raw != nil || absent.OID() != "" || len(absent.Bits()) != 0 || absent.Int().Sign() != 0 {
			t.Errorf("absent value %d is %+v", i, absent)
		}
	}
}

func TestEncodings(t *testing.T) {
	wantBytes(t, "128", EncodeInt(128), "\x02\x02\x00\x80")
	wantBytes(t, "-129", EncodeInt(-129), "\x02\x02\xff\x7f")
	wantBytes(t, "a header for 4 GiB", EncodeHeader(OctetString, math.MaxUint32+1), "\x04\x85\x01\x00\x00\x00\x00")
	// RFC 8017, 9.2, note 1.
	wantBytes(t, "SHA-256's identifier", EncodeAlgorithm("2.16.840.1.101.3.4.2.1", Encode(Null)),
		"\x30\x0d\x06\x09\x60\x86\x48\x01\x65\x03\x04\x02\x01\x05\x00")
}

func TestAgreesWithEncodingASN1(t *testing.T) {
	type message struct {
		Number int64
		Kind   asn1.ObjectIdentifier
		Data   []byte
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{0, 1, 127, 128, 255, 256, 65535, 65536} {
		m := message{random.Int64(), asn1.ObjectIdentifier{1, 2, 410, random.IntN(1 << 30)}, fixture.Random(1, size)}
		der, err := asn1.Marshal(m)
		testenv.Check(t, err)
		ours := Encode(Sequence, EncodeInt(m.Number), EncodeOID(m.Kind.String()), Encode(OctetString, m.Data))
		wantBytes(t, "the encoding", ours, string(der))
		v := mustParse(t, der)
		wantBytes(t, "the string", v.At(2).Bytes(), string(m.Data))
		if v.At(0).Int().Cmp(big.NewInt(m.Number)) != 0 || v.At(1).OID() != m.Kind.String() {
			t.Errorf("read %v and %s, want %d and %s", v.At(0).Int(), v.At(1).OID(), m.Number, m.Kind)
		}
	}
}

func TestReadsWhatOpenSSLStreams(t *testing.T) {
	dir := t.TempDir()
	data := fixture.Random(1, 10_000)
	testenv.WriteFile(t, filepath.Join(dir, "data"), data)
	v := mustParse(t, testenv.Run(t, dir, "openssl", "cms", "-data_create", "-binary", "-stream", "-in", "data", "-outform", "DER"))
	if v.At(0).OID() != "1.2.840.113549.1.7.1" || len(v.At(1, 0).Children) < 2 {
		t.Errorf("content type %s in %d pieces, want id-data in several", v.At(0).OID(), len(v.At(1, 0).Children))
	}
	wantBytes(t, "the content", v.Find(Context).At(0).Bytes(), string(data))
}

// isDER reports whether encoding/asn1 reads data as values with low tag numbers, nested no deeper than depth.
func isDER(data []byte, depth int) bool {
	for len(data) > 0 {
		var v asn1.RawValue
		rest, err := asn1.Unmarshal(data, &v)
		if err != nil || v.Tag >= 0x1F || depth < 0 || v.IsCompound && !isDER(v.Bytes, depth-1) {
			return false
		}
		data = rest
	}
	return true
}

// Whatever encoding/asn1 reads must be read alike, and written back unchanged.
func FuzzParse(f *testing.F) {
	f.Add([]byte("\x30\x06\x02\x01\x01\x04\x01a"))
	f.Add(slices.Concat([]byte("\x04\x81\x80"), make([]byte, 128)))
	f.Add([]byte("\x30\x80\x05\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		got, err := Parse(data)
		if !bytes.HasPrefix(data, got.Raw) {
			t.Fatalf("%x does not begin the input", got.Raw)
		}
		var want asn1.RawValue
		_, wantErr := asn1.Unmarshal(data, &want)
		if wantErr != nil || !isDER(want.FullBytes, maxDepth) {
			return
		}
		testenv.Check(t, err)
		wantBytes(t, "the content", got.Content, string(want.Bytes))
		wantBytes(t, "the encoding", Encode(got.Tag, got.Content), string(want.FullBytes))
	})
}
