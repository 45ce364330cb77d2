package all_test

import (
	"testing"

	"archivefs/internal/aip"
	"archivefs/internal/format"
	"archivefs/internal/format/draft"
	"archivefs/internal/neo"
	"archivefs/internal/neo3"
	"archivefs/internal/test/formattest"
)

const contradiction = `warning content-rule: "2쪽" is named as restricted`

func TestADisclosedRecordWithARestrictedPartIsWarnedOf(t *testing.T) {
	for writer, part := range map[format.Writer]string{
		neo.Format{}: draft.RestrictedPartName, neo3.Format{}: draft.RestrictedPartName, aip.Format{}: "Extensions/LimitedContents",
	} {
		read := formattest.Reader(writer.Read).Read
		read(formattest.Write(t, writer, "disclosure=공개", part+"=2쪽")).Want(t, contradiction)
		read(formattest.Write(t, writer, "disclosure=공개", part+"=없음")).Want(t)
		read(formattest.Write(t, writer, "disclosure=부분공개", part+"=2쪽")).Want(t)
	}
}

func TestACorrectedContradictionIsNotWarnedOf(t *testing.T) {
	source := readNEO2(formattest.Write(t, neo.Format{}, "disclosure=공개", draft.RestrictedPartName+"=2쪽"))
	readNEO2(source.Follow(t, neo.Format{}.Revise)).Want(t, contradiction)
	readNEO3(source.Follow(t, neo3.Format{}.Convert)).Want(t, contradiction)
	readNEO2(source.Follow(t, neo.Format{}.Revise, "disclosure=부분공개")).Want(t)
	readNEO3(source.Follow(t, neo3.Format{}.Convert, "disclosure=부분공개")).Want(t)
}
