package bag

import (
	"cmp"
	"crypto"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/stream/payload"
)

type reader struct {
	src    *record.Source
	report *record.Report
	*members
	declaration
	info      info
	manifests []*manifest
	// toFetch has the paths in fetch.txt, and prefixed the tag files that have been warned of for their paths.
	toFetch, prefixed map[string]bool
}

func read(src *record.Source, report *record.Report) *record.Package {
	const unsigned = "it has no signature: its manifests show that it is whole, and not who made it"
	pkg := &record.Package{Extended: true, Format: record.Bag}
	r := open(src, report)
	if r != nil && r.validate() {
		r.describe(pkg)
	}
	report.Add(record.Newf(record.Error, record.Unsigned, "bag", unsigned).WithRemedy(advice.AcceptBag))
	return pkg
}

// open lists the members, and reads bagit.txt and bag-info.txt. It returns nil if the members cannot be listed.
func open(src *record.Source, report *record.Report) *reader {
	all, err := listMembers(src)
	if err != nil {
		finding := record.Newf(record.Error, codeOf(err), "bag", "%v", err)
		if finding.Code == record.UnsupportedAlgorithm {
			finding.Remedy = advice.UnzipBag
		}
		report.Add(finding)
		return nil
	}
	r := &reader{src: src, report: report, members: all, toFetch: map[string]bool{}, prefixed: map[string]bool{}}
	r.readDeclaration()
	r.readInfo()
	return r
}

func (r *reader) readDeclaration() {
	file := r.byName[declarationName]
	if file == nil {
		r.report.Errorf(record.Malformed, declarationName, "there is no such file, so this is not a whole bag")
		return
	}
	text, err := file.text(maxInfoSize)
	if err == nil {
		r.declaration, err = parseDeclaration(text)
	}
	if err != nil {
		r.report.Errorf(codeOf(err), declarationName, "%v", err)
	}
}

func (r *reader) readInfo() {
	file := r.byName[infoName]
	if file == nil && r.version != rfcVersion {
		file = r.byName["package-info.txt"] // its name before 0.96
	}
	if file == nil {
		return
	}
	text, _ := r.tagFile(file, maxInfoSize)
	var err error
	r.info, err = parseInfo(text)
	if err != nil {
		r.report.Errorf(codeOf(err), file.name, "%v", err)
	}
}

// tagFile returns the text of a tag file, or reports why it cannot.
func (r *reader) tagFile(file *member, limit int64) (string, bool) {
	text, err := file.text(limit)
	if err == nil {
		text, err = r.decode(text)
	}
	if err != nil {
		r.report.Errorf(codeOf(err), file.name, "%v", err)
		return "", false
	}
	return text, true
}

// validate checks that the bag is complete and valid (RFC 8493, 3). It returns false if it has not read the members.
func (r *reader) validate() bool {
	r.readFetch()
	if !r.readManifests() {
		return false
	}
	for _, m := range r.all {
		r.checkListed(m)
		r.checkChecksums(m)
	}
	r.checkFetched()
	r.checkOxum()
	return true
}

// checkListed reports a payload file that a manifest omits. Before version 1.0, any one manifest is enough.
func (r *reader) checkListed(m *member) {
	switch {
	case !isPayload(m.name):
	case m.isLitter():
		r.report.Warnf(record.Packaging, m.name, "a file manager left it and no manifest lists it, so it is not among the originals")
	case len(m.checksums) == 0:
		r.report.Errorf(record.DigestMismatch, m.name, "no manifest lists it")
	case r.version == rfcVersion:
		for _, list := range r.manifests {
			if list.ofPayload && m.checksumIn(list) == nil {
				r.report.Errorf(record.DigestMismatch, m.name, "%s does not list it", list.name)
			}
		}
	}
}

func (r *reader) checkChecksums(m *member) {
	hashes := []crypto.Hash{crypto.SHA256}
	for _, listed := range m.checksums {
		hashes = append(hashes, listed.manifest.hash)
	}
	sums := payload.NewSums(hashes...)
	if err := m.copyTo(sums, r.src.Derived); err != nil {
		r.report.Errorf(record.Malformed, m.name, "%v", err)
		return
	}
	m.sha256 = hex.EncodeToString(sums.Sum(crypto.SHA256))
	for _, listed := range m.checksums {
		if hex.EncodeToString(sums.Sum(listed.manifest.hash)) != listed.digest {
			r.report.Errorf(record.DigestMismatch, m.name, "its checksum differs from the one in %s", listed.manifest.name)
		}
	}
}

// checkFetched reports a bag that still waits for a file, whether or not a manifest lists that.
func (r *reader) checkFetched() {
	for _, name := range slices.Sorted(maps.Keys(r.toFetch)) {
		m, _ := r.find(r.readings(name)...)
		if m == nil {
			const reason = "it is never followed, and the bag lacks files that it names, such as %.200q"
			r.report.Add(record.Newf(record.Error, record.ExternalContent, fetchName, reason, name).WithRemedy(advice.AskForCompleteBag))
			return
		}
	}
}

// payloadFiles returns the files in data/, without litter.
func (r *reader) payloadFiles() []*member {
	return slices.DeleteFunc(slices.Clone(r.all), func(m *member) bool { return !isPayload(m.name) || m.isLitter() })
}

func (r *reader) checkOxum() {
	const label = "Payload-Oxum"
	files := r.payloadFiles()
	var size int64
	for _, m := range files {
		size += m.size
	}
	for _, stated := range r.info.values(label) {
		octetText, streamText, _ := strings.Cut(stated, ".")
		octets, octetErr := strconv.ParseInt(octetText, 10, 64)
		streams, streamErr := strconv.Atoi(streamText)
		switch {
		case cmp.Or(octetErr, streamErr) != nil:
			r.report.Errorf(record.Malformed, label, "%.80q is not a count of bytes, a dot and a count of files", stated)
		case octets != size || streams != len(files):
			r.report.Errorf(record.DigestMismatch, label, "it states %d bytes in %d files, and the payload has %d in %d", octets, streams, size, len(files))
		}
	}
}
