package aip

import (
	"fmt"
	"net/mail"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// identifier is the form of fields 6 and 11: letters, digits and the separators that any version has allowed.
var identifier = regexp.MustCompile(`^[A-Za-z0-9.,_:-]*$`)

// oid is the form of a centre's own identifier, which may be spelled as a URN (RFC 3061).
var oid = regexp.MustCompile(`^(?i:urn:oid:)?[0-2](\.(0|[1-9][0-9]*))+$`)

// retentionForms gives, for each value of field 7, the document forms that may stand. A working
// copy (2) may be made at viewing time instead, so only a preservation copy (1) must be there.
var retentionForms = map[string][]string{"01": {"0"}, "02": {"0", "1"}, "03": {"0", "1", "2"}, "06": {"0", "2"}}

func countIs(stated string, actual int64) bool {
	n, err := strconv.ParseInt(stated, 10, 64)
	return err == nil && n == actual
}

// rules reports breaches of section 6.3 in one part of the XML.
type rules struct {
	report *record.Report
	where  string
}

// require reports a breach unless ok. Findings must differ in where, so each names its element.
func (r rules) require(ok bool, element, format string, args ...any) {
	if !ok {
		r.report.Errorf(record.ContentRule, r.where+"/"+element, format, args...)
	}
}

// expect is require for a rule that release 0.1.0 did not apply, or that the standard only recommends. A breach is a warning.
func (r rules) expect(ok bool, element, format string, args ...any) {
	if !ok {
		r.report.Warnf(record.ContentRule, r.where+"/"+element, format, args...)
	}
}

// checkContent applies what section 6.3 calls content checks: the rules that no table can state.
func checkContent(report *record.Report, root *etree.Element) {
	documents := xmlscan.All(root, "ElectronicDocument")
	meta := xmlscan.First(root, "PackageMetaData")
	pkg := rules{report, "PackageMetaData"}
	id, quantity := xmlscan.Value(meta, "PackageID"), xmlscan.Value(meta, "DocumentQuantity")
	pkg.require(identifier.MatchString(id), "PackageID", "%.80q has more than letters, digits and separators (field 6)", id)
	pkg.require(countIs(quantity, int64(len(documents))), "DocumentQuantity",
		"it says %.40s, but there are %d ElectronicDocument elements (field 9)", quantity, len(documents))

	var forms []string
	ids := map[string]bool{}
	signed := xmlscan.Value(root, "PackageAuthentication/DateTime")
	originals := len(xmlscan.All(xmlscan.First(root, "ElectronicDocument"), "AttachFileInfo"))
	for i, document := range documents {
		r := rules{report, fmt.Sprintf("ElectronicDocument[%d]", i+1)}
		form, files := formOf(document), len(xmlscan.All(document, "AttachFileInfo"))
		forms = append(forms, form)
		r.require((form == "0") == (i == 0), "DocumentForm", "the original (0) must come first, and stand only once (3.3.1)")
		r.require(files == originals, "AttachFileInfo", "a converted document must have as many files as the original, %d, not %d (3.3.1)", originals, files)
		id := xmlscan.Value(document, "DocumentMetadata/RegisterInfo/DocumentID")
		r.require(identifier.MatchString(id) && !ids[id], "DocumentID", "%.80q is repeated, or has more than letters, digits and separators (field 11)", id)
		ids[id] = true
		r.document(document, signed)
		if i > 0 {
			r.names(documents[0], document)
		}
	}
	retention := xmlscan.Value(meta, "RetentionType")
	if allowed, ok := retentionForms[retention]; ok {
		stranger := slices.ContainsFunc(forms, func(form string) bool { return !slices.Contains(allowed, form) })
		pkg.require(!stranger && slices.Contains(allowed, "1") == slices.Contains(forms, "1"), "RetentionType",
			"%s does not agree with the documents' forms (field 7)", retention)
	}
}

func (r rules) document(document *etree.Element, signed string) {
	meta, files := xmlscan.First(document, "DocumentMetadata"), xmlscan.All(document, "AttachFileInfo")
	quantity := xmlscan.Value(meta, "DetailInfo/AttachFileQuantity")
	r.require(countIs(quantity, int64(len(files))), "AttachFileQuantity",
		"it says %.40s, but there are %d AttachFileInfo elements (field 28)", quantity, len(files))
	r.require(len(xmlscan.Values(document, "AttachFileInfo/FileID")) == len(files), "FileID", "each file needs an id of its own (field 41)")

	title := xmlscan.First(meta, "DetailInfo/Title/MainTitle")
	r.expect(title == nil || strings.TrimSpace(xmlscan.Content(title)) != "", "MainTitle", "it is empty (field 30)")

	registered := xmlscan.Value(meta, "RegisterInfo/DateTimeInfo/RegisterDateTime")
	expires := xmlscan.Value(meta, "RetentionInfo/RetentionExpiredDate")
	r.require(registered == signed, "RegisterDateTime", "%.40s must equal the signing time, %.40s (field 12)", registered, signed)
	r.require(!record.ParseTime(expires).Before(record.ParseTime(registered)), "RetentionExpiredDate",
		"%.40s is before the registration, %.40s (field 37)", expires, registered)

	party := xmlscan.First(meta, "RegisterInfo/ProductParty")
	for _, el := range xmlscan.All(party, "ElectronicMail") {
		text := xmlscan.Content(el)
		address, err := mail.ParseAddress(text)
		r.require(err == nil && address.Address == text, "ElectronicMail", "%.80q is not an e-mail address (field 17)", text)
	}
	users := xmlscan.Values(party, "Person/PersonID", "Organization/OrganizationID")
	for _, class := range xmlscan.All(meta, "ClassificationInfo") {
		r.scheme(class, users)
	}
	certificate := xmlscan.First(meta, "RetentionInfo/Encryption/Certificate")
	r.require(certificate != nil || !isEncrypted(document), "Encryption", "an encrypted document must name its certificate (field 39)")
	if certificate != nil {
		rules{r.report, r.where + "/Encryption"}.certificate(certificate, nil)
	}
}

// scheme checks a classification scheme's id against its type.
func (r rules) scheme(class *etree.Element, users []string) {
	id := xmlscan.Value(class, "ClassificationSchemeID")
	switch xmlscan.Value(class, "ClassificationSchemeType") {
	case "0":
		r.expect(slices.Contains(users, id), "ClassificationSchemeID", "a user's own scheme should have the user's id, not %.80q (field 23)", id)
	case "1":
		r.expect(oid.MatchString(id), "ClassificationSchemeID", "a centre's own scheme should have the centre's OID, not %.80q (field 23)", id)
	}
}

// names checks the name of each file of a converted document against that of the original in its place.
func (r rules) names(original, converted *etree.Element) {
	originals, copies := xmlscan.All(original, "AttachFileInfo"), xmlscan.All(converted, "AttachFileInfo")
	for i := range min(len(originals), len(copies)) {
		from, name := xmlscan.Value(originals[i], "FileName"), xmlscan.Value(copies[i], "FileName")
		r.expect(keepsName(from, name), fmt.Sprintf("AttachFileInfo[%d]/FileName", i+1),
			"the converted copy %.200q should have the name of its original, %.200q, but for the extension (field 42)", name, from)
	}
}
