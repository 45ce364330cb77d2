package bag

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/format"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// What bag-info.txt says in a bag that an archive has exported.
const (
	// SoftwareAgent is the value of Bag-Software-Agent.
	SoftwareAgent = "archivefs"
	// RestrictionLabel has a record's id, a space, and what held for it in the exporting store beyond what its package states.
	RestrictionLabel = "Archivefs-Restriction"
	// RightsLabel has an id, a space, and in JSON the rights that keep the record closed in a store that takes the bag.
	RightsLabel = "Archivefs-Rights"
	// NoRestriction stands for nothing there.
	NoRestriction = "none"
)

// receivedPath matches a file of a package as it was received: data/ID/[revisions/N/]package/NAME[/MEMBER].
var receivedPath = regexp.MustCompile(`(?s)^(data/([^/]+)/(?:revisions/(\d+)/)?package/[^/]+)(?:/(.+))?$`)

// Contents implements format.Container. It reads no payload of a bag that another program made.
func (Format) Contents(src *record.Source) format.Contents {
	var report record.Report
	r := open(src, &report)
	if r == nil || r.info.first("Bag-Software-Agent") != SoftwareAgent {
		return format.Contents{}
	}
	if !slices.ContainsFunc(r.all, func(m *member) bool { return receivedPath.MatchString(m.name) }) {
		return format.Contents{}
	}
	if !r.validate() || record.Refuses(report.Findings()) {
		return format.Contents{}
	}
	var contents format.Contents
	for _, folder := range r.recordFolders() {
		packages := folder.packages()
		contents.Partial = contents.Partial || packages == nil || !folder.isAsExported()
		for _, p := range packages {
			p.Findings = append(report.Findings(), r.restrictionFindings(folder.id)...)
			p.Rights = r.rightsOf(folder.id)
			contents.Packages = append(contents.Packages, p)
		}
	}
	return contents
}

// recordFolder is data/ID.
type recordFolder struct {
	id    string
	files []*member
}

func (r *reader) recordFolders() (folders []*recordFolder) {
	byID := map[string]*recordFolder{}
	for _, m := range r.payloadFiles() {
		id, _, _ := strings.Cut(strings.TrimPrefix(m.listedAs, payloadPrefix), "/")
		if byID[id] == nil {
			byID[id] = &recordFolder{id: id}
			folders = append(folders, byID[id])
		}
		byID[id].files = append(byID[id].files, m)
	}
	return folders
}

// isAsExported reports whether premis.xml knows each file. Someone may have added a document, and made the manifests again.
func (f *recordFolder) isAsExported() bool {
	i := slices.IndexFunc(f.files, func(m *member) bool { return m.listedAs == payloadPrefix+f.id+"/premis.xml" })
	if i < 0 {
		return false
	}
	premis := f.files[i]
	text, err := premis.text(xmlscan.MaxMetadataBytes)
	if err != nil {
		return false
	}
	doc, err := xmlscan.Parse(strings.NewReader(text), premis.size, xmlscan.Options{})
	if err != nil {
		return false
	}
	known := map[string]bool{premis.sha256: true}
	for _, digest := range xmlscan.Values(doc.Root(), "object/objectCharacteristics/fixity/messageDigest") {
		known[digest] = true
	}
	return !slices.ContainsFunc(f.files, func(m *member) bool { return !known[m.sha256] })
}

// exportedPackage is one package/NAME of a record's folder.
type exportedPackage struct {
	format.Enclosed
	revision int
}

func (p *exportedPackage) digest() string {
	var files strings.Builder
	for _, f := range p.Files {
		files.WriteString(f.SHA256 + "  " + f.Name + "\x00")
	}
	return record.Sum([]byte(files.String()))
}

// packages returns each of the record's packages once, with the current one last. Without that one, it returns none.
func (f *recordFolder) packages() []format.Enclosed {
	var found []*exportedPackage
	byPath := map[string]*exportedPackage{}
	for _, m := range f.files {
		fields := receivedPath.FindStringSubmatch(m.listedAs)
		if fields == nil {
			continue
		}
		at, number, name := fields[1], fields[3], fields[4]
		if byPath[at] == nil {
			revision, _ := strconv.Atoi(number)
			byPath[at] = &exportedPackage{format.Enclosed{Path: at, Folder: name != "", Current: number == ""}, revision}
			found = append(found, byPath[at])
		}
		byPath[at].Files = append(byPath[at].Files, format.EnclosedFile{Name: cmp.Or(name, path.Base(at)), Content: m.content()})
	}
	// The current package has no number, so it sorts first, and is the one kept where a revision's folder repeats it.
	slices.SortStableFunc(found, func(a, b *exportedPackage) int { return cmp.Compare(a.revision, b.revision) })
	if len(found) == 0 || !found[0].Current {
		return nil
	}
	var packages []format.Enclosed
	seen := map[string]bool{}
	for _, p := range found {
		if !seen[p.digest()] {
			packages = append(packages, p.Enclosed)
		}
		seen[p.digest()] = true
	}
	return append(packages[1:], packages[0])
}

// restrictionFindings warns of what the exporting store held for a record, and its packages will not bring with them.
func (r *reader) restrictionFindings(id string) []record.Finding {
	reason := "the bag does not say whether the exporting store restricted this record beyond what its package states"
	for _, value := range r.info.values(RestrictionLabel) {
		restriction, ok := strings.CutPrefix(value, id+" ")
		if ok && restriction == NoRestriction {
			return nil
		}
		if ok {
			reason = fmt.Sprintf("the exporting store restricted this record in ways that do not come with its package: %.1000s", restriction)
			break
		}
	}
	return []record.Finding{record.Newf(record.Warning, record.Packaging, infoName, "%s", reason).WithRemedy(advice.RestrictAgain)}
}

// rightsOf returns the restrictions that the bag puts on a record. Any that cannot be read close it.
func (r *reader) rightsOf(id string) (rights record.Rights) {
	const longest = 4 << 10
	for _, value := range r.info.values(RightsLabel) {
		text, ok := strings.CutPrefix(value, id+" ")
		if !ok {
			continue
		}
		var stated record.Rights
		if len(text) > longest || json.Unmarshal([]byte(text), &stated) != nil {
			stated = record.Rights{Disclosure: record.Undisclosed}
		}
		rights = rights.Tighten(stated)
	}
	return rights
}
