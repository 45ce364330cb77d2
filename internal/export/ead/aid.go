package ead

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/browse"
	"archivefs/internal/format/draft"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// Options say what a finding aid covers.
type Options struct {
	// Agency, if set, is the code or part of the name of the one agency to describe.
	Agency   string
	Audience access.Audience
	HTML     bool
	// Mount is the URL of the mount, to which links are relative if it is empty.
	Mount       string
	Description Description
	// folder, if set, takes the HTML in place of a single page.
	folder htmlFolder
}

// unit is the finding aid's header, its top, or a component.
type unit struct {
	level   string
	profile []element
	facts   facts
	// normal is the dates in ISO 8601.
	normal string
	links  []link
}

type link struct{ Title, Href string }

// sink writes units as they come. depth is 0 for the top.
type sink interface {
	begin(header unit)
	open(u unit, depth int)
	close(depth int)
}

// group is a unit above the items.
type group struct {
	level, id, title string
	// agency is the code of the agency that it is in.
	agency string
	groups []*group
	// file is set at the lowest level.
	file *browse.File
}

// files returns the files in and below a group.
func (g *group) files() (files []*group) {
	if g.file != nil {
		return []*group{g}
	}
	for _, inner := range g.groups {
		files = append(files, inner.files()...)
	}
	return files
}

// ids returns the packages of a group that is a file.
func (g *group) ids() (ids []string) {
	for _, m := range g.file.Members {
		ids = append(ids, m.ID)
	}
	slices.Sort(ids)
	return ids
}

func groupOf(agency *browse.Agency) *group {
	g := &group{level: "recordgrp", id: agency.Code, title: agency.Name}
	for _, file := range slices.SortedFunc(slices.Values(agency.Files), func(a, b *browse.File) int { return cmp.Or(cmp.Compare(a.Series, b.Series), cmp.Compare(a.ID, b.ID)) }) {
		if len(g.groups) == 0 || g.groups[len(g.groups)-1].id != file.Series {
			g.groups = append(g.groups, &group{level: "series", id: file.Series, agency: agency.Code})
		}
		series := g.groups[len(g.groups)-1]
		series.groups = append(series.groups, &group{level: "file", id: file.ID, title: file.Title, agency: agency.Code, file: file})
	}
	return g
}

type writer struct {
	Options
	ctx     context.Context
	archive *archive.Archive
	sink    sink
	// missing counts the units that lack each mandatory value.
	missing map[lack]int
	details *detailCache
	// matches counts the units that each of the description's keys has named.
	matches map[string]int
}

// Write writes a finding aid, holding no more than the packages' ids and titles. It returns what is missing from it.
func Write(ctx context.Context, out io.Writer, a *archive.Archive, opts Options) (missing []string, err error) {
	if err := a.VerifyIndex(); err != nil {
		return nil, err
	}
	arranged, err := browse.NewArranger(a, opts.Audience).Current()
	if err != nil {
		return nil, err
	}
	top, err := topOf(arranged, opts.Agency, a.ID())
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewWriter(out)
	w := &writer{Options: opts, ctx: ctx, archive: a, sink: xmlSink{buffered}, missing: map[lack]int{}}
	if opts.HTML {
		w.sink = newHTMLSink(buffered, opts)
	}
	w.details, w.matches = newDetailCache(a, opts.Audience), map[string]int{}
	defer w.details.close()
	header := unit{level: "header", profile: headerProfile, facts: facts{
		ID: {strings.TrimSuffix(a.ID()+"/"+top.id, "/"+a.ID())}, Title: {strings.TrimSpace(top.title + " 기록물 목록")},
		Rules: {contentStandard}, Author: opts.Description.top[Repository], Publisher: opts.Description.top[Repository],
	}}
	maps.Copy(header.facts, opts.Description.top)
	w.noteMissing(header)
	w.sink.begin(header)
	if err := w.group(top, 0); err != nil {
		return nil, err
	}
	w.warnOfKeys()
	for _, what := range slices.SortedFunc(maps.Keys(w.missing), lack.compare) {
		missing = append(missing, what.describe(w.missing[what]))
	}
	return missing, buffered.Flush()
}

func topOf(arranged *browse.Arrangement, wanted, storeID string) (*group, error) {
	top := &group{level: "collection", id: storeID}
	var names []string
	for _, agency := range slices.SortedFunc(slices.Values(arranged.Agencies), func(a, b *browse.Agency) int { return cmp.Compare(a.Code, b.Code) }) {
		if wanted != "" && record.IsOneOf(wanted, agency.Code) {
			return groupOf(agency), nil
		} else if agency.Is(wanted) {
			top.groups, names = append(top.groups, groupOf(agency)), append(names, agency.Code+" ("+agency.Name+")")
		}
	}
	switch {
	case wanted == "":
		return top, nil
	case len(names) == 0:
		return nil, lang.Errorf("%w of the agency %q", archive.ErrUnknownID, wanted)
	case len(names) > 1:
		return nil, draft.Faultf("%q may be any of %s: give the code", wanted, strings.Join(names, ", "))
	}
	return top.groups[0], nil
}

// member is a package with its details and its file.
type member struct {
	*index.Package
	details *details
	file    *group
}

// each visits the packages in and below a group, file by file.
func (w *writer) each(g *group, visit func(member) error) error {
	var ids []string
	files := g.files()
	ends := make([]int, len(files))
	for i, file := range files {
		ids = append(ids, file.ids()...)
		ends[i] = len(ids)
	}
	at := 0
	for p, err := range w.archive.Load(ids) {
		if err = cmp.Or(err, w.ctx.Err()); err != nil {
			return err
		}
		if !w.Audience.Reads(p) {
			continue
		}
		// Load passes over a package that has gone.
		at += slices.Index(ids[at:], p.ID)
		file, _ := slices.BinarySearch(ends, at+1)
		d, err := w.details.of(p)
		if err != nil {
			return err
		}
		if err := visit(member{p, d, files[file]}); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) group(g *group, depth int) error {
	u, own, err := w.groupUnit(g, depth)
	if err != nil {
		return err
	}
	w.open(u, depth)
	for _, inner := range g.groups {
		if err := w.group(inner, depth+1); err != nil {
			return err
		}
	}
	if g.file != nil {
		err = w.items(g, own, depth+1)
	}
	w.sink.close(depth)
	return err
}

// items writes the records of a file. own is the file's own package, or nil.
func (w *writer) items(file *group, own *member, depth int) error {
	return w.each(file, func(m member) error {
		if own != nil && m.ID == own.ID {
			return nil
		}
		u, err := w.itemUnit(m, own)
		if err != nil {
			return err
		}
		w.open(u, depth)
		w.sink.close(depth)
		return nil
	})
}

func (w *writer) href(id, path string) string {
	relative := (&url.URL{Path: "packages/" + id + "/" + path}).EscapedPath()
	if w.Mount == "" {
		return relative
	}
	return strings.TrimSuffix(w.Mount, "/") + "/" + relative
}

func (w *writer) open(u unit, depth int) {
	w.noteMissing(u)
	w.sink.open(u, depth)
}

func (w *writer) noteMissing(u unit) {
	noted := map[Fact]bool{}
	for _, e := range u.profile {
		if !e.optional && !noted[e.fact] && !u.fills(e) {
			noted[e.fact] = true
			w.missing[lack{u.level, e.name(), e.label, e.fact}]++
		}
	}
}

// fills reports whether a row's element has text, from that row or from another within it.
func (u unit) fills(e element) bool {
	return u.values(e) != nil || slices.ContainsFunc(u.profile, func(other element) bool { return e.encloses(other) && u.values(other) != nil })
}

// values returns those that are not empty.
func (u unit) values(e element) (values []string) {
	for _, value := range u.facts[e.fact] {
		if value != "" {
			values = append(values, value)
		}
	}
	return values
}
