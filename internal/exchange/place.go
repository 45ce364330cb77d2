package exchange

import (
	"archivefs/internal/exchange/table"
	"archivefs/internal/record"
)

// keys has the numbers of the files and the records that a survey has met.
type keys struct {
	files, records map[key]int32
	// spellings has the files that a record's reference may name, by its squeezed form.
	spellings map[key][]keyedFile
}

type keyedFile struct {
	key    table.Key
	number int32
}

// fileNamed returns the number of the file that a record's row names, or 0.
func (k *keys) fileNamed(ref string) (number int32) {
	for _, file := range k.spellings[keyOf(record.Squeeze(ref))] {
		if file.key.String() == ref {
			return file.number
		}
		if number == 0 && file.key.IsSpelled(ref) {
			number = file.number
		}
	}
	return number
}

// place notes a row, and returns the file that it belongs to.
func (s *survey) place(row *table.Row, k *keys) (file int32, fault *table.Fault) {
	switch row.Table.Role {
	case table.Files:
		return s.placeFile(row, k)
	case table.Records:
		return s.placeRecord(row, k)
	case table.OfFile:
		file = k.files[keyOf(row.FileKey().Exact())]
		if file == 0 {
			return 0, new(noFile.At(row.Line, table.FileSerial, row.FileKey()))
		}
		s.fileDetails[file] = append(s.fileDetails[file], placed{row.Table, entry{offset: row.Offset, line: int32(row.Line)}})
	case table.OfRecord:
		parent := k.records[keyOf(row.RecordKey().Exact())]
		if parent == 0 {
			return 0, new(noRecord.At(row.Line, table.RecordNumber, row.RecordKey()))
		}
		file = s.records[parent-1].parent
		s.details = below(s.records, parent, s.details, row)
	}
	return file, nil
}

func (s *survey) placeFile(row *table.Row, k *keys) (int32, *table.Fault) {
	s.files = below(nil, 0, s.files, row)
	file, own := int32(len(s.files)), row.FileKey()
	other := k.files[keyOf(own.Exact())]
	if other > 0 {
		s.returned[other] = repeated.At(0, "", row.Line).Korean
		return file, new(repeated.At(row.Line, table.FileSerial, s.files[other-1].line))
	}
	k.files[keyOf(own.Exact())] = file
	loose := keyOf(own.Loose())
	k.spellings[loose] = append(k.spellings[loose], keyedFile{own, file})
	return file, nil
}

func (s *survey) placeRecord(row *table.Row, k *keys) (int32, *table.Fault) {
	file := k.fileNamed(row.Get(table.FileRef))
	s.records = below(s.files, file, s.records, row)
	own := keyOf(row.RecordKey().Exact())
	other := k.records[own]
	if other > 0 {
		return file, new(repeated.At(row.Line, table.RecordNumber, s.records[other-1].line))
	}
	k.records[own] = int32(len(s.records))
	if file == 0 {
		return 0, new(noFile.At(row.Line, table.FileRef, row.Get(table.FileRef)))
	}
	return file, nil
}
