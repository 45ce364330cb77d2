package neo3

import (
	"path"
	"slices"
	"strings"

	"archivefs/internal/record"
)

// outside stands before the name of a member that is not in the package's folder.
const outside = "../"

// liftTop renames members as seen from the shallowest folder that has the package's XML,
// because people zip the folder rather than its contents. It returns that folder.
func (r *reader) liftTop(all []*member) string {
	var marker *member
	for _, m := range all {
		_, base := path.Split(m.name)
		shallower := marker == nil || strings.Count(m.name, "/") < strings.Count(marker.name, "/")
		if shallower && IsTopName(base) && !record.IsLitter(m.name) {
			marker = m
		}
	}
	if marker == nil || !strings.Contains(marker.name, "/") {
		return ""
	}
	var tops []string // each reading of the folder's name
	for _, name := range marker.readings {
		dir, _ := path.Split(name)
		if dir != "" {
			tops = append(tops, dir)
		}
	}
	if r.readsAsAdmitted() {
		tops = tops[:1]
	}
	for _, m := range all {
		lifted := m.readings.within(tops)
		r.extended = r.extended || !strings.HasPrefix(m.name, tops[0]) && !strings.HasPrefix(lifted[asReceived], outside)
		m.readings, m.name = lifted, lifted[asReceived]
	}
	r.liftMIMEType(all)
	return tops[0]
}

// within returns the readings as seen from a folder, which is given in each of its own.
func (all readings) within(tops []string) readings {
	for i, name := range all {
		top := slices.IndexFunc(tops, func(top string) bool { return strings.HasPrefix(name, top) })
		switch {
		case top >= 0:
			all[i] = name[len(tops[top]):]
		case name != "":
			all[i] = outside + name
		}
	}
	return all
}

// liftMIMEType takes a mimetype at the top of the ZIP for the package's own, unless the folder has one too.
func (r *reader) liftMIMEType(all []*member) {
	outer := slices.IndexFunc(all, func(m *member) bool { return m.name == outside+mimetypeName })
	if outer < 0 || r.readsAsAdmitted() {
		return
	}
	r.extended = true
	if !slices.ContainsFunc(all, func(m *member) bool { return m.name == mimetypeName }) {
		all[outer].name, all[outer].readings = mimetypeName, readings{asReceived: mimetypeName}
	}
}

func isMIMEType(m *member) bool { return strings.TrimPrefix(m.name, outside) == mimetypeName }
