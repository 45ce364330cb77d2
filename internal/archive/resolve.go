package archive

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/stream/sheet"
)

// ExternalID is the UniqueID by which a logical package names a document outside it.
type ExternalID string

// Resolver gives the local file for each identifier that the user has one for.
type Resolver map[ExternalID]string

// lookUp returns the file for an identifier, and its size.
func (r Resolver) lookUp(id string) (file receivedFile, ok bool, err error) {
	name, ok := r[mapKey(id)]
	if !ok {
		return file, false, nil
	}
	info, err := os.Stat(name)
	if err == nil && !info.Mode().IsRegular() {
		err = lang.Errorf("%s is not a regular file", name)
	}
	if err != nil {
		return file, false, lang.Errorf("the file given for %q: %w", id, err)
	}
	return receivedFile{name: storableName(filepath.Base(name)), rawName: filepath.Base(name), path: name, size: info.Size()}, true, nil
}

// mapKey evens out what pasting into a spreadsheet does to an identifier.
func mapKey(id string) ExternalID {
	return ExternalID(strings.Join(strings.Fields(norm.NFC.String(id)), " "))
}

// LoadResolver reads a map of identifiers to files: two columns, in either order, as a spreadsheet saves them,
// or a JSON object. A relative path is taken from the map's own folder. A row that no
// package asks for, such as a heading, does no harm.
func LoadResolver(name string) (Resolver, error) {
	data, err := disk.ReadSmall(name, sheet.MaxSize)
	if err != nil {
		return nil, err
	}
	rows, err := mapRows(data)
	resolver := Resolver{}
	for _, row := range rows {
		id, file := mapKey(row[0]), disk.Beside(name, row[1])
		if !disk.Exists(file) && disk.Exists(disk.Beside(name, row[0])) {
			id, file = mapKey(row[1]), disk.Beside(name, row[0])
		}
		if other, repeated := resolver[id]; repeated && other != file {
			err = lang.Errorf("%q is given two different files", id)
		}
		resolver[id] = file
	}
	if err == nil && len(resolver) == 0 {
		err = lang.Errorf("no line has an identifier and a path, separated by a comma, semicolon or tab")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return resolver, nil
}

func mapRows(data []byte) (pairs [][2]string, err error) {
	text, err := record.DecodeText(data)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		var object Resolver
		err := json.Unmarshal([]byte(text), &object)
		for id, file := range object {
			pairs = append(pairs, [2]string{string(id), file})
		}
		return pairs, err
	}
	rows, err := sheet.Split(text)
	for _, row := range rows {
		if cells := slices.DeleteFunc(row.Cells, func(cell string) bool { return cell == "" }); len(cells) >= 2 {
			pairs = append(pairs, [2]string(cells))
		}
	}
	return pairs, err
}

// WriteExternal writes the external documents that are stored with a package into a folder, and returns their map. It is nil if there are none.
func (o *Opened) WriteExternal(dir string) (Resolver, error) {
	var resolver Resolver
	for i, part := range o.Parts {
		if part.External == "" {
			continue
		}
		name := filepath.Join(dir, strconv.Itoa(i), record.BaseName(part.ReceivedPath()))
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			return nil, err
		}
		if err := disk.Copy(disk.Dir(filepath.Dir(name)), filepath.Base(name), io.NewSectionReader(o.Open(o.Part(i)), 0, part.Size)); err != nil {
			return nil, err
		}
		if resolver == nil {
			resolver = Resolver{}
		}
		resolver[mapKey(part.External)] = name
	}
	return resolver, nil
}
