package pack

import (
	"slices"

	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
)

// ErrOutputIsInput is wrapped by the fault for an output that would destroy a file which the work needs.
var ErrOutputIsInput = lang.Errorf("is also an input or the map")

// CheckOutputs refuses an output that is also an input, whether or not Replace is set.
// Each package is checked so as it is made. Call this before making several, since one's output may be another's document.
func (m *Maker) CheckOutputs(requests ...Request) error {
	inputs := slices.Clone(m.Inputs)
	for _, r := range requests {
		for _, doc := range r.Documents {
			inputs = append(inputs, doc.Path, doc.Copy, doc.Redacted)
		}
		for _, given := range r.Copies {
			inputs = append(inputs, given.Path)
		}
		for _, redaction := range r.Redactions {
			inputs = append(inputs, redaction.Path)
		}
	}
	taken := pathSet{}
	for _, name := range inputs {
		taken.add(name)
	}
	if err := taken.refuse(m.ResolveMap); err != nil {
		return err
	}
	taken.add(m.ResolveMap)
	for _, r := range requests {
		if err := taken.refuse(r.Out); err != nil {
			return err
		}
	}
	return nil
}

// pathSet has files by their absolute paths, with symbolic links followed. An empty name is no file.
type pathSet map[string]bool

func (s pathSet) add(name string) {
	if name != "" {
		s[disk.Resolve(name)] = true
	}
}

func (s pathSet) refuse(output string) error {
	if output != "" && s[disk.Resolve(output)] {
		return draft.Faultf("%s would be written, and %w", output, ErrOutputIsInput)
	}
	return nil
}
