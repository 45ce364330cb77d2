package access

import (
	"io/fs"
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
