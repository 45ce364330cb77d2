package record

import "github.com/segmentio/encoding/json"

// DecodeJSON reads JSON that a store wrote itself. It is several times as fast as encoding/json, which a test holds it to.
func DecodeJSON[T any](data []byte, value *T) error { return json.Unmarshal(data, value) }
