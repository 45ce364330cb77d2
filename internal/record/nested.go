package record

import (
	"path"
	"strings"
)

// AddNested is Add for a slash-separated path, whose folders are kept. Each of its names is made legal, and numbered if that is taken.
func (l *Layout) AddNested(folder Folder, name string, content Content) {
	if l.subfolders == nil {
		l.subfolders = map[string]string{}
	}
	parts := strings.Split(strings.ReplaceAll(name, `\`, "_"), "/")
	last := len(parts) - 1
	parent := ""
	for _, part := range parts[:last] {
		key := string(folder) + "/" + parent + "/" + part
		if l.subfolders[key] == "" {
			l.subfolders[key] = path.Join(parent, l.claim(path.Join(string(folder), parent), part))
		}
		parent = l.subfolders[key]
	}
	name = path.Join(parent, l.claim(path.Join(string(folder), parent), parts[last]))
	l.Entries = append(l.Entries, Entry{Folder: folder, Name: name, Content: content})
}
