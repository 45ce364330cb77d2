package ead

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/disk"
	"archivefs/internal/export/ead/catalogue"
	"archivefs/internal/record"
	"archivefs/internal/test/testenv"
)

// holdings are made-up units: each agency has that many files, in series of 300, and each file that many records.
type holdings struct {
	agencies, files, records int
	// edit, if set, may change each unit.
	edit func(*unit)
}

const holdingsID = "0b9d6f1c-5a0e-4c57-9c1e-3f6a2d7b8e41"

var holdingsTopics = []string{"청사 보수 공사 계획", "예산 편성 지침 알림", "하천 정비 사업 주민 설명회 결과 보고", "도로 점용 허가", "민원 처리 현황", "정기 감사 결과에 따른 조치 요구", "위원회 회의록"}

func (h holdings) unit(level, id, title string, records int) unit {
	u := unit{level: level, profile: componentProfile, facts: facts{
		ID: {id}, Title: {title}, Date: {"2015-01-05 ~ 2015-12-28"}, Creator: {"견본시"}, Section: {"총무과"}, Language: {"한국어"},
		Access: {"공개"}, Retention: {"30년"}, Extent: {fmt.Sprintf("%d건", records), fmt.Sprintf("전자파일 %d개", 2*records), fmt.Sprintf("%d바이트", 345678*records)},
	}}
	if level == "collection" {
		u.profile = topProfile
		u.facts[Scope] = []string{"견본시와 그 소속 기관이 2015년에 생산하여 이관한 기록물이다."}
	}
	if level == "item" {
		u.facts[Date] = []string{"2015-06-01"}
		u.facts[Keyword] = []string{"시설", "계약"}
		for _, name := range []string{"summary.html", "originals/기안문.hwp", "originals/붙임 1.xlsx"} {
			u.links = append(u.links, link{Title: path.Base(name), Href: (&url.URL{Path: "packages/" + id + "/" + name}).EscapedPath()})
		}
	}
	if h.edit != nil {
		h.edit(&u)
	}
	return u
}

func (h holdings) feed(s sink) {
	s.begin(unit{level: "header", profile: headerProfile, facts: facts{ID: {holdingsID}, Title: {"기록물 목록"}, Publisher: {"견본 기록원"}}})
	s.open(h.unit("collection", holdingsID, "", h.agencies*h.files*h.records), 0)
	for agency := range h.agencies {
		s.open(h.unit("recordgrp", fmt.Sprint(9990001+agency), fmt.Sprintf("견본시 제%d사업소", agency+1), h.files*h.records), 1)
		for first := 0; first < h.files; first += 300 {
			last := min(first+300, h.files)
			s.open(h.unit("series", fmt.Sprint("S", first/300+1), "", (last-first)*h.records), 2)
			for file := first; file < last; file++ {
				h.feedFile(s, agency*h.files+file)
			}
			s.close(2)
		}
		s.close(1)
	}
	s.close(0)
}

func (h holdings) feedFile(s sink, file int) {
	s.open(h.unit("file", fmt.Sprint("F-", file+1), fmt.Sprintf("일반 서무 %d권", file+1), h.records), 3)
	for n := file * h.records; n < (file+1)*h.records; n++ {
		title := fmt.Sprintf("%s (제%d호)", holdingsTopics[n%len(holdingsTopics)], n+1)
		s.open(h.unit("item", fmt.Sprintf("9990001_S1_F-%d_R-%d", file+1, n+1), title, 1), 4)
		s.close(4)
	}
	s.close(3)
}

// page returns the single page as standard output has it.
func (h holdings) page(t testing.TB) []byte {
	t.Helper()
	var out bytes.Buffer
	escaped := record.NewMarkupEscaper(&out)
	s := newHTMLSink(escaped, Options{})
	h.feed(s)
	testenv.Check(t, errors.Join(s.pages.Err(), escaped.Close()))
	return out.Bytes()
}

// memoryFiles is a folder in memory.
type memoryFiles map[string]string

func (m memoryFiles) Add(name string, _ int64, write func(io.Writer) error) error {
	if m[name] != "" {
		return os.ErrExist
	}
	var text strings.Builder
	err := write(&text)
	m[name] = text.String()
	return err
}

func (h holdings) addTo(files catalogue.Files) error {
	folder := catalogue.NewFolder(files)
	h.feed(newHTMLSink(io.Discard, Options{folder: folder}))
	return folder.Err()
}

// folder writes a folder, and returns its index.
func (h holdings) folder(t testing.TB) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "목록 #1")
	dir, err := disk.NewOutputDir(name)
	testenv.Check(t, err)
	defer dir.Discard()
	testenv.Check(t, h.addTo(dir))
	testenv.Check(t, dir.Commit())
	return filepath.Join(name, "index.html")
}

var hrefPattern = regexp.MustCompile(`(?:href|src)="([^"]*)"`)

// clicksTo follows every link from the index, and returns how many lead to each page and to each path in the mount.
func (m memoryFiles) clicksTo(t *testing.T) map[string]int {
	t.Helper()
	clicks := map[string]int{"index.html": 0}
	for queue := []string{"index.html"}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, match := range hrefPattern.FindAllStringSubmatch(m[from], -1) {
			target, anchor, _ := strings.Cut(html.UnescapeString(match[1]), "#")
			target = path.Join(path.Dir(from), target)
			if m[target] == "" && !strings.HasPrefix(target, "../packages/") {
				t.Fatalf("%s links to %s, which is not there", from, target)
			}
			if anchor != "" && !strings.Contains(m[target], `id="`+anchor+`"`) {
				t.Fatalf("%s links to %s, which has no %s", from, target, anchor)
			}
			_, seen := clicks[target]
			if !seen {
				clicks[target] = clicks[from] + 1
				queue = append(queue, target)
			}
		}
	}
	return clicks
}

func TestFolderHasEveryRecordWithinTwoClicksOnBoundedPages(t *testing.T) {
	wordy := func(u *unit) { u.facts[Scope] = []string{u.facts[ID][0] + strings.Repeat("가", 3000)} }
	// The second series begins a page, and its first file has written a page by then.
	fillPages := func(u *unit) {
		if u.facts[ID][0] == "F-300" || strings.Contains(u.facts[ID][0], "F-301_") {
			u.facts[Scope] = []string{strings.Repeat("가", 100000)}
		}
	}
	for name, h := range map[string]holdings{
		"late series":  {agencies: 1, files: 301, records: 3, edit: fillPages},
		"empty":        {},
		"full page":    {agencies: 1, files: 1, records: 500},
		"many records": {agencies: 2, files: 1, records: 1501},
		"many files":   {agencies: 1, files: 1501, records: 1}, // the last series begins a page
		"long text":    {agencies: 1, files: 2, records: 200, edit: wordy},
		"equal ids":    {agencies: 2, files: 2, records: 1, edit: func(u *unit) { u.facts[ID] = nil }},
	} {
		t.Run(name, func(t *testing.T) {
			files := memoryFiles{}
			testenv.Check(t, h.addTo(files))
			clicks := files.clicksTo(t)
			rows := 0
			for name, text := range files {
				if len(text) > 1<<20 || strings.Count(text, "<tr id") > 500 {
					t.Errorf("%s has %d bytes and %d records", name, len(text), strings.Count(text, "<tr id"))
				}
				depth, linked := clicks[name]
				if strings.HasSuffix(name, ".html") && (!linked || depth > 2) {
					t.Errorf("%s is %d clicks deep; linked: %t", name, depth, linked)
				}
				rows += strings.Count(text, "<tr id")
			}
			if rows != h.agencies*h.files*h.records {
				t.Errorf("%d records are listed", rows)
			}
		})
	}
}

// agencyAsTop drops the collection, as a finding aid of one agency does.
type agencyAsTop struct{ sink }

func (a agencyAsTop) open(u unit, depth int) {
	if depth > 0 {
		a.sink.open(u, depth-1)
	}
}

func (a agencyAsTop) close(depth int) {
	if depth > 0 {
		a.sink.close(depth - 1)
	}
}

func TestIndexOfOneAgencyIsPaged(t *testing.T) {
	files := memoryFiles{}
	holdings{agencies: 1, files: 1001, records: 1}.feed(agencyAsTop{newHTMLSink(io.Discard, Options{folder: catalogue.NewFolder(files)})})
	clicks := files.clicksTo(t)
	last := clicks["../packages/9990001_S1_F-1001_R-1001/summary.html"]
	if clicks["pages/top-3.html"] != 1 || last != 3 {
		t.Errorf("the last page is %d clicks deep, and the last record's own page in the mount %d", clicks["pages/top-3.html"], last)
	}
}

func TestPagesShowOnlyWhatDiffers(t *testing.T) {
	h := holdings{agencies: 1, files: 1, records: 3, edit: func(u *unit) {
		switch u.facts[ID][0] {
		case "9990001_S1_F-1_R-1":
			u.facts[Access] = []string{"부분공개"}
			u.profile = append(slices.Clone(u.profile), element{path: "odd/p", fact: "odd", label: "새 요소"})
			u.facts["odd"] = []string{"새 값"}
		case "9990001_S1_F-1_R-2":
			u.facts[Retention] = nil
		case "9990001_S1_F-1_R-3": // on paper
			u.links = nil
			u.facts[Extent] = []string{"1건", "전자파일 0개", "0바이트", "12쪽"}
		case "F-1":
			u.facts[Title] = []string{holdingsID}
		}
	}}
	files := memoryFiles{}
	testenv.Check(t, h.addTo(files))
	folder := ""
	for _, text := range files {
		folder += text
	}
	for _, text := range []string{string(h.page(t)), folder} {
		for want, count := range map[string]int{
			"<h1>견본 기록원 기록물 목록</h1>": 1, ">" + holdingsID + "<": 1, "<dd>견본시<": 1, "<dd>총무과<": 1, "<dd>한국어<": 1, "<dd>공개<": 1, "<dd>30년<": 1,
			"<dd>부분공개<": 1, "<dt>기재 없음</dt> <dd>보존기간<": 1, "<dt>새 요소</dt> <dd>새 값<": 1,
			">338 KiB<": 2, "바이트": 0, "0개": 0, ">12쪽<": 1, "R-3/": 0,
		} {
			if got := strings.Count(text, want); got != count {
				t.Errorf("%s is there %d times, want %d", want, got, count)
			}
		}
	}
}

func TestPageNamesOutlastANewEdition(t *testing.T) {
	before, after := memoryFiles{}, memoryFiles{}
	testenv.Check(t, holdings{agencies: 2, files: 1, records: 1}.addTo(before))
	testenv.Check(t, holdings{agencies: 2, files: 3, records: 1}.addTo(after))
	found := false
	for name, text := range before {
		if strings.Contains(text, "<h1>견본시 제2사업소<") {
			found = strings.Contains(after[name], "<h1>견본시 제2사업소<")
		}
	}
	if !found {
		t.Error("the second agency's page has another name")
	}
}

// failsOnce is a folder that refuses its first file.
type failsOnce struct{ calls int }

func (f *failsOnce) Add(string, int64, func(io.Writer) error) error {
	f.calls++
	if f.calls == 1 {
		return io.ErrShortWrite
	}
	return nil
}

func TestFolderKeepsItsFirstError(t *testing.T) {
	err := holdings{agencies: 1, files: 3, records: 1}.addTo(&failsOnce{})
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}
