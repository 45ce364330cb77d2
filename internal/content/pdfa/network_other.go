//go:build !linux

package pdfa

import "syscall"

// HasNetworkNamespace reports whether converters run in a network namespace of their own, which only Linux has.
func HasNetworkNamespace() bool { return false }

func withoutNetwork() syscall.SysProcAttr { return syscall.SysProcAttr{} }
