package all_test

import (
	"slices"
	"testing"

	"archivefs/internal/format"
	"archivefs/internal/format/all"
	"archivefs/internal/record"
	"archivefs/internal/test/formattest"
)

func TestEveryFormat(t *testing.T) {
	for _, f := range all.Formats() {
		t.Run(string(f.Info().Name), func(t *testing.T) {
			formattest.Suite{Format: f, Recognise: all.Recognise}.Run(t)
		})
	}
}

func TestNamesAreDistinct(t *testing.T) {
	names := []string{"format " + string(record.Unknown), "format " + string(record.Evidence)}
	for _, name := range all.Readable() {
		names = append(names, "format "+string(name))
	}
	for _, schema := range all.Schemas() {
		names = append(names, "schema "+schema.Name)
	}
	for _, writer := range all.Implementing[format.Writer]() {
		names = append(names, "extension "+writer.Extension())
	}
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			t.Errorf("the %s is taken twice", name)
		}
	}
}

func TestVariantIsReadButNotWritten(t *testing.T) {
	if !slices.Contains(all.Readable(), record.VERS) {
		t.Errorf("VERS is not among %v", all.Readable())
	}
	_, written := all.Find[format.Writer](record.VERS)
	if written {
		t.Error("VERS has a writer")
	}
}

func TestOwnLabelsComeFirst(t *testing.T) {
	for name, want := range map[record.Format][]string{
		record.NEO2:    {"neo2", "neo3"},
		record.VERS:    {"neo2", "neo3"},
		record.NEO3:    {"neo3", "neo2"},
		record.AIP:     {"aip", "neo2", "neo3"},
		record.Unknown: {"neo2", "neo3"},
	} {
		got := format.Names(all.Labellers(name))
		if !slices.Equal(got, want) {
			t.Errorf("%s takes its labels from %v, want %v", name, got, want)
		}
	}
}
