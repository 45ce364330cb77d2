package pack_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/xmlsig"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestAIPHasEachFormOfCopy(t *testing.T) {
	for _, c := range []struct {
		retentionType string
		copy, working bool
		want          []string
	}{
		{"02", true, false, []string{"preservation/계약.pdf", "preservation/도면.dwg"}},
		{"06", false, true, []string{"access/계약.html", "access/도면.dwg"}},
		{"03", true, true, []string{"preservation/계약.pdf", "preservation/도면.dwg", "access/계약.html", "access/도면.dwg"}},
	} {
		t.Run(c.retentionType, func(t *testing.T) {
			o := newOffice(t)
			r := o.request("title", "a")
			r.Documents = []pack.Document{{Path: o.file("계약.hwp", []byte("hwp"))}, {Path: o.file("도면.dwg", []byte("dwg"))}}
			if c.copy {
				r.Documents[0].Copy = o.file("보존용.pdf", []byte("pdf"))
			}
			if c.working {
				r.Documents[0].Working = o.file("열람용.html", []byte("html"))
			}
			var got []string
			for _, e := range o.open(o.pack(record.AIP, r)).Latest().Documents()[2:] {
				got = append(got, e.Path())
				_, extension, _ := strings.Cut(e.Name, ".")
				if e.SHA256 != record.Sum([]byte(extension)) || e.Redacted || e.CopyOf == "" {
					t.Errorf("the entry is %+v", e)
				}
			}
			if !slices.Equal(got, c.want) || !bytes.Contains(testenv.ReadFile(t, r.Out), []byte("<RetentionType>"+c.retentionType+"<")) {
				t.Errorf("the copies are %v, or the retention type is wrong", got)
			}
			o.shell("package=" + r.Out + "\n" + recipe(t, record.AIP))
		})
	}
}

func TestCopiesOfOneNameAreBothShown(t *testing.T) {
	o := newOffice(t)
	r := o.request("title", "a")
	r.Documents = []pack.Document{
		{Path: o.file("a.hwp", []byte("1")), Copy: o.file("one.pdf", []byte("one"))},
		{Path: o.file("a.xlsx", []byte("2")), Copy: o.file("two.pdf", []byte("two"))},
	}
	result, err := o.Pack(t.Context(), record.AIP, r)
	testenv.Check(t, err)
	if len(result.Warnings) != 1 || bytes.Count(testenv.ReadFile(t, r.Out), []byte("<FileName>a.pdf<")) != 2 {
		t.Errorf("the copies are not both named a.pdf, or it said %v", result.Warnings)
	}
	want := testenv.Tree{"a.pdf": testenv.DigestOf([]byte("one")), "a (2).pdf": testenv.DigestOf([]byte("two"))}
	diff := cmp.Diff(want, testenv.ReadTree(t, extract(t, archivetest.New(t), r.Out)+"/preservation"))
	if diff != "" {
		t.Error(diff)
	}
}

func TestMakerIsToldOfTheLockAndTheFile(t *testing.T) {
	for name, c := range map[string]struct {
		lock   *fixture.Identity
		fileID []string
		want   []advice.Remedy
	}{
		"sound":            {clerk().Locker(), []string{"file-id", "F"}, nil},
		"the signer locks": {clerk(), []string{"file-id", "F"}, []advice.Remedy{advice.GiveLockKey}},
		"no file":          {clerk().Locker(), nil, []advice.Remedy{advice.GiveFileID}},
	} {
		t.Run(name, func(t *testing.T) {
			o := newOffice(t)
			o.Lock = signerOf(c.lock)
			r := o.request(append(c.fileID, "title", "a")...)
			planned, err := o.DryRun(t.Context(), record.NEO2, r)
			testenv.Check(t, err)
			made, err := o.Pack(t.Context(), record.NEO2, r)
			testenv.Check(t, err)
			for _, warnings := range [][]pack.Warning{planned.Warnings, made.Warnings} {
				if !slices.EqualFunc(warnings, c.want, func(w pack.Warning, remedy advice.Remedy) bool { return w.Remedy == remedy }) {
					t.Errorf("it said %v", warnings)
				}
			}
			findings := o.open(r.Out).Findings
			if len(findings) != len(c.want) {
				t.Errorf("a receiver is told %v", findings)
			}
		})
	}
}

func (o *office) fileRequest(pairs ...string) pack.Request {
	r := o.request(append(pairs, "title", "철")...)
	r.Level, r.Documents, r.Undated = record.LevelFile, nil, true
	return r
}

func (o *office) wantDates(path, opened, closed string) {
	o.t.Helper()
	dates := o.open(path).Latest().Summary.Dates()
	if dates.Created.Day() != opened || dates.Ended.Day() != closed {
		o.t.Errorf("it runs from %q to %q, not from %q to %q", dates.Created.Day(), dates.Ended.Day(), opened, closed)
	}
}

func TestFileHasItsOpeningAndClosing(t *testing.T) {
	for _, c := range []struct {
		given          []string
		opened, closed string
	}{
		{[]string{"date", "2012. 3. 5.", "종료일자", "2013년 1월 9일"}, "2012-03-05", "2013-01-09"},
		{[]string{"date", "2012-03-05T14:00:00", "closed", "2012-03-05"}, "2012-03-05", "2012-03-05"},
		{[]string{"date", "2012", "closed", "2012"}, "2012", "2012-12-31"},
		{[]string{"date", "2012-03-05", "closed", "미상"}, "2012-03-05", ""},
		{[]string{"date", "2012-03-05"}, "2012-03-05", ""},
		{[]string{"closed", "2012-02"}, "", "2012-02-29"},
		{nil, "", ""},
	} {
		t.Run(strings.Join(c.given, " "), func(t *testing.T) {
			o := newOffice(t)
			path := o.pack(record.NEO2, o.fileRequest(c.given...))
			o.wantDates(path, c.opened, c.closed)
			o.file("neo2.xsd", xmlsig.File(neo.XSD()))
			o.shell("grep -q '<neo:DateTimeOpened>' " + path + "; package=" + path + "\n" + recipe(t, record.NEO2))
		})
	}
	o := newOffice(t)
	o.wantDates(o.pack(record.NEO3, o.fileRequest("date", "2012-03-05", "closed", "2013")), "2012-03-05", "2013-12-31")
}

func TestRevisionClosesAFile(t *testing.T) {
	o := newOffice(t)
	revise := func(path string, pairs ...string) string {
		r := o.fileRequest(pairs...)
		_, err := o.Revise(t.Context(), o.open(path), r)
		testenv.Check(t, err)
		return r.Out
	}
	withoutDates := o.file("file.neo", (&fixture.NEO2{File: true}).Bytes())
	o.wantDates(revise(withoutDates, "date", "2015-01-02"), "2015-01-02", "")
	closed := revise(withoutDates, "closed", "2016-01-02")
	o.wantDates(closed, "2015-06-01", "2016-01-02")
	o.wantDates(revise(closed, "date", "2015-01-02"), "2015-01-02", "2016-01-02")
}

func TestAFileIsNotClosedBeforeItWasOpened(t *testing.T) {
	for _, format := range []record.Format{record.NEO2, record.NEO3} {
		t.Run(string(format), func(t *testing.T) {
			o := newOffice(t)
			wantRefused := func(r pack.Request, err error, want string) {
				t.Helper()
				if !draft.IsFault(err) || !strings.Contains(err.Error(), want) || disk.Exists(r.Out) {
					t.Errorf("%v: got %v, want %q and no package", r.Settings, err, want)
				}
			}
			first := o.open(o.pack(format, o.fileRequest("date", "2012-03-05T14:00:00", "closed", "2013-01-09")))
			for want, given := range map[string][]string{
				"closing date 2012-03-04 is before the file was opened, on 2012-03-05": {"closed", "2012-03-04"},
				"closing date 2011-12-31 is before the file was opened, on 2012-03-05": {"closed", "2011"},
				"closing date 2010-01-01 is before the file was opened, on 2012-03-05": {"DateTimeClosed", "2010-01-01"},
				"closing date 2013-01-09 is before the file was opened, on 2013-01-10": {"date", "2013-01-10"},
				"closing date 2013-01-09 is before the file was opened, on 2014-01-01": {"year", "2014"},
			} {
				r := o.fileRequest(given...)
				_, err := o.Revise(t.Context(), first, r)
				wantRefused(r, err, want)
			}
			for _, closed := range []string{"2012-03-05", "2012-03", "미상"} {
				_, err := o.Revise(t.Context(), first, o.fileRequest("closed", closed))
				testenv.Check(t, err)
			}
			for _, given := range [][]string{{"date", "2012-03-05", "closed", "2011"}, {"date", "2012-03-05", "DateTimeClosed", "2011-01-01"}} {
				r := o.fileRequest(given...)
				_, err := o.Pack(t.Context(), format, r)
				wantRefused(r, err, "is before the file was opened")
			}
		})
	}
}

func TestASendersWrongClosingDateStopsNoOtherRevision(t *testing.T) {
	o := newOffice(t)
	wrong := fixture.NEO3{File: true, EditMetadata: fixture.Replace("<DateTimeClosed>2015", "<DateTimeClosed>2014")}
	r := o.fileRequest("disclosure", "비공개(5호)")
	_, err := o.Revise(t.Context(), o.open(o.file("file.neo3", wrong.Members().Zip())), r)
	testenv.Check(t, err)
	o.wantDates(r.Out, "2015-06-01", "2014-06-01")
}

func TestWhatCannotConformIsRefused(t *testing.T) {
	o := newOffice(t)
	working := o.request("title", "a")
	working.Documents[0].Working = working.Documents[0].Path
	for want, c := range map[string]struct {
		format  record.Format
		request pack.Request
	}{
		"only an AIP can have working copies": {record.NEO3, working},
		"before the file was opened":          {record.NEO2, o.fileRequest("date", "2012-03-05", "closed", "2012-02")},
		"has not yet come":                    {record.NEO2, o.fileRequest("closed", "2999-01-01")},
		"no place for it":                     {record.NEO2, o.request("title", "a", "closed", "2012")},
		"centre's OID":                        {record.AIP, o.request("title", "a", "ClassificationSchemeType", "1", "ClassificationSchemeID", "KSIC")},
	} {
		_, err := o.Pack(t.Context(), c.format, c.request)
		if !draft.IsFault(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
