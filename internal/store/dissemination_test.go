package store_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/record"
	"archivefs/internal/store"
	"archivefs/internal/test/testenv"
)

func TestAFileListStaysSmallAndAnswersForEveryFile(t *testing.T) {
	var files []store.DisseminatedFile
	var manifest strings.Builder
	for i := range 5000 {
		f := store.DisseminatedFile{Path: fmt.Sprintf("originals/%04d %s.hwp", i, strings.Repeat("가", 70)), Size: 2, SHA256: record.Sum(fmt.Append(nil, i))}
		files = append(files, f)
		manifest.WriteString(f.SHA256 + "  " + f.Path + "\n")
	}
	first := files[0]
	slices.Reverse(files)
	list := store.NewFileList(files)
	encoded, err := json.Marshal(list)
	testenv.Check(t, err)
	if len(encoded) > 9<<10 {
		t.Fatalf("it has %d bytes", len(encoded))
	}
	if list.Count != 5000 || list.Bytes != 10000 || list.Files[0] != first || list.Manifest != record.Sum([]byte(manifest.String())) {
		t.Errorf("%+v", list)
	}
}
