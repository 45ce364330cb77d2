package pdfa

import (
	"os"
	"os/exec"
	"sync"
	"syscall"
)

// HasNetworkNamespace reports whether converters run in a network namespace of their own, where not even loopback is up.
func HasNetworkNamespace() bool { return withoutNetwork().Cloneflags != 0 }

// withoutNetwork returns the attributes of a process with no network, or empty ones if the system allows no namespace.
// Root may simply have one. Anyone else needs a user namespace for it, in which they stay who they are.
var withoutNetwork = sync.OnceValue(func() syscall.SysProcAttr {
	asRoot := syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	asUser := syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWNET | syscall.CLONE_NEWUSER,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Geteuid(), HostID: os.Geteuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getegid(), HostID: os.Getegid(), Size: 1}},
	}
	for _, attributes := range []syscall.SysProcAttr{asRoot, asUser} {
		probe := exec.Command("/bin/sh", "-c", ":")
		probe.SysProcAttr = &attributes
		if err := probe.Run(); err == nil {
			return attributes
		}
	}
	return syscall.SysProcAttr{}
})
