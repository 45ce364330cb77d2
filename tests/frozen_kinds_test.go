package tests

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

// kinds is a set of stored fields, such as "store.Event.Seal", and of their constant values, such as `store.Action "hold"`.
type kinds map[string]bool

// neverStored has the fields that no store has, with the reason.
var neverStored = map[string]string{
	"store.Event.Origin": "it is set when an event is read from a mirror",
}

func frozenStores() (dirs []string) {
	for _, info := range glob(testenv.Root("testdata/stores/*/store.json")) {
		dirs = append(dirs, filepath.Dir(info))
	}
	return dirs
}

func TestFrozenStoresHaveEveryKind(t *testing.T) {
	declared := declaredKinds(t)
	// These show that the source is still read rightly.
	for _, kind := range []string{`store.EventType "virus check"`, `store.Action "revoke"`, `record.Format "listed"`, "record.Scanner.Caveat"} {
		if !declared[kind] {
			t.Errorf("%s was not found in the source", kind)
		}
	}
	stored := kinds{}
	for _, dir := range frozenStores() {
		stored.addStore(t, dir)
	}
	for _, kind := range slices.Sorted(maps.Keys(declared)) {
		if !stored[kind] && neverStored[kind] == "" {
			t.Errorf("no frozen store has %s: add it to makeCompleteStore, and freeze a store under a new name", kind)
		}
	}
	for kind := range neverStored {
		if stored[kind] || !declared[kind] {
			t.Errorf("%s does not belong in neverStored", kind)
		}
	}
}

// declaredKinds returns every field that an event or an admission can have, and every constant of those fields' types.
func declaredKinds(t *testing.T) kinds {
	t.Helper()
	declared, types := kinds{}, map[reflect.Type]bool{}
	declared.addFields(reflect.TypeFor[store.Event](), types)
	declared.addFields(reflect.TypeFor[store.Admission](), types)
	// A finding's code is only ever shown or compared, so a new one changes nothing in how a store is read.
	delete(types, reflect.TypeFor[record.Code]())
	for typ := range types {
		if typ.Kind() != reflect.String || !isOurs(typ) {
			continue
		}
		for _, value := range constantsOf(t, typ) {
			declared[kindOfValue(typ, value)] = true
		}
	}
	return declared
}

func isOurs(typ reflect.Type) bool { return strings.HasPrefix(typ.PkgPath(), "archivefs/") }

func kindOfValue(typ reflect.Type, value string) string {
	return typ.String() + " " + strconv.Quote(value)
}

func kindOfField(typ reflect.Type, field reflect.StructField) string {
	return typ.String() + "." + field.Name
}

// storedFields returns the fields that JSON has of one of our structs, and none for any other type.
func storedFields(typ reflect.Type) (fields []reflect.StructField) {
	if typ.Kind() != reflect.Struct || !isOurs(typ) {
		return nil
	}
	for field := range typ.Fields() {
		if field.IsExported() && field.Tag.Get("json") != "-" {
			fields = append(fields, field)
		}
	}
	return fields
}

// addFields adds those of a type and of the types within it, and notes each type in seen.
func (k kinds) addFields(typ reflect.Type, seen map[reflect.Type]bool) {
	if seen[typ] {
		return
	}
	seen[typ] = true
	if typ.Kind() == reflect.Pointer || typ.Kind() == reflect.Slice || typ.Kind() == reflect.Map {
		k.addFields(typ.Elem(), seen)
	}
	for _, field := range storedFields(typ) {
		k[kindOfField(typ, field)] = true
		k.addFields(field.Type, seen)
	}
}

// constantsOf returns the values that the source of a string type's package declares for it.
func constantsOf(t *testing.T, typ reflect.Type) (values []string) {
	t.Helper()
	for _, name := range glob(testenv.Root(strings.TrimPrefix(typ.PkgPath(), "archivefs/"), "*.go")) {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		testenv.Check(t, err)
		for node := range ast.Preorder(file) {
			for _, literal := range literalsOfType(node, typ.Name()) {
				value, err := strconv.Unquote(literal.Value)
				testenv.Check(t, err)
				values = append(values, value)
			}
		}
	}
	return values
}

// literalsOfType returns those of a node such as `Hold Action = "hold"` or `Action("hold")`.
func literalsOfType(node ast.Node, typeName string) (literals []*ast.BasicLit) {
	var (
		typ    ast.Expr
		values []ast.Expr
	)
	switch node := node.(type) {
	case *ast.ValueSpec:
		typ, values = node.Type, node.Values
	case *ast.CallExpr:
		typ, values = node.Fun, node.Args
	}
	name, isName := typ.(*ast.Ident)
	if !isName || name.Name != typeName {
		return nil
	}
	for _, value := range values {
		literal, isLiteral := value.(*ast.BasicLit)
		if isLiteral {
			literals = append(literals, literal)
		}
	}
	return literals
}

// addStore adds what a store's own log and its admissions have.
func (k kinds) addStore(t *testing.T, dir string) {
	t.Helper()
	for _, segment := range glob(dir + "/log/*.jsonl") {
		for line := range strings.Lines(string(testenv.ReadFile(t, segment))) {
			var event store.Event
			testenv.Check(t, json.Unmarshal([]byte(line), &event))
			k.addValue(reflect.ValueOf(event))
		}
	}
	for _, file := range glob(dir + "/objects/*/*/*/v1/content/admission.json") {
		var admission store.Admission
		testenv.Check(t, json.Unmarshal(testenv.ReadFile(t, file), &admission))
		k.addValue(reflect.ValueOf(admission))
	}
}

// addValue adds the strings in a value, and the fields that are set.
func (k kinds) addValue(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		k[kindOfValue(v.Type(), v.String())] = true
	case reflect.Pointer:
		k.addValue(v.Elem())
	case reflect.Slice, reflect.Map:
		for _, element := range v.Seq2() {
			k.addValue(element)
		}
	case reflect.Struct:
		for _, field := range storedFields(v.Type()) {
			value := v.FieldByIndex(field.Index)
			if !value.IsZero() {
				k[kindOfField(v.Type(), field)] = true
			}
			k.addValue(value)
		}
	}
}
