package mount

import (
	"strings"
	"testing"

	"github.com/hanwen/go-fuse/v2/fuse"
)

func TestOnlyALateReadIsPassedOver(t *testing.T) {
	for status, wantSaid := range map[fuse.Status]bool{fuse.ENOENT: false, fuse.EINVAL: true} {
		var said strings.Builder
		libraryLog(&said).Printf("writer: Write/Writev failed, err: %v. opcode: %v", status, "READ")
		if (said.Len() > 0) != wantSaid {
			t.Errorf("for %v it says %q", status, said.String())
		}
	}
}
