package tests

import (
	"regexp"
	"slices"
	"strings"
)

// flagUsage is what a script relies on in a flag.
type flagUsage struct {
	Flag       string `json:"flag"`
	Shorthand  string `json:"shorthand,omitempty"`
	TakesValue bool   `json:"takesValue"`
	Default    string `json:"default"`
}

type verbAlias struct {
	Alias string `json:"alias"`
}

var (
	flagInHelp    = regexp.MustCompile(`(?m)^  (?:-(\w), |    )--([\w-]+)( \S+)?  +(.*)$`)
	aliasesInHelp = regexp.MustCompile(`(?m)^Aliases:\n  (.*)$`)
	// A default is a value or a variable. One that is described in a phrase is prose, and is not held.
	defaultInHelp = regexp.MustCompile(`\(default (?:(\$\w+).*|(\S+))\)$`)
	verbOffered   = regexp.MustCompile(`(?m)^([a-z][\w-]*)\t`)
)

// observeFlags reads the help of both programs and of every verb.
func observeFlags(s *site) []observation {
	return slices.Concat(s.usages("archivefs"), s.usages("archivectl"))
}

// usages returns the flags and aliases of a verb, and of each verb below it.
func (s *site) usages(program string, verb ...string) []observation {
	out, _ := s.run(0, s.command(program, slices.Concat(verb, []string{"--help"})...))
	help := string(out)
	usage := observation{name: strings.Join(slices.Concat([]string{program}, verb), " "), latitude: mayGrow}
	for _, m := range flagInHelp.FindAllStringSubmatch(help, -1) {
		f := flagUsage{Flag: m[2], Shorthand: m[1], TakesValue: m[3] != ""}
		stated := defaultInHelp.FindStringSubmatch(m[4])
		if stated != nil {
			f.Default = strings.Trim(stated[1]+stated[2], `"`)
		}
		usage.lines = append(usage.lines, asLine(s.t, f))
	}
	for _, m := range aliasesInHelp.FindAllStringSubmatch(help, -1) {
		for alias := range strings.SplitSeq(m[1], ", ") {
			usage.lines = append(usage.lines, asLine(s.t, verbAlias{alias}))
		}
	}
	usages := []observation{usage}
	if !strings.Contains(help, " [command]\n") {
		return usages
	}
	offered, _ := s.run(0, s.command(program, slices.Concat([]string{"__complete"}, verb, []string{""})...))
	for _, m := range verbOffered.FindAllStringSubmatch(string(offered), -1) {
		usages = append(usages, s.usages(program, slices.Concat(verb, m[1:])...)...)
	}
	return usages
}
