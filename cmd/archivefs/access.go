package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/user"
	"strconv"
	"time"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/disk"
	"archivefs/internal/fsview/mount"
)

// access reads the flags that say who may see what.
func (o *options) access() (mount.Options, error) {
	access := mount.Options{AllowOther: o.allowOther, Warn: warnOf}
	if o.restrictedGroup != "" {
		group, err := user.LookupGroup(o.restrictedGroup)
		if err != nil {
			group = &user.Group{Gid: o.restrictedGroup}
		}
		gid, err := strconv.ParseUint(group.Gid, 10, 32)
		if err != nil || !o.allowOther {
			return access, cli.Usagef("--restricted-group needs --allow-other, and a group's name or number; see 'getent group %s'", o.restrictedGroup)
		}
		access.RestrictedGroup = new(uint32(gid))
	}
	if o.accessLog == "" {
		return access, nil
	}
	access.OnOpen = func(opening mount.Opening) error { return appendAccess(o.accessLog, &opening) }
	return access, appendAccess(o.accessLog, nil)
}

type accessLine struct {
	Time time.Time `json:"time"`
	User string    `json:"user"`
	mount.Opening
}

// appendAccess opens the log for each line, so that it can be rotated by renaming. With no opening it only makes the file.
func appendAccess(name string, opening *mount.Opening) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err == nil && opening != nil {
		line := accessLine{time.Now().UTC().Truncate(time.Millisecond), disk.UserName(int(opening.UID)), *opening}
		err = json.NewEncoder(f).Encode(line)
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return fmt.Errorf("the access log: %w", err)
	}
	return nil
}
