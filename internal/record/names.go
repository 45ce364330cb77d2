package record

import (
	"fmt"
	"path"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const (
	maxNameBytes = 255
	// maxExtensionBytes tells an extension from a long name that merely has a dot in it.
	maxExtensionBytes = 24
)

// deviceName matches what Windows takes for a device, whatever the extension.
var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)`)

// BaseName returns the last part of a Windows or Unix path.
func BaseName(name string) string {
	name = strings.TrimRight(strings.TrimSpace(name), `/\`)
	return strings.TrimSpace(name[strings.LastIndexAny(name, `/\`)+1:])
}

// legalName turns a name or path from a package into a file name that Linux, macOS and Windows allow.
func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || strings.ContainsRune(`<>:"|?*`, r) {
			return '_'
		}
		return r
	}, norm.NFC.String(BaseName(name)))
	name = strings.TrimRight(name, ". ")
	switch {
	case name == "":
		return "document"
	case deviceName.MatchString(name):
		return "_" + name
	}
	return name
}

// fit puts suffix before the extension, and cuts the stem so that the whole fits a file name.
func fit(name, suffix string) string {
	ext := path.Ext(name)
	if len(ext) > maxExtensionBytes || ext == name {
		ext = ""
	}
	stem := cut(name[:len(name)-len(ext)], maxNameBytes-len(suffix)-len(ext))
	return strings.TrimRight(stem+suffix+ext, ". ")
}

// cut shortens s to at most n bytes, on a character boundary.
func cut(s string, n int) string {
	if len(s) <= n {
		return s
	}
	for !utf8.RuneStart(s[n]) {
		n--
	}
	return s[:n]
}

// FoldName returns the form in which names that differ only by case or normal form are equal.
func FoldName(name string) string {
	return norm.NFC.String(cases.Fold().String(norm.NFC.String(name)))
}

// Layout gives a revision's entries legal names that are distinct within their folder.
// Its zero value is ready for use.
type Layout struct {
	Entries []Entry
	// taken maps each folded path to the last number tried for it.
	taken map[string]int
	// subfolders has the path that AddNested gave each folder.
	subfolders map[string]string
}

// Add appends an entry under the legal form of name, numbered if that is taken.
func (l *Layout) Add(folder Folder, name string, content Content) {
	l.Entries = append(l.Entries, Entry{Folder: folder, Name: l.claim(string(folder), name), Content: content})
}

// claim takes a name in the folder at a path.
func (l *Layout) claim(folder, name string) string {
	if l.taken == nil {
		l.taken = map[string]int{}
	}
	key := func(name string) string { return folder + "/" + FoldName(name) }
	legal := legalName(name)
	name = fit(legal, "")
	for first := key(name); l.taken[key(name)] > 0; {
		l.taken[first]++
		name = fit(legal, fmt.Sprintf(" (%d)", l.taken[first]))
	}
	l.taken[key(name)] = 1
	return name
}

// ShortenPath takes the middle out of each part of a path that is too long for a file system.
func ShortenPath(name string) string {
	const maxBytes = 255
	parts := strings.Split(name, "/")
	for i, part := range parts {
		if len(part) > maxBytes {
			parts[i] = strings.ToValidUTF8(part[:maxBytes/2-8]+"~"+Sum([]byte(part))[:8]+"~"+part[len(part)-maxBytes/2+8:], "")
		}
	}
	return strings.Join(parts, "/")
}

// IsLitter reports whether a slash-separated path is one that a file manager leaves behind.
func IsLitter(name string) bool {
	base := strings.ToLower(path.Base(name))
	return base == ".ds_store" || base == "thumbs.db" || base == "desktop.ini" || base == "icon\r" || strings.HasPrefix(base, "._") ||
		strings.Contains("/"+name+"/", "/__MACOSX/")
}

// Titles gives the things in one folder names made of their titles. The zero value is ready for use.
type Titles struct {
	List []string
	// index has the place in List of each folded name, and counts the last number tried for one that was taken.
	index, counts map[string]int32
}

var noSlashes = strings.NewReplacer("/", "_", `\`, "_")

// Add appends the legal form of a title, numbered if that is taken.
func (t *Titles) Add(title string) {
	if t.index == nil {
		t.index, t.counts = map[string]int32{}, map[string]int32{}
	}
	const room = 240
	legal := legalName(cut(noSlashes.Replace(strings.Join(strings.Fields(norm.NFC.String(title)), " ")), room))
	if legal == title {
		legal = title // the same bytes, not a copy: a folder may have a million
	}
	name, first := legal, FoldName(legal)
	key := first
	for _, taken := t.index[key]; taken; _, taken = t.index[key] {
		t.counts[first]++
		name = fmt.Sprintf("%s (%d)", legal, t.counts[first]+1)
		key = FoldName(name)
	}
	t.index[key], t.List = int32(len(t.List)), append(t.List, name)
}

// Find returns the place of a name, given in any normal form.
func (t *Titles) Find(name string) (int, bool) {
	i, ok := t.index[FoldName(name)]
	return int(i), ok && t.List[i] == norm.NFC.String(name)
}
