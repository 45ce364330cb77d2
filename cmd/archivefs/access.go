package main

import (
	"os/user"
	"strconv"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/access"
	"archivefs/internal/fsview/mount"
)

// policy reads the flags that say who may see what.
func (o *options) policy() (access.Policy, error) {
	policy := access.Policy{Public: o.public, AllowOther: o.allowOther}
	if o.restrictedGroup == "" {
		return policy, nil
	}
	group, err := user.LookupGroup(o.restrictedGroup)
	if err != nil {
		group = &user.Group{Gid: o.restrictedGroup}
	}
	gid, err := strconv.ParseUint(group.Gid, 10, 32)
	if err != nil || !o.allowOther {
		return policy, cli.Usagef("--restricted-group needs --allow-other, and a group's name or number; see 'getent group %s'", o.restrictedGroup)
	}
	policy.RestrictedGroup = new(uint32(gid))
	return policy, nil
}

// mountAccess adds the access log to the policy.
func (o *options) mountAccess() (mount.Options, error) {
	policy, err := o.policy()
	opts := mount.Options{Policy: policy, Warn: warnOf}
	if err == nil && o.accessLog != "" {
		opts.AccessLog, err = access.OpenLog(o.accessLog, warnOf)
	}
	return opts, err
}
