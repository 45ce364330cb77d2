package neo3

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"slices"
	"strings"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
	"archivefs/internal/stream/zipfile"
)

// Recognise reports whether src is a folder, or a ZIP with any trace of a NEO3. It also takes
// a ZIP whose directory cannot be read, so that a damaged package is reported as one.
func Recognise(src *record.Source) bool {
	if src.Folder {
		return true
	}
	file := src.Files[0]
	head := make([]byte, 128)
	_, _ = file.Data.ReadAt(head, 0) // a short file leaves zeros
	switch {
	case string(head[:4]) != "PK\x03\x04" && string(head[:4]) != "PK\x05\x06":
		return false
	case src.Admitted != nil:
		return src.Admitted.Format == record.NEO3
	case bytes.HasPrefix(head[headerSize:], []byte(mimetypeName+MIMEType)):
		return true
	}
	entries, err := zipfile.List(file)
	return err != nil || slices.ContainsFunc(entries, isTrace)
}

// isTrace reports whether an entry is one that only a NEO3 has. Other things have a mimetype or a metadata.xml too.
func isTrace(f *zip.File) bool {
	name := slashed(f.Name)
	base := path.Base(name)
	switch {
	case record.IsLitter(name):
		return false
	case strings.EqualFold(base, PackagingName), strings.EqualFold(base, "PackagingInformation.xsd"):
		return true
	case base == mimetypeName:
		return bytes.Contains(beginning(f), []byte(MIMEType))
	case strings.EqualFold(base, MetadataName):
		data := beginning(f)
		root, _ := xmlscan.RootName(bytes.NewReader(data), int64(len(data)))
		return root == "NEO3"
	}
	folder := path.Base(path.Dir(name))
	return folder == OriginalFolder || folder == PreservationFolder
}

// beginning returns as much of an entry's first bytes as can be read.
func beginning(f *zip.File) []byte {
	const enough = 4 << 10
	content, err := f.Open()
	if err != nil {
		return nil
	}
	defer func() { _ = content.Close() }()
	data, _ := io.ReadAll(io.LimitReader(content, enough))
	return data
}
