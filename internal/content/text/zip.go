package text

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"archivefs/internal/content"
	"archivefs/internal/record"
	"archivefs/internal/stream/zipfile"
)

// zipped is a document that is a ZIP of XML parts.
type zipped struct {
	*document
	parts map[partKey]*zip.File
	// seen has the parts whose text has been taken, since several others may refer to one.
	seen map[partKey]bool
}

// partKey is a part's name in the form in which names are compared.
type partKey string

func keyOf(name string) partKey {
	return partKey(strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))))
}

func openZip(d *document) (*zipped, error) {
	files, err := zipfile.List(record.File{Data: d.data, Size: d.size})
	if errors.Is(err, zipfile.ErrLimit) {
		return nil, &refusal{content.OverLimit, err.Error()}
	}
	if err != nil {
		return nil, err
	}
	z := &zipped{document: d, parts: map[partKey]*zip.File{}, seen: map[partKey]bool{}}
	for _, file := range files {
		z.parts[keyOf(file.Name)] = file
	}
	return z, nil
}

func (z *zipped) has(name string) bool { return z.parts[keyOf(name)] != nil }

// walk shows a part to a visitor.
func (z *zipped) walk(name string, v visitor) error {
	const encrypted = 1 // general purpose flag
	file := z.parts[keyOf(name)]
	switch {
	case file == nil:
		return fmt.Errorf("its part %s is missing", name)
	case file.Flags&encrypted != 0:
		return errPassword
	}
	// archive/zip gives no more than the stated size, so a bomb is refused before it is unpacked.
	if err := z.expand(max(file.UncompressedSize64, file.CompressedSize64)); err != nil {
		return err
	}
	part, err := file.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer func() { _ = part.Close() }()
	decoded := transform.NewReader(part, unicode.BOMOverride(encoding.Nop.NewDecoder()))
	if err := newWalker(z.document, decoded).walk(v); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// take is walk for a part that has text. It passes over one that has been taken before.
func (z *zipped) take(name string, v visitor) error {
	if z.seen[keyOf(name)] {
		return nil
	}
	z.seen[keyOf(name)] = true
	return z.walk(name, v)
}

// elements returns the start tags of a name in a part.
func (z *zipped) elements(part, name string) (found []xml.StartElement, err error) {
	const maxAttributes = 64
	err = z.walk(part, startTags(func(el xml.StartElement) error {
		if el.Name.Local != name {
			return nil
		}
		if len(found) == maxListed || len(el.Attr) > maxAttributes {
			return errLongList
		}
		found = append(found, el)
		return nil
	}))
	return found, err
}

// checkManifest refuses an ODF or HWPX document whose manifest lists encrypted parts (ODF 1.3 part 2, 4.4).
func (z *zipped) checkManifest() error {
	const manifest = "META-INF/manifest.xml"
	if !z.has(manifest) {
		return nil
	}
	return z.walk(manifest, startTags(func(el xml.StartElement) error {
		if el.Name.Local == "encryption-data" {
			return errPassword
		}
		return nil
	}))
}
