package record

import (
	"fmt"
	"path"
	"strings"
)

// portableName changes only what Windows refuses in a name, as do exFAT, NTFS and SMB.
func portableName(name string) string {
	portable := strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"\|?*`, r) {
			return '_'
		}
		return r
	}, name)
	kept := strings.TrimRight(portable, ". ")
	portable = kept + strings.Repeat("_", len(portable)-len(kept))
	if deviceName.MatchString(portable) {
		return fit("_"+portable, "")
	}
	return portable
}

// PortableNames returns, for the distinct names in one folder, names that Windows allows together.
// A name that it allows stays as it is, unless an earlier one differs from it only by case or normal form.
func PortableNames(names []string) []string {
	portable := make([]string, len(names))
	// taken maps each folded name to the last number tried for it.
	taken := make(map[string]int, len(names))
	for i, name := range names {
		key := FoldName(name)
		if portableName(name) == name && taken[key] == 0 {
			portable[i] = name
			taken[key] = 1
		}
	}
	for i, name := range names {
		if portable[i] != "" {
			continue
		}
		plain := portableName(name)
		first := FoldName(plain)
		portable[i] = plain
		for taken[FoldName(portable[i])] > 0 {
			taken[first]++
			portable[i] = fit(plain, fmt.Sprintf(" (%d)", taken[first]))
		}
		taken[FoldName(portable[i])] = 1
	}
	return portable
}

// PortablePaths is PortableNames for the clean, relative, slash-separated paths of a tree's files.
func PortablePaths(paths []string) []string {
	children := map[string][]string{}
	seen := map[string]bool{".": true}
	for _, name := range paths {
		for ; !seen[name]; name = path.Dir(name) {
			seen[name] = true
			children[path.Dir(name)] = append(children[path.Dir(name)], path.Base(name))
		}
	}
	renamed := map[string]string{}
	var rename func(folder string)
	rename = func(folder string) {
		for i, name := range PortableNames(children[folder]) {
			child := path.Join(folder, children[folder][i])
			renamed[child] = path.Join(renamed[folder], name)
			rename(child)
		}
	}
	rename(".")
	portable := make([]string, len(paths))
	for i, name := range paths {
		portable[i] = renamed[name]
	}
	return portable
}
