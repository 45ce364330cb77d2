package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"
)

// alwaysVarying names the fields that hold prose, or something of the machine or the moment.
var alwaysVarying = []string{"message", "detail", "fix", "error", "korean", "warnings", "agent", "head"}

// growingLists names the lists to which a later release may add.
var growingLists = []string{"findings", "files", "failed", "defaults"}

type (
	jsonObject map[string]json.RawMessage
	jsonArray  []json.RawMessage
)

// decoded returns a valid JSON value whose type the caller has checked.
func decoded[T jsonObject | jsonArray | string](value json.RawMessage) T {
	var result T
	if err := json.Unmarshal(value, &result); err != nil {
		panic(err)
	}
	return result
}

// typeOf returns the JSON string that stands for any value of a value's type.
func typeOf(value json.RawMessage) string {
	switch value[0] {
	case '{':
		return `"<object>"`
	case '[':
		return `"<array>"`
	case '"':
		return `"<string>"`
	case 't', 'f':
		return `"<boolean>"`
	case 'n':
		return "null"
	default:
		return `"<number>"`
	}
}

// masked returns a value with its type in place of each varying field and each temporary path.
func masked(t testing.TB, value json.RawMessage, varying []string) json.RawMessage {
	t.Helper()
	switch value[0] {
	case '{':
		fields := decoded[jsonObject](value)
		for name, field := range fields {
			if slices.Contains(varying, name) {
				fields[name] = json.RawMessage(typeOf(field))
			} else {
				fields[name] = masked(t, field, varying)
			}
		}
		return asLine(t, fields)
	case '[':
		items := decoded[jsonArray](value)
		for i, item := range items {
			items[i] = masked(t, item, varying)
		}
		return asLine(t, items)
	}
	if bytes.Contains(value, []byte(os.TempDir())) {
		return json.RawMessage(typeOf(value))
	}
	return value
}

// changesFrom returns each way in which the present observations break a frozen one.
func changesFrom(frozen observation, present []observation) []string {
	i := slices.IndexFunc(present, func(o observation) bool { return o.name == frozen.name })
	if i < 0 {
		return []string{"it is gone"}
	}
	return listChanges("", frozen.lines, present[i].lines, present[i].latitude)
}

func listChanges(path string, frozen, present []json.RawMessage, allowed latitude) (changes []string) {
	if allowed != mayGrow && len(present) != len(frozen) {
		return []string{fmt.Sprintf("%s[] had %d items, and has %d: %s", path, len(frozen), len(present), present)}
	}
	unmatched := slices.Clone(present)
	for i, item := range frozen {
		place := fmt.Sprintf("%s[%d]", path, i)
		if allowed == sameOrder {
			changes = append(changes, valueChanges(place, item, present[i], sameOrder)...)
			continue
		}
		match := slices.IndexFunc(unmatched, func(candidate json.RawMessage) bool {
			return len(valueChanges(place, item, candidate, sameOrder)) == 0
		})
		if match < 0 {
			changes = append(changes, fmt.Sprintf("nothing matches %s, which was %s", place, item))
			continue
		}
		unmatched = slices.Delete(unmatched, match, match+1)
	}
	return changes
}

// valueChanges compares two valid JSON values. The latitude applies if they are lists.
func valueChanges(path string, frozen, present json.RawMessage, allowed latitude) []string {
	if bytes.Equal(frozen, present) || string(frozen) == typeOf(present) {
		return nil
	}
	changed := []string{fmt.Sprintf("%s was %s, and is %s", path, frozen, present)}
	if typeOf(frozen) != typeOf(present) {
		return changed
	}
	switch frozen[0] {
	case '{':
		return fieldChanges(path, decoded[jsonObject](frozen), decoded[jsonObject](present))
	case '[':
		return listChanges(path, decoded[jsonArray](frozen), decoded[jsonArray](present), allowed)
	case '"':
		// One text can be written with different escapes.
		if decoded[string](frozen) == decoded[string](present) {
			return nil
		}
	}
	return changed
}

func fieldChanges(path string, frozen, present jsonObject) (changes []string) {
	for _, name := range slices.Sorted(maps.Keys(frozen)) {
		field, found := present[name]
		if !found {
			changes = append(changes, fmt.Sprintf("%s.%s is gone", path, name))
			continue
		}
		allowed := sameOrder
		if slices.Contains(growingLists, name) {
			allowed = mayGrow
		}
		changes = append(changes, valueChanges(path+"."+name, frozen[name], field, allowed)...)
	}
	return changes
}

func TestInterfaceMayGrowButNotChange(t *testing.T) {
	const frozen = `{"id":"<a>","size":"<number>","ids":["x","y"],"findings":[{"code":"limit"}]}`
	for _, c := range []struct {
		name, present string
		changes       int
	}{
		{"other escapes", `{"id":"\u003ca\u003e","size":1,"ids":["x","y"],"findings":[{"code":"limit"}]}`, 0},
		{"a new field", `{"id":"<a>","new":1,"size":2,"ids":["x","y"],"findings":[{"code":"limit","new":1}]}`, 0},
		{"a new finding", `{"id":"<a>","size":1,"ids":["x","y"],"findings":[{"code":"new"},{"code":"limit"}]}`, 0},
		{"a lost field", `{"size":1,"ids":["x","y"],"findings":[{"code":"limit"}]}`, 1},
		{"a lost finding", `{"id":"<a>","size":1,"ids":["x","y"],"findings":[{"code":"new"}]}`, 1},
		{"another value", `{"id":"b","size":1,"ids":["x","y"],"findings":[{"code":"limit"}]}`, 1},
		{"another type", `{"id":"<a>","size":"1","ids":["x","y"],"findings":[{"code":"limit"}]}`, 1},
		{"null for a list", `{"id":"<a>","size":1,"ids":null,"findings":[{"code":"limit"}]}`, 1},
		{"another order", `{"id":"<a>","size":1,"ids":["y","x"],"findings":[{"code":"limit"}]}`, 2},
		{"a longer list", `{"id":"<a>","size":1,"ids":["x","y","z"],"findings":[{"code":"limit"}]}`, 1},
	} {
		changes := valueChanges("", json.RawMessage(frozen), json.RawMessage(c.present), sameOrder)
		if len(changes) != c.changes {
			t.Errorf("%s: got %q, want %d changes", c.name, changes, c.changes)
		}
	}
}
