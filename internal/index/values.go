package index

import (
	"bytes"
	"encoding/json"
	"strings"
	"sync"

	"github.com/klauspost/compress/zstd"

	"archivefs/internal/record"
)

// value are the types kept as JSON.
type value interface {
	state | Object | packageRow | TrustItem | []loggedEntry | Tombstone | record.Card | []string
}

// phrases are what the rows of most packages share. A row is too short to be compressed without them.
// Changing them changes the layout.
const phrases = `"description":"","fileTitle":"","ended":"","language":"","functions":[""],"keywords":[""],영구준영구비공개부분공개` +
	`{"Keys":[""],"Order":1,"Card":{"level":"record","title":"","agency":"","agencyCode":"","seriesId":"","fileId":"","recordId":"",` +
	`"created":"20:00+09:00","retention":"년","section":"과","kind":"일반문서","people":[""],"disclosure":"공개","security":"일반",` +
	`"viewingScope":"전체열람","documents":["originals/"],"originals":1,"bytes":1},"CardOf":""}` +
	`{"Key":"","ID":"","inventory":"","admission":"","admitted":"20Z","format":"neo2","title":"","digest":"","size":1,"lineage":[""],` +
	`"carried":1,"statements":[{"disclosure":"공개","security":"일반","viewingScope":"전체열람","agency":"","series":"","file":"",` +
	`"retention":"년","created":"20:00+09:00","signers":[{"subject":"CN=,OU=,O=Government of Korea,C=KR","keys":[""]}],"signed":"20Z"}],"documents":[""],"Fixity":{"Outcome":"ok","Checked":"20Z","Verified":"20Z","Depth":"full"}}`

var (
	packer = sync.OnceValues(func() (*zstd.Encoder, error) {
		return zstd.NewWriter(nil, zstd.WithEncoderDictRaw(layoutVersion, []byte(phrases)), zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(32<<10))
	})
	unpacker = sync.OnceValues(func() (*zstd.Decoder, error) {
		return zstd.NewReader(nil, zstd.WithDecoderDictRaw(layoutVersion, []byte(phrases)), zstd.WithDecoderConcurrency(1))
	})
)

// isPacked reports whether a key's value is compressed. The state is not, so that any release can read its version.
func isPacked(key string) bool {
	return strings.HasPrefix(key, objectPrefix) || strings.HasPrefix(key, packagePrefix)
}

func load[T value](t *txn, key string) (T, bool) {
	var v T
	data, found := t.get(key)
	return v, found && t.do(func() error {
		if isPacked(key) {
			decoder, err := unpacker()
			if err == nil {
				data, err = decoder.DecodeAll(data, nil)
			}
			if err != nil {
				return err
			}
		}
		return record.DecodeJSON(data, &v)
	})
}

func save[T value](t *txn, key string, v T) {
	var data []byte
	if t.do(func() (err error) { data, err = marshal(v, isPacked(key)); return err }) {
		t.set(key, data)
	}
}

// marshal leaves <, > and & as they are, which would otherwise grow a card sixfold.
func marshal[T value](v T, packed bool) ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil || !packed {
		return data.Bytes(), err
	}
	compressor, err := packer()
	if err != nil {
		return nil, err
	}
	return compressor.EncodeAll(data.Bytes(), nil), nil
}
