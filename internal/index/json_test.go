package index

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

// fill sets every exported field below a value, so that a decoder that drops any one is caught.
func fill(v reflect.Value, random *rand.Rand) {
	if v.Type() == reflect.TypeFor[time.Time]() {
		v.Set(reflect.ValueOf(time.Unix(random.Int64N(1<<32), 0).In(record.KST)))
		return
	}
	switch {
	case v.CanInt():
		v.SetInt(1 + random.Int64N(100))
	case v.CanUint():
		v.SetUint(1 + random.Uint64N(100))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString("비공개 <\"\\\u2028\x01😀" + string(rune('a'+random.IntN(26))))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), random)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(v.Index(0), random)
		fill(v.Index(1), random)
	case v.Kind() == reflect.Map:
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(key, random)
		fill(value, random)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				fill(v.Field(i), random)
			}
		}
	}
}

func wantSameDecoding[T any](t *testing.T) {
	t.Helper()
	var value, standard, quick T
	fill(reflect.ValueOf(&value).Elem(), rand.New(rand.NewPCG(1, 2)))
	data, err := json.MarshalIndent(value, "", " ")
	testenv.Check(t, err)
	testenv.Check(t, json.Unmarshal(data, &standard))
	testenv.Check(t, record.DecodeJSON(data, &quick))
	clear(data) // the result must not share it
	want, err := json.Marshal(standard)
	testenv.Check(t, err)
	got, err := json.Marshal(quick)
	if err != nil || string(got) != string(want) {
		t.Errorf("a %T is read as\n%s, %v, want\n%s", value, got, err, want)
	}
}

func TestTheQuickDecoderAgreesWithTheStandardOne(t *testing.T) {
	wantSameDecoding[store.Event](t)
	wantSameDecoding[store.Admission](t)
	wantSameDecoding[Object](t)
	wantSameDecoding[record.Card](t)
	wantSameDecoding[packageRow](t)
	wantSameDecoding[state](t)
	wantSameDecoding[TrustItem](t)
	wantSameDecoding[Tombstone](t)
	wantSameDecoding[[]loggedEntry](t)
}
