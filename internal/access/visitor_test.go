package access_test

import (
	"fmt"
	"io"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"archivefs/internal/access"
	"archivefs/internal/fsview"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/testenv"
)

// visitor is someone with a way into an archive: a mount, whose permissions are enforced here as the kernel would.
type visitor struct {
	name   string
	policy access.Policy
	// owns and member say whether the visitor is the mounting user, or is in the restricted group.
	owns, member bool
}

const ownGroup, readers = 100, 4242

var (
	withGroup = access.Policy{AllowOther: true, RestrictedGroup: new(uint32(readers))}

	owner        = visitor{name: "owner", owns: true}
	sharingOwner = visitor{name: "owner of a shared mount", policy: access.Policy{AllowOther: true}, owns: true}
	groupMember  = visitor{name: "restricted group", policy: withGroup, member: true}
	outsider     = visitor{name: "user outside the group", policy: withGroup}
	otherUser    = visitor{name: "other user", policy: access.Policy{AllowOther: true}}
	public       = visitor{name: "public", policy: access.Policy{Public: true, AllowOther: true}}
	publicOwner  = visitor{name: "owner of a public mount", policy: access.Policy{Public: true}, owns: true}
)

// may reports whether the kernel would let the visitor read a node. One who is not a member is in the mounting user's own group.
func (v visitor) may(attr fsview.Attr) bool {
	permissions := access.Permissions{Mode: attr.Mode.Perm(), GID: ownGroup}
	if attr.Closed {
		permissions = v.policy.Restrict(permissions)
	}
	switch {
	case v.owns:
		return permissions.Mode&0o400 != 0
	case v.member && permissions.GID == readers, !v.member && permissions.GID == ownGroup:
		return permissions.Mode&0o040 != 0
	}
	return permissions.Mode&0o004 != 0
}

// visit is all that a visitor has got out of a mount.
type visit struct {
	visitor
	t    *testing.T
	env  *archivetest.Env
	view *fsview.View
	// texts has, by path, each file's bytes, each link's target, and "" for a name that can only be seen.
	// A node's extended attributes are under its path and "@".
	texts map[mountPath]string
}

type mountPath string

func (v visitor) visit(t *testing.T, e *archivetest.Env) *visit {
	t.Helper()
	got := &visit{visitor: v, t: t, env: e, view: fsview.New(e.Archive, v.policy.Audience()), texts: map[mountPath]string{}}
	got.walk("", got.view.Root())
	return got
}

func (v *visit) walk(at string, node fsview.Node) {
	v.texts[mountPath(at)] = ""
	if !v.may(node.Attr()) {
		return
	}
	if described, ok := node.(fsview.Described); ok {
		xattrs, _ := described.Xattrs()
		v.texts[mountPath(at+"@")] = fmt.Sprint(xattrs)
	}
	switch node := node.(type) {
	case fsview.Link:
		v.texts[mountPath(at)] = node.Target
	case fsview.File:
		v.texts[mountPath(at)] = readFile(node)
	case fsview.Dir:
		for _, name := range v.list(node) {
			child, err := node.Lookup(name)
			if err != nil {
				v.t.Errorf("%s lists %s, and then: %v", at, name, err)
				continue
			}
			v.walk(path.Join(at, name), child)
		}
	}
}

func (v *visit) list(dir fsview.Dir) (names []string) {
	for after := uint64(0); ; {
		page, err := dir.List(after)
		testenv.Check(v.t, err)
		if len(page) == 0 {
			return names
		}
		for _, child := range page {
			names = append(names, child.Name)
			after = child.Position
		}
	}
}

// readFile returns as much of a file as can be read.
func readFile(file fsview.File) string {
	handle, err := file.Open()
	if err != nil {
		return ""
	}
	defer handle.Close()
	data, _ := io.ReadAll(io.NewSectionReader(handle, 0, file.Attr().Size))
	return string(data)
}

// lookUp goes straight to a path, as one who has guessed it would. It returns nil if the visitor cannot get there.
func (v *visit) lookUp(name string) fsview.Node {
	var node fsview.Node = v.view.Root()
	for part := range strings.SplitSeq(name, "/") {
		dir, ok := node.(fsview.Dir)
		if !ok || !v.may(node.Attr()) {
			return nil
		}
		var err error
		if node, err = dir.Lookup(part); err != nil {
			return nil
		}
	}
	return node
}

// has reports whether any path that matches a pattern has a text in its name or in its contents.
func (v *visit) has(pattern, text string) bool {
	matcher := regexp.MustCompile(pattern)
	for name, content := range v.texts {
		if matcher.MatchString(string(name)) && strings.Contains(string(name)+"\n"+content, text) {
			return true
		}
	}
	return false
}

// personal returns the folder at a path as the visitor has it, or nil.
func (v *visit) personal(name string) fsview.Dir {
	caller := access.Caller{UID: 4321, GID: ownGroup}
	if v.owns {
		caller.UID = uint32(os.Getuid())
	}
	if v.member {
		caller.GID = readers
	}
	dir, ok := v.lookUp(name).(fsview.Personal)
	if !ok {
		return nil
	}
	return dir.For(v.policy.AudienceOf(caller))
}

// finds reports whether search/ has anything for a query.
func (v *visit) finds(query string) bool {
	dir := v.personal("search/" + query)
	return dir != nil && len(v.list(dir)) > 0
}

// textResults returns all that search-text/ gives the visitor for a query.
func (v *visit) textResults(query string) string {
	got := &visit{visitor: v.visitor, t: v.t, texts: map[mountPath]string{}}
	got.walk("", v.personal("search-text/"+query))
	return fmt.Sprint(got.texts)
}
