package lang

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/message/catalog"
)

//go:embed ko/*.yaml
var files embed.FS

// Entry is a text in both languages.
type Entry struct {
	English string `yaml:"en"`
	Korean  string `yaml:"ko"`
	// File is the name of the file that has it.
	File string `yaml:"-"`
}

// Entries returns the whole catalogue.
func Entries() ([]Entry, error) {
	names, err := fs.Glob(files, "ko/*.yaml")
	if err != nil {
		return nil, err
	}
	var all []Entry
	for _, name := range names {
		data, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		var entries []Entry
		if err := yaml.Unmarshal(data, &entries); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		for _, entry := range entries {
			entry.File = path.Base(name)
			all = append(all, entry)
		}
	}
	return all, nil
}

type catalogue struct {
	entries []Entry
	builder *catalog.Builder
	printer *message.Printer
}

// korean reads the catalogue when it is first needed, so that a run in English does not pay for it.
var korean = sync.OnceValue(func() catalogue {
	entries, err := Entries()
	if err != nil {
		panic(err) // the files are part of the program, and its tests read them
	}
	builder := catalog.NewBuilder()
	for _, entry := range entries {
		if err := builder.SetString(language.Korean, entry.English, entry.Korean); err != nil {
			panic(err)
		}
	}
	return catalogue{entries, builder, message.NewPrinter(language.Korean, message.Catalog(builder))}
})

// Lookup returns the Korean of an entry as it stands, with its blanks unfilled.
func Lookup(key string) (entry string, found bool) {
	var text rawText
	err := korean().builder.Context(language.Korean, &text).Execute(key)
	return text.String(), err == nil
}

// rawText takes an entry from the catalogue without formatting it.
type rawText struct{ strings.Builder }

func (t *rawText) Render(text string) { t.WriteString(text) }

func (*rawText) Arg(int) any { return nil }
