package aip

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// forever is the neutral end of retention: nothing is destroyed for want of a date.
const forever = "9999-12-31T23:59:59Z"

// places puts the fields that the standard lacks in the user's own area (field 10).
var places = draft.Places{
	draft.Title: {"MainTitle"}, draft.ID: {"PackageID"}, draft.Agency: {"OrganizationName"}, draft.AgencyCode: {"OrganizationID"},
	draft.Author: {"PersonName"}, draft.Description: {"PackageMetaData/Description"}, draft.Keyword: {"Keyword"},
	draft.Retention: {"RetentionExpiredDate"}, draft.Security: {"SecurityLevel"},
	draft.Series: {"Extensions/SeriesID"}, draft.FileID: {"Extensions/FileID"}, draft.FileTitle: {"Extensions/FileTitle"},
	draft.Date: {"Extensions/DateTimeCreated"}, draft.Disclosure: {"Extensions/Disclosure"}, draft.ViewingScope: {"Extensions/ViewingScope"},
	draft.Ground: {"Extensions/ExternalAccessAuthority"}, draft.Section: {"DepartmentName"}, draft.SectionCode: {"Extensions/DepartmentCode"},
	draft.Function: {"Extensions/ClassificationName"}, draft.FunctionCode: {"Extensions/ClassificationID"},
	draft.RegistrationNumber: {"Extensions/RegistrationNumber"}, draft.DocumentNumber: {"Extensions/DocumentNumber"},
}

// securityLevels are the meanings of field 35's codes, from 1.
var securityLevels = []string{"1급비밀", "2급비밀", "3급비밀", "대외비", "일반"}

func builder() *schema.Builder {
	return &schema.Builder{Table: Table, Derived: []string{
		"RetentionType", "DocumentQuantity", "RegisterDateTime", "AttachFileQuantity", "DocumentForm", "Encryption", "AttachFileInfo",
		"Volume", "Authentication", "DateTime", "Signature", "Certificate",
	}}
}

// inOwnTerms turns a retention period into its end, and a security level into its code.
func inOwnTerms(s schema.Setting, now time.Time) schema.Setting {
	field, _ := draft.FieldOf(s)
	if len(s.Items) != 1 {
		return s
	}
	text := s.Items[0].Text
	period, _ := record.ParsePeriod(text)
	level := slices.Index(securityLevels, text)
	switch {
	case field == draft.Retention && period.Years > 0:
		text = record.FormatTime(now.AddDate(period.Years, 0, 0))
	case field == draft.Retention && (period.Permanent || period.SemiPermanent || text == schema.Unknown):
		text = forever
	case field == draft.Security && level >= 0:
		text = strconv.Itoa(level + 1)
	}
	return schema.NewSettingAt(s.Name, text, s.Where)
}

// describe applies the settings, and gives the package what they have left out.
func describe(root schema.Node, d *draft.Draft) error {
	var settings []schema.Setting
	for _, s := range d.Settings {
		if field, _ := draft.FieldOf(s); field == draft.Retention || field == draft.Security {
			s = inOwnTerms(s, d.Now)
		}
		settings = append(settings, s)
	}
	switch err := draft.Apply(settings, places, root); {
	case err != nil:
		return err
	case root.Get("MainTitle") == "":
		return draft.ErrNoTitle
	case d.Level == record.LevelFile || len(xmlscan.All(root.Element, "ElectronicDocument")) > 1:
		return draft.Faultf("an AIP describes one document, which is neither a file (철) nor a list")
	}
	who := d.Producer()
	root.Default("PackageID", draft.NewID())
	root.Derive("PackageMetaData/Description", "")
	if d.Undated {
		root.Default(places[draft.Date][0], schema.Unknown)
	}
	root.Derive("DocumentID", "D1")
	root.Set("RegisterDateTime", record.FormatUTC(d.Now))
	root.Default("OrganizationID", who.AgencyCode)
	root.Default("OrganizationName", who.Agency)
	root.Default("PersonID", "unknown")
	root.Default("ElectronicMail", cmp.Or(cmp.Or(d.Signer.Certificate.EmailAddresses...), "unknown@unknown.invalid"))
	root.Default("RetentionExpiredDate", forever)
	return nil
}
