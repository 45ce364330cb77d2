package cli

import (
	"math"
	"strings"

	"archivefs/internal/lang"

	"github.com/dustin/go-humanize"
)

// Rate is a flag for bytes a second.
type Rate int64

// Set implements pflag.Value.
func (r *Rate) Set(text string) error {
	n, err := humanize.ParseBytes(strings.TrimSuffix(text, "/s"))
	if err != nil || n > math.MaxInt64 {
		return lang.Errorf("give a number of bytes, such as 500KiB, 20MB or 1GiB")
	}
	*r = Rate(n)
	return nil
}

func (r *Rate) String() string { return strings.ReplaceAll(humanize.IBytes(uint64(*r)), " ", "") }

// Type implements pflag.Value.
func (*Rate) Type() string { return "RATE" }

// Size is a flag's number of bytes, such as 64GiB.
type Size int64

// Set implements pflag.Value.
func (s *Size) Set(text string) error { return (*Rate)(s).Set(text) }

func (s *Size) String() string { return (*Rate)(s).String() }

// Type implements pflag.Value.
func (*Size) Type() string { return "SIZE" }
