// Package transport moves batches between systems (Annex A): the tus resumable upload protocol, over mutually authenticated TLS.
//
// A sender creates an upload under /files/ with the metadata batch, name and sha256.
// The upload's id derives from those, so a sender needs no state of its own to resume.
package transport

import (
	"crypto/tls"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"archivefs/internal/exchange"
	"archivefs/internal/exchange/table"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

const (
	filesPath  = "/files/"
	statusPath = "/status"
	// stateFolder, in the inbox, has unfinished uploads and the history.
	stateFolder = ".exchange"
	// stallTime is how long a connection may carry nothing.
	stallTime = time.Minute
)

// File is one file of a batch.
type File struct {
	Batch string `json:"batch"`
	// Name is its slash-separated path within the batch's folder.
	Name   string `json:"name"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

func (f File) id() string {
	agency, _, _ := strings.Cut(f.Batch, "_")
	return agency + "-" + record.Sum([]byte(f.Batch+"\x00"+f.Name+"\x00"+f.SHA256))
}

var (
	idPattern     = regexp.MustCompile(`^([0-9A-Za-z]{7})-[0-9a-f]{64}$`)
	digestPattern = regexp.MustCompile(`^[0-9a-f]{64}$`)
)

// batchOf returns the batch's name and kind, if the file is one that such a batch can have.
func (f File) batchOf() (name table.FileName, kind *table.Kind, ok bool) {
	name, _ = table.ParseName(f.Batch)
	i := slices.IndexFunc(table.Kinds, func(k *table.Kind) bool { return k.Name == name.Token })
	if i < 0 || name.With(name.Token, "").String() != f.Batch || !digestPattern.MatchString(f.SHA256) {
		return name, nil, false
	}
	kind = table.Kinds[i]
	if member, inside := strings.CutPrefix(f.Name, exchange.PackageFolder+"/"); inside {
		const maxName = 1024
		return name, kind, kind == table.Transfer && len(member) < maxName && utf8.ValidString(member) && path.Clean("/"+member) == "/"+member && member != "" &&
			!strings.ContainsFunc(member, func(r rune) bool { return r == '\\' || unicode.IsControl(r) })
	}
	own, _ := table.ParseName(f.Name)
	list, ok := kind.Has(own)
	endsLate := list == nil && kind != table.Transfer && own.Stamp > name.Stamp
	return name, kind, ok && own.Agency == name.Agency && (own.Stamp == name.Stamp || endsLate)
}

// Entry is a line of the history, or an upload that is not finished.
type Entry struct {
	Time time.Time `json:"time"`
	// State is receiving, received or refused.
	State lang.Word `json:"state"`
	File
	// Offset is how much of it has arrived.
	Offset int64  `json:"offset"`
	Sender string `json:"sender"`
	Detail string `json:"detail,omitempty"`
}

func certificateOf(s *pki.Signer) tls.Certificate {
	c := tls.Certificate{PrivateKey: s.Key}
	for _, link := range s.Certificates() {
		c.Certificate = append(c.Certificate, link.Raw)
	}
	return c
}
