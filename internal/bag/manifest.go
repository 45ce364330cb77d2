package bag

import (
	"crypto"
	_ "crypto/sha3" // for crypto.SHA3_256 and SHA3_512
	"encoding/hex"
	"io/fs"
	"regexp"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/record"
	"archivefs/internal/signature/pki"
)

var (
	manifestName = regexp.MustCompile(`^(tag)?manifest-([\w-]+)\.txt$`)
	manifestLine = regexp.MustCompile(`^([[:xdigit:]]+)[ \t]+(.+)$`)
	fetchLine    = regexp.MustCompile(`^\S+[ \t]+(?:\d+|-)[ \t]+(.+)$`)
	// leavesByItsStart matches a home folder, a drive or a network share (RFC 8493, 5.1).
	leavesByItsStart = regexp.MustCompile(`^(~[^/]*/|[A-Za-z]:|\\)`)
	unescaper        = strings.NewReplacer("%25", "%", "%0D", "\r", "%0d", "\r", "%0A", "\n", "%0a", "\n")
)

func isPayloadManifest(name string) bool {
	return strings.HasPrefix(name, "manifest-") && manifestName.MatchString(name)
}

// manifest is a payload manifest or a tag manifest.
type manifest struct {
	name      string
	hash      crypto.Hash
	ofPayload bool
}

// checksum is what one manifest says of a file.
type checksum struct {
	manifest *manifest
	// digest is hex in lower case, and path is as the manifest has it.
	digest, path string
}

func (m *member) checksumIn(list *manifest) *checksum {
	for i := range m.checksums {
		if m.checksums[i].manifest == list {
			return &m.checksums[i]
		}
	}
	return nil
}

func hashNamed(algorithm string) (crypto.Hash, error) {
	switch record.Squeeze(algorithm) {
	case "sha3256":
		return crypto.SHA3_256, nil
	case "sha3512":
		return crypto.SHA3_512, nil
	}
	return pki.ParseHash(algorithm)
}

// readManifests gives each member the checksums that are listed for it. It returns false if there are too many manifests.
func (r *reader) readManifests() bool {
	var files []*member
	hasPayloadManifest := false
	for _, m := range r.all {
		if manifestName.MatchString(m.name) {
			files = append(files, m)
			hasPayloadManifest = hasPayloadManifest || isPayloadManifest(m.name)
		}
	}
	if len(files) > maxManifests {
		r.report.Errorf(record.Limit, "bag", "its %d manifests pass the limit of %d", len(files), maxManifests)
		return false
	}
	if !hasPayloadManifest {
		r.report.Errorf(record.Malformed, "bag", "it has no payload manifest, such as manifest-sha256.txt")
	}
	for _, file := range files {
		r.readManifest(file)
	}
	return true
}

func (r *reader) readManifest(file *member) {
	algorithm := manifestName.FindStringSubmatch(file.name)[2]
	hash, err := hashNamed(algorithm)
	if err != nil {
		r.report.Errorf(record.UnsupportedAlgorithm, file.name, "the algorithm %.80q is not supported", algorithm)
		return
	}
	text, ok := r.tagFile(file, maxManifestSize)
	if !ok {
		return
	}
	list := &manifest{name: file.name, hash: hash, ofPayload: isPayloadManifest(file.name)}
	r.manifests = append(r.manifests, list)
	for number, line := range lines(text) {
		if number > 2*maxMembers {
			r.report.Errorf(record.Limit, list.name, "it passes the limit of %d lines", 2*maxMembers)
			return
		}
		fields := manifestLine.FindStringSubmatch(line)
		if fields == nil || len(fields[1]) != hex.EncodedLen(hash.Size()) {
			r.report.Errorf(record.Malformed, list.name, "line %d is not a checksum by %v and a path", number, hash)
			continue
		}
		r.addChecksum(checksum{manifest: list, digest: strings.ToLower(fields[1]), path: fields[2]})
	}
}

// listedPath returns a path that a tag file lists, without what tools put before it. It returns false for one that leaves the bag.
func (r *reader) listedPath(tagFile, listed string) (string, bool) {
	name := strings.TrimPrefix(strings.TrimPrefix(listed, "*"), "./")
	if !fs.ValidPath(name) || leavesByItsStart.MatchString(name) || strings.Contains(strings.ReplaceAll("/"+name, `\`, "/"), "/../") {
		r.report.Errorf(record.Malformed, tagFile, "the path %.200q does not stay in the bag", listed)
		return "", false
	}
	if name != listed && !r.prefixed[tagFile] {
		r.prefixed[tagFile] = true
		r.report.Warnf(record.Packaging, tagFile, "it has * or ./ before a path, as in %.200q, which other tools may refuse", listed)
	}
	return name, true
}

// readings returns what a listed path may stand for, the likelier first. Version 1.0 encodes a percent sign, but not all its tools do.
func (r *reader) readings(name string) []string {
	if r.version == rfcVersion {
		return []string{unescaper.Replace(name), name}
	}
	return []string{name, unescaper.Replace(name)}
}

func (r *reader) addChecksum(sum checksum) {
	list := sum.manifest
	name, ok := r.listedPath(list.name, sum.path)
	if !ok {
		return
	}
	if isPayload(name) != list.ofPayload {
		r.report.Errorf(record.Malformed, list.name, "it lists %.200q, but a manifest lists only files in data/, and a tag manifest only others", name)
		return
	}
	m, spelling := r.find(r.readings(name)...)
	if m == nil {
		r.reportAbsent(list, name)
		return
	}
	earlier := m.checksumIn(list)
	switch {
	case earlier == nil:
		m.checksums = append(m.checksums, sum)
		m.listedAs = spelling
	case earlier.digest != sum.digest:
		r.report.Errorf(record.Malformed, list.name, "it lists %.200q twice, with different checksums", name)
	case earlier.path == sum.path && r.version == rfcVersion:
		r.report.Errorf(record.Malformed, list.name, "it lists %.200q twice", name)
	default:
		r.report.Warnf(record.Packaging, list.name, "it lists %.200q twice", name)
	}
}

func (r *reader) reportAbsent(list *manifest, name string) {
	where := strings.ToValidUTF8(name[:min(len(name), 1000)], "")
	if !r.toFetch[name] {
		r.report.Errorf(record.DigestMismatch, where, "%s lists it, and the bag has no such file", list.name)
		return
	}
	const reason = "%s lists it, and the bag leaves it to %s, which is never followed"
	r.report.Add(record.Newf(record.Error, record.ExternalContent, where, reason, list.name, fetchName).WithRemedy(advice.AskForCompleteBag))
}

// readFetch notes the paths in fetch.txt (RFC 8493, 2.2.3). Its URLs are not even kept.
func (r *reader) readFetch() {
	file := r.byName[fetchName]
	if file == nil {
		return
	}
	text, _ := r.tagFile(file, maxManifestSize)
	for number, line := range lines(text) {
		if number > 2*maxMembers {
			r.report.Errorf(record.Limit, fetchName, "it passes the limit of %d lines", 2*maxMembers)
			return
		}
		fields := fetchLine.FindStringSubmatch(line)
		if fields == nil {
			r.report.Errorf(record.Malformed, fetchName, "line %d is not a URL, a length and a path", number)
			continue
		}
		name, ok := r.listedPath(fetchName, fields[1])
		if ok {
			r.toFetch[name] = true
		}
	}
}
