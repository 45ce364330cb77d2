package advice_test

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"testing"

	"archivefs/internal/advice"
	"archivefs/internal/test/testenv"
)

func TestAdviceFollowsAnErrorHoweverItIsWrapped(t *testing.T) {
	cause := errors.New("the trust cannot be read")
	err := fmt.Errorf("ingesting: %w", advice.Wrap(cause, advice.AddTrustAgain.With("CN=100%")))
	const want = "ingesting: the trust cannot be read. Add CN=100% again with 'archivectl trust add', or remove it."
	if advice.Explain(err) != want || err.Error() != "ingesting: the trust cannot be read" || !errors.Is(err, cause) {
		t.Errorf("%q is explained as %q", err, advice.Explain(err))
	}
}

// No library but this one may tell the user of a verb or a flag.
func TestNoOtherLibraryNamesAVerbOrAFlag(t *testing.T) {
	names := regexp.MustCompile(`archivectl|(^|[ '(])--[a-z]{2}`)
	// These give flags to another program, or are the tests' own.
	exempt := regexp.MustCompile(`/internal/(advice|test)/|_test\.go$|/pdfa/(office|hwp|ghostscript)\.go$`)
	files := 0
	testenv.Check(t, filepath.WalkDir(testenv.Root("internal"), func(name string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".go" || exempt.MatchString(name) {
			return err
		}
		files++
		parsed, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		for node := range ast.Preorder(parsed) {
			literal, ok := node.(*ast.BasicLit)
			if ok && names.MatchString(literal.Value[1:]) {
				t.Errorf("%s has %s", name, literal.Value)
			}
		}
		return err
	}))
	if files < 100 {
		t.Errorf("only %d files were read", files)
	}
}
