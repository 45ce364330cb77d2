package text

import (
	"fmt"
	"io"
	"path"

	"github.com/richardlehane/mscfb"
)

// streams has the streams of a compound file (MS-CFB) by their paths, such as BodyText/Section0.
type streams map[string]*mscfb.File

func isCompound(d *document) bool {
	const signature = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	head := make([]byte, len(signature))
	_, _ = d.data.ReadAt(head, 0) // what is unread does not match
	return string(head) == signature
}

// openCompound lists the streams at the top and one storage down.
func openCompound(d *document) (streams, error) {
	file, err := mscfb.New(io.NewSectionReader(d.data, 0, d.size))
	if err != nil {
		return nil, fmt.Errorf("its compound file is truncated or damaged (%w)", err)
	}
	found := streams{}
	for _, entry := range file.File {
		if len(entry.Path) <= 1 && !entry.FileInfo().IsDir() {
			found[path.Join(path.Join(entry.Path...), entry.Name)] = entry
		}
	}
	return found, nil
}
