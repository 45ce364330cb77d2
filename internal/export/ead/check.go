package ead

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"archivefs/internal/lang"
)

// Departure is one way in which a finding aid departs from the profile.
type Departure struct {
	Line int `json:"line"`
	// Unit is the element that it is in: ead, eadheader, archdesc or a component.
	Unit    string      `json:"unit"`
	Element string      `json:"element"`
	Message lang.Phrase `json:"message"`
}

const maxDepth = 256

var componentName = regexp.MustCompile(`^c(0[1-9]|1[0-2])?$`)

// scope is the part of a finding aid that one table of the profile is about.
type scope struct {
	name    string
	line    int
	profile []element
	// path has the open elements within it.
	path []string
	// found has each mandatory row whose element is there, and whether it has a value.
	found map[element]bool
}

// note records the innermost element, and with filled that it has text.
func (s *scope) note(filled bool) {
	for _, e := range s.profile {
		if e.optional {
			continue
		}
		// Other elements may stand between the steps, as descgrp and a unitdate in a unittitle do.
		steps := strings.Split(strings.TrimSuffix(e.path, "/p"), "/")
		for _, name := range s.path {
			if len(steps) > 0 && steps[0] == name {
				steps = steps[1:]
			}
		}
		if len(steps) == 0 {
			s.found[e] = s.found[e] || filled && !slices.Contains(s.path, "head") && (e.fact == Section || !slices.Contains(s.path, "subarea"))
		}
	}
}

type checker struct {
	report func(Departure)
	scopes []*scope
	seen   map[string]bool
}

// Check reports each departure of a finding aid, in any namespace or none, from the profile. It does not apply the schema.
func Check(r io.Reader, report func(Departure)) error {
	in := bufio.NewReader(r)
	head, _ := in.Peek(2)
	marked := len(head) == 2 && head[0] >= 0xEF
	decoder := xml.NewDecoder(transform.NewReader(in, unicode.BOMOverride(encoding.Nop.NewDecoder())))
	decoder.Entity = xml.HTMLEntity // an EAD's DTD declares these, and is never loaded
	decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		known, err := htmlindex.Get(strings.Replace(strings.ToLower(label), "cp949", "euc-kr", 1))
		if marked || err != nil || strings.HasPrefix(strings.ToLower(label), "utf") {
			return r, nil
		}
		return known.NewDecoder().Reader(r), nil
	}
	c := &checker{report: report, scopes: []*scope{{name: "ead", line: 1}}, seen: map[string]bool{}}
	for depth := 0; ; {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if errors.Is(err, io.EOF) {
			break
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok || depth > maxDepth {
			report(Departure{line, "ead", "", unreadable(syntax)})
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if depth++; depth == 1 && token.Name.Local != "ead" {
				report(Departure{line, "ead", "ead", lang.Phrasef("the root element is <%.80s>, so this is not a finding aid", token.Name.Local)})
				return nil
			}
			c.start(token, line)
		case xml.EndElement:
			depth--
			c.end()
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				c.scopes[len(c.scopes)-1].note(true)
			}
		}
	}
	for _, name := range []string{"eadheader", "archdesc", "dsc"} {
		if !c.seen[name] {
			report(Departure{1, "ead", name, lang.Phrasef("<%s> is missing", name)})
		}
	}
	if !c.seen[`level="file"`] {
		report(Departure{1, "ead", "dsc", lang.Phrasef("no component has the level file, down to which the profile describes")})
	}
	return nil
}

// unreadable says why a text is not read to its end. With no syntax error, that is for its depth.
func unreadable(syntax *xml.SyntaxError) lang.Phrase {
	if syntax == nil {
		return lang.Phrasef("it cannot be read as XML: it nests too deep")
	}
	return lang.Phrasef("it cannot be read as XML: %s", syntax.Msg)
}

func (c *checker) start(el xml.StartElement, line int) {
	name := el.Name.Local
	profile := map[string][]element{"eadheader": headerProfile, "archdesc": topProfile}[name]
	if componentName.MatchString(name) {
		profile = componentProfile
	}
	if profile != nil || name == "dsc" {
		c.seen[name] = true
	}
	if s := c.scopes[len(c.scopes)-1]; profile == nil {
		s.path = append(s.path, name)
		s.note(false)
		return
	}
	c.scopes = append(c.scopes, &scope{name: name, line: line, profile: profile, found: map[element]bool{}})
	if name == "c" {
		c.report(Departure{line, name, name, lang.Phrasef("components should be numbered, from <c01>")})
	}
	if i := slices.IndexFunc(el.Attr, func(a xml.Attr) bool { return a.Name.Local == "level" }); i >= 0 {
		c.seen[`level="file"`] = c.seen[`level="file"`] || el.Attr[i].Value == "file"
	} else if name != "eadheader" {
		c.report(Departure{line, name, name, lang.Phrasef("its level attribute is missing")})
	}
}

func (c *checker) end() {
	s := c.scopes[len(c.scopes)-1]
	if len(s.path) > 0 {
		s.path = s.path[:len(s.path)-1]
		return
	}
	c.scopes = c.scopes[:len(c.scopes)-1]
	for _, e := range s.profile {
		if filled, there := s.found[e]; !filled && !e.optional {
			at := strings.TrimSuffix(e.path, "/p")
			message := lang.Phrasef("%s (%s) is missing", at, e.label)
			if there {
				message = lang.Phrasef("%s (%s) is empty", at, e.label)
			}
			c.report(Departure{s.line, s.name, at, message})
		}
	}
}
