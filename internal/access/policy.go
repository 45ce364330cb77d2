package access

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Policy says who may use a mount.
type Policy struct {
	// Public leaves out all that is not open.
	Public bool
	// AllowOther lets other users in. What is closed is then only for the mounting user, and RestrictedGroup if that is set.
	AllowOther      bool
	RestrictedGroup *uint32
}

// Audience returns the least trusted of those who can use the mount. What is open in it is written for them.
func (p Policy) Audience() Audience {
	switch {
	case p.Public:
		return Public
	case p.AllowOther:
		return Other
	}
	return Owner
}

// Permissions are what the kernel enforces for one file or folder.
type Permissions struct {
	Mode fs.FileMode
	GID  uint32
}

// Restrict returns the permissions of something closed, given those that it would have if it were open.
func (p Policy) Restrict(open Permissions) Permissions {
	switch {
	case p.RestrictedGroup != nil:
		return Permissions{Mode: open.Mode &^ 0o007, GID: *p.RestrictedGroup}
	case p.AllowOther:
		return Permissions{Mode: open.Mode &^ 0o077, GID: open.GID}
	}
	return open
}

// Caller is a process that uses a mount.
type Caller struct{ UID, GID, PID uint32 }

// AudienceOf returns the audience that a caller belongs to, as the kernel would judge it for something closed.
func (p Policy) AudienceOf(c Caller) Audience {
	switch {
	case p.Audience() != Other:
		return p.Audience()
	case c.UID == 0 || int(c.UID) == os.Getuid():
		return Owner
	case p.RestrictedGroup != nil && c.isIn(*p.RestrictedGroup):
		return Group
	}
	return Other
}

// isIn reports false if the caller's other groups cannot be found out.
func (c Caller) isIn(group uint32) bool {
	if c.GID == group {
		return true
	}
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", c.PID))
	for line := range strings.Lines(string(status)) {
		groups, found := strings.CutPrefix(line, "Groups:")
		if found {
			return slices.Contains(strings.Fields(groups), strconv.FormatUint(uint64(group), 10))
		}
	}
	return false
}
