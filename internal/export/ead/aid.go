package ead

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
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
	groups           []*group
	// file is set at the lowest level.
	file *browse.File
}

// ids returns the packages in and below a group.
func (g *group) ids() (ids []string) {
	for _, inner := range g.groups {
		ids = append(ids, inner.ids()...)
	}
	if g.file != nil {
		for _, m := range g.file.Members {
			ids = append(ids, m.ID)
		}
		slices.Sort(ids)
	}
	return ids
}

func groupOf(agency *browse.Agency) *group {
	g := &group{level: "recordgrp", id: agency.Code, title: agency.Name}
	for _, file := range slices.SortedFunc(slices.Values(agency.Files), func(a, b *browse.File) int { return cmp.Or(cmp.Compare(a.Series, b.Series), cmp.Compare(a.ID, b.ID)) }) {
		if len(g.groups) == 0 || g.groups[len(g.groups)-1].id != file.Series {
			g.groups = append(g.groups, &group{level: "series", id: file.Series})
		}
		series := g.groups[len(g.groups)-1]
		series.groups = append(series.groups, &group{level: "file", id: file.ID, title: file.Title, file: file})
	}
	return g
}

type writer struct {
	Options
	ctx     context.Context
	archive *archive.Archive
	sink    sink
	// missing counts the units that lack each mandatory value.
	missing map[string]int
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
	w := &writer{Options: opts, ctx: ctx, archive: a, sink: xmlSink{buffered}, missing: map[string]int{}}
	if opts.HTML {
		w.sink = htmlSink{buffered}
	}
	header := unit{level: "header", profile: headerProfile, facts: facts{
		ID: {strings.TrimSuffix(a.ID()+"/"+top.id, "/"+a.ID())}, Title: {strings.TrimSpace(top.title + " 기록물 목록")},
		Rules: {"국내 영구기록물의 EAD 기술요소 (2011)"}, Author: opts.Description.top[Repository], Publisher: opts.Description.top[Repository],
	}}
	maps.Copy(header.facts, opts.Description.top)
	w.noteMissing(header)
	w.sink.begin(header)
	if err := w.group(top, 0); err != nil {
		return nil, err
	}
	for _, what := range slices.Sorted(maps.Keys(w.missing)) {
		missing = append(missing, fmt.Sprintf(what, w.missing[what]))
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
		return nil, fmt.Errorf("%w of the agency %q", archive.ErrUnknownID, wanted)
	case len(names) > 1:
		return nil, draft.Faultf("%q may be any of %s: give the code", wanted, strings.Join(names, ", "))
	}
	return top.groups[0], nil
}

// each visits the packages in and below a group.
func (w *writer) each(g *group, visit func(*index.Package)) error {
	for p, err := range w.archive.Load(g.ids()) {
		if err = cmp.Or(err, w.ctx.Err()); err != nil {
			return err
		} else if w.Audience.Reads(p) {
			visit(p)
		}
	}
	return nil
}

func (w *writer) group(g *group, depth int) error {
	var (
		total sum
		own   *index.Package
	)
	if err := w.each(g, func(p *index.Package) {
		if total.add(&p.Card); g.file != nil && p.Card.Level == record.LevelFile && own == nil {
			own = p
		}
	}); err != nil {
		return err
	}
	u := w.unit(g.level, g.id, g.title, &total, own)
	if depth == 0 {
		u.profile = topProfile
		maps.Copy(u.facts, w.Description.top)
	}
	w.open(u, depth)
	for _, inner := range g.groups {
		if err := w.group(inner, depth+1); err != nil {
			return err
		}
	}
	var err error
	if g.file != nil {
		err = w.each(g, func(p *index.Package) {
			if own == nil || p.ID != own.ID {
				var one sum
				one.add(&p.Card)
				w.open(w.unit("item", p.ID, p.Card.Title, &one, p), depth+1)
				w.sink.close(depth + 1)
			}
		})
	}
	w.sink.close(depth)
	return err
}

// unit describes a component. p is its own package, if it has one.
func (w *writer) unit(level, id, title string, total *sum, p *index.Package) unit {
	u := unit{level: level, profile: componentProfile, facts: total.facts(), normal: strings.Join(total.dates(), "/")}
	if total.to.Day() >= "3000" {
		u.normal = "" // the schema's pattern ends there
	}
	u.facts[ID], u.facts[Title] = []string{id}, []string{title}
	for _, fact := range inherited {
		if u.facts[fact] == nil {
			u.facts[fact] = w.Description.top[fact]
		}
	}
	if u.facts[Location] == nil {
		u.facts[Location] = []string{"archivefs " + w.archive.ID()}
	}
	if p != nil {
		u.facts[Scope], u.facts[Keyword] = strings.Split(p.Card.Description, "\n"), p.Card.Keywords
		u.links = []link{{"summary.html", w.href(p.ID, "summary.html")}}
		for _, document := range p.Card.Documents {
			u.links = append(u.links, link{record.BaseName(document), w.href(p.ID, document)})
		}
	}
	maps.Copy(u.facts, w.Description.units[id])
	return u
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
		if !e.optional && !noted[e.fact] && u.values(e) == nil {
			noted[e.fact] = true
			w.missing[fmt.Sprintf("%s: %%d without <%s> (%s, %s)", u.level, e.name(), e.label, e.fact)]++
		}
	}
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
