package lang_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"archivefs/internal/lang"
	"archivefs/internal/test/testenv"
)

// formatArgument has the functions that translate a format, with its place among their arguments.
// One that only its own package calls has the package's name before it.
var formatArgument = map[string]int{
	"Phrasef": 0, "Errorf": 0, "Sprintf": 0, "Usagef": 0, "Faultf": 0, "NewWording": 1,
	"advice.remedy": 0, "lifecycle.forbidden": 2, "pack.advisef": 1, "pdfa.noCopyf": 1, "pki.fault": 0,
	"main.printf": 0, "main.notef": 0, "main.warnf": 0,
	"main.wholeColumn": 0, "main.wrappedColumn": 0, "main.optionalColumn": 0, "main.field": 0,
}

// wordTypes are those whose constants are shown as a lang.Word.
var wordTypes = []string{
	"archive.Status", "content.TextState", "doctor.Status", "exchange.Status", "holdings.Key", "lifecycle.CopyStatus", "lifecycle.Kind",
	"record.Level", "record.Severity", "store.Action", "store.Depth", "store.DisposalKind", "store.EventType", "store.Outcome",
}

var (
	blankPattern = regexp.MustCompile(`%[-+# 0]*\d*(?:\.\d+)?(?:\[(\d+)\])?([a-zA-Z%])`)
	// labelPattern matches a label of a page, as in {{label "Documents"}}.
	labelPattern = regexp.MustCompile(`[{(]-? ?(?:label|korean|phrase) ("(?:[^"\\]|\\.)*")`)
)

func hasWords(format string) bool {
	return strings.ContainsFunc(blankPattern.ReplaceAllString(format, ""), func(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' })
}

// source has the keys that the programs' source asks the catalogue for, each with a place where it does.
type source struct {
	t     *testing.T
	files *token.FileSet
	keys  map[string]string
}

func readSource(t *testing.T) map[string]string {
	t.Helper()
	s := &source{t, token.NewFileSet(), map[string]string{}}
	for _, top := range []string{"cmd", "internal"} {
		testenv.Check(t, filepath.WalkDir(testenv.Root(top), func(name string, _ fs.DirEntry, err error) error {
			switch {
			case name == testenv.Root("internal", "test") || filepath.Base(name) == "testdata":
				return fs.SkipDir
			case strings.HasSuffix(name, "_test.go"):
			case filepath.Ext(name) == ".go":
				s.readGo(name)
			case filepath.Ext(name) == ".html":
				s.readPage(name)
			}
			return err
		}))
	}
	return s.keys
}

func (s *source) readPage(name string) {
	for _, m := range labelPattern.FindAllSubmatch(testenv.ReadFile(s.t, name), -1) {
		key, err := strconv.Unquote(string(m[1]))
		testenv.Check(s.t, err)
		s.keys[key] = name
	}
}

func (s *source) readGo(name string) {
	file, err := parser.ParseFile(s.files, name, nil, 0)
	testenv.Check(s.t, err)
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.CallExpr:
			s.readCall(file.Name.Name, node)
		case *ast.ValueSpec:
			s.readConstant(file.Name.Name, node)
		}
	}
}

// nameOf returns the two parts of a name such as fmt.Errorf. That of a plain name is in its own package.
func nameOf(own string, expr ast.Expr) (qualifier, name string) {
	switch expr := expr.(type) {
	case *ast.Ident:
		return own, expr.Name
	case *ast.SelectorExpr:
		_, qualifier = nameOf(own, expr.X)
		return qualifier, expr.Sel.Name
	}
	return "", ""
}

func (s *source) readConstant(own string, spec *ast.ValueSpec) {
	qualifier, name := nameOf(own, spec.Type)
	if !slices.Contains(wordTypes, qualifier+"."+name) && qualifier+"."+name != "lang.Word" {
		return
	}
	for _, value := range spec.Values {
		word, isLiteral := literal(value)
		if isLiteral && word != "" {
			s.add(lang.Word(word).Key(), value)
		}
	}
}

func (s *source) readCall(own string, call *ast.CallExpr) {
	qualifier, name := nameOf(own, call.Fun)
	at, takesFormat := formatArgument[name]
	if !takesFormat {
		at, takesFormat = formatArgument[own+"."+name]
	}
	switch {
	case len(call.Args) == 0, qualifier == "fmt", name == "Errorf" && qualifier != "lang":
	case qualifier == "lang" && name == "Count":
		s.readFormat("%s ", call.Args[1])
	case qualifier == "lang" && name == "Keptf":
		format, isLiteral := literal(call.Args[0])
		if !isLiteral || strings.Contains(format, ";") {
			s.t.Errorf("%s: this must be a literal with no semicolon", s.files.Position(call.Pos()))
		}
		s.add(lang.KeptKey(format), call)
	case qualifier == "lang" && name == "Word":
		word, isLiteral := literal(call.Args[0])
		if isLiteral {
			s.add(lang.Word(word).Key(), call)
		}
	case name == "Text":
		text, isLiteral := literal(call.Args[0])
		if isLiteral {
			s.add(text, call)
		}
	case takesFormat && at < len(call.Args) && (own != "lang" || qualifier == "lang"):
		s.readFormat("", call.Args[at])
	}
}

func (s *source) readFormat(prefix string, expr ast.Expr) {
	format, isLiteral := literal(expr)
	_, name := nameOf("", expr)
	switch {
	case isLiteral && hasWords(format):
		s.add(prefix+format, expr)
	case !isLiteral && name != "format": // a function that passes its own format on is in formatArgument
		s.t.Errorf("%s: this must be a literal, for the catalogue to have it", s.files.Position(expr.Pos()))
	}
}

func (s *source) add(key string, at ast.Node) { s.keys[key] = s.files.Position(at.Pos()).String() }

// literal returns the value of a string literal, or of a sum of them.
func literal(expr ast.Expr) (text string, ok bool) {
	switch expr := expr.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(expr.Value)
		return text, err == nil
	case *ast.BinaryExpr:
		left, leftOK := literal(expr.X)
		right, rightOK := literal(expr.Y)
		return left + right, leftOK && rightOK
	}
	return "", false
}
