package main

import (
	"cmp"
	"context"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// making is what pack, revise and convert share: their flags and their output.
type making struct {
	*global
	pack.Maker
	sign              signFlags
	lock              keyFlags
	out, meta, list   string
	set, copies       []string
	working, redacted []string
	fields            map[draft.Field]*texts
	preserve, dryRun  bool
	preserveTime      cli.Duration
	external          []pack.External
}

func (m *making) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&m.out, "out", "", "write the package to `FILE`")
	flags.BoolVar(&m.Replace, "force", false, "replace a file that is there")
	flags.BoolVar(&m.Folder, "folder", false, "write a NEO3 as a folder, not a ZIP")
	m.sign.add(cmd)
	flags.StringVar(&m.meta, "meta", "", "read metadata from the YAML or JSON `FILE`; flags override it")
	m.fields = map[draft.Field]*texts{}
	for _, f := range draft.Fields {
		m.fields[f.Field] = &texts{}
		help := string(f.Help)
		if f.Field == draft.Keyword {
			help += "; may be repeated"
		}
		flags.Var(m.fields[f.Field], string(f.Field), help)
	}
	flags.StringArrayVar(&m.set, "set", nil, "set any element of the standard, as `NAME=VALUE`; may be repeated")
}

// texts is the values of a flag that may be repeated.
type texts []string

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func (t *texts) String() string { return strings.Join(*t, ",") }

func (*texts) Type() string { return "TEXT" }

func (m *making) addDocumentFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	m.lock.add(cmd, "lock-", "lock a NEO2 with")
	flags.StringArrayVar(&m.copies, "copy", nil, "give a document a ready-made preservation copy, as `DOCUMENT=COPY`; may be repeated")
	flags.StringArrayVar(&m.redacted, "redacted", nil, "give a document a redacted copy for the public, as `DOCUMENT=COPY`; may be repeated")
	flags.BoolVar(&m.preserve, "preserve", false, "make PDF/A-1b copies of the other documents")
	m.preserveTime.Duration = 2 * time.Minute
	flags.Var(&m.preserveTime, "preserve-timeout", "give up a copy after this long")
	flags.StringVar(&m.ResolveMap, "map", "", "write the --resolve map of a logical NEO3's new documents to `FILE`")
}

// request reads the metadata file and the flags.
func (m *making) request(documents []string) (r pack.Request, err error) {
	r.Out = m.out
	if m.out == "" && !m.dryRun {
		return r, cli.Usagef("give the output with --out")
	}
	if err := m.outsideStore(m.out, m.ResolveMap); err != nil {
		return r, err
	}
	if m.meta != "" {
		if err := r.ReadMeta(m.meta); err != nil {
			return r, err
		}
	}
	for _, f := range draft.Fields {
		s := schema.Setting{Name: string(f.Field), Where: lang.Verbatim("--" + string(f.Field))}
		for _, value := range *m.fields[f.Field] {
			s.Items = append(s.Items, schema.Item{Text: record.DecodeName(value)})
		}
		if s.Items != nil {
			r.Settings = append(r.Settings, s)
		}
	}
	for _, pair := range m.set {
		parts := settingPattern.FindStringSubmatch(pair)
		if parts == nil {
			return r, cli.Usagef("--set: %q is not NAME=VALUE", pair)
		}
		r.Settings = append(r.Settings, schema.NewSetting(parts[1], parts[2], "--set "+parts[1]))
	}
	for _, path := range documents {
		r.Document(path)
	}
	if err := m.addCopies(&r); err != nil {
		return r, err
	}
	if err := m.addWorkingCopies(&r); err != nil {
		return r, err
	}
	return r, m.addRedacted(&r)
}

// settingPattern allows = within a path's brackets.
var settingPattern = regexp.MustCompile(`(?s)^((?:[^=\[]|\[[^\]]*\])+)=(.*)$`)

func (m *making) addCopies(r *pack.Request) error {
	for _, pair := range m.copies {
		doc, path := givenDocument(r, pair)
		if doc == nil {
			return cli.Usagef("--copy: %q is not DOCUMENT=COPY for one of the documents given", pair)
		}
		doc.Copy = path
	}
	return nil
}

func (m *making) addWorkingCopies(r *pack.Request) error {
	for _, pair := range m.working {
		doc, path := givenDocument(r, pair)
		if path == "" {
			return cli.Usagef("--working-copy: %q is not DOCUMENT=COPY for one of the documents given", pair)
		}
		doc.Working = path
	}
	return nil
}

// addRedacted takes a document that is not among those given for one that the package already has.
func (m *making) addRedacted(r *pack.Request) error {
	for _, pair := range m.redacted {
		doc, path := givenDocument(r, pair)
		var name string
		if doc == nil {
			name, path = cutBeforeFile(pair)
		}
		switch {
		case path == "":
			return cli.Usagef("--redacted: %q is not DOCUMENT=COPY", pair)
		case doc == nil:
			r.Redactions = append(r.Redactions, pack.Redaction{Document: name, Path: path})
		case doc.Redacted != "":
			return cli.Usagef("--redacted: %s is given two redacted copies", doc.Path)
		default:
			doc.Redacted = path
		}
	}
	return nil
}

// givenDocument splits DOCUMENT=COPY, where either may have = in it. The document is nil if the request has none such.
func givenDocument(r *pack.Request, pair string) (*pack.Document, string) {
	for at, c := range pair {
		if c != '=' {
			continue
		}
		name := pair[:at]
		for i, doc := range r.Documents {
			if name == filepath.Base(doc.Path) || disk.Resolve(name) == disk.Resolve(doc.Path) {
				return &r.Documents[i], pair[at+1:]
			}
		}
	}
	return nil, ""
}

// cutBeforeFile splits NAME=FILE at the first = that a file follows, or else at the first.
func cutBeforeFile(pair string) (name, file string) {
	for at, c := range pair {
		if c == '=' && disk.Exists(pair[at+1:]) {
			return pair[:at], pair[at+1:]
		}
	}
	name, file, _ = strings.Cut(pair, "=")
	return name, file
}

// run loads the keys, does the work, and writes the map.
func (m *making) run(ctx context.Context, requests []pack.Request, work func() error) (err error) {
	m.Inputs = []string{m.sign.key, m.sign.cert, m.sign.password.file, m.lock.key, m.lock.cert, m.meta, m.list}
	if err := m.CheckOutputs(requests...); err != nil {
		return err
	}
	var resolveMap *disk.Output
	if m.ResolveMap != "" && !m.dryRun {
		if resolveMap, err = disk.NewOutput(m.ResolveMap, m.Replace); err != nil {
			return err
		}
		defer resolveMap.Discard()
	}
	if !m.dryRun || m.sign.key != "" {
		if m.Signer, err = m.sign.signer(ctx); err != nil {
			return err
		}
	}
	if m.lock.key+m.lock.cert != "" {
		if m.Lock, err = m.lock.signer(); err != nil {
			return err
		}
	}
	m.Now = time.Now
	if m.preserve {
		if err := pdfa.CheckAnyInstalled(); err != nil {
			return err
		}
		if m.Preserve, err = pdfa.New(m.preserveTime.Duration); err != nil {
			return err
		}
		defer m.Preserve.Close()
	}
	var done func()
	m.Progress, done = m.progress(lang.Text("packing"), func() int64 { return pack.Size(requests) })
	err = work()
	done()
	if resolveMap == nil || m.external == nil {
		return err
	}
	table := sheet.NewWriter(resolveMap, "identifier", "path")
	table.Keep = sheet.KeepAll
	for _, e := range m.external {
		table.Row(e.ID, e.Path)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	return cmp.Or(resolveMap.Commit(), err)
}

type madeLine struct {
	pack.Result
	// Status is packed, planned in a dry run, or for a row of a list failed.
	Status lang.Word `json:"status"`
	Row    int       `json:"row,omitempty"`
	Error  string    `json:"error,omitempty"`
}

// made reports a package, unless there is an error to pass on.
func (m *making) made(r pack.Result, err error) error {
	if err != nil {
		return err
	}
	m.report(madeLine{Result: r})
	var prefix string
	if r.Path != "" {
		prefix = record.DecodeName(r.Path) + ": "
	}
	for _, warning := range r.Warnings {
		m.warnf("%s%s", prefix, warning)
	}
	if len(r.Defaults) > 0 {
		m.warnf("%s%s", prefix, defaultsWarning(r.Defaults))
	}
	return nil
}

// doneStatus returns the word for a package that did not fail.
func (m *making) doneStatus() lang.Word {
	if m.dryRun {
		return lang.Word("planned")
	}
	return lang.Word("packed")
}

func (m *making) report(line madeLine) {
	line.Status, line.Path, m.external = m.doneStatus(), record.DecodeName(line.Path), append(m.external, line.External...)
	emit(&m.output, line)
	m.printf("%-9s %s  %s", line.Status, line.Path, line.ID)
	for _, v := range line.Values {
		m.printf("    %s: %s", v.Name, v.Value)
	}
	for _, e := range line.External {
		m.printf("    %s  %s", e.ID, e.Path)
	}
}
