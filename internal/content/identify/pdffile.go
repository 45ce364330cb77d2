package identify

import (
	"bytes"
	"compress/zlib"
	"io"
)

// The limits on following a PDF's cross-references.
const (
	maxPDFSections = 256
	maxPDFRuns     = 1 << 16
	maxPDFInflated = 16 << 20
)

// pdfFile finds a PDF's objects through its cross-references: ISO 32000-1, 7.5.
type pdfFile struct {
	*source
	// base is where the header is, from which offsets count.
	base    int64
	trailer pdfValue
	// runs are in the order in which they count, newest first.
	runs     []xrefRun
	inflated int64
}

// xrefRun has the entries of consecutive objects. Those of a table lie at an offset, and those of a stream are in rows.
type xrefRun struct {
	first, count int64
	offset       int64
	rows         []byte
	widths       [3]int64
}

// xrefEntry says that an object is free, lies at an offset, or lies in the object stream with a number.
type xrefEntry struct{ kind, place int64 }

const (
	freeObject = iota
	plainObject
	packedObject
)

func openPDF(s *source, base, newest int64) *pdfFile {
	f := &pdfFile{source: s, base: base}
	pending := []int64{newest}
	for i := 0; i < len(pending) && i < maxPDFSections; i++ {
		trailer := f.readSection(base + pending[i])
		if f.trailer.dict == nil && trailer.has("Root") {
			f.trailer = trailer
		}
		for _, key := range []string{"XRefStm", "Prev"} {
			if trailer.has(key) {
				pending = append(pending, trailer.dict[key].number)
			}
		}
	}
	return f
}

// readSection adds the runs of a table or a stream, and returns its trailer.
func (f *pdfFile) readSection(offset int64) pdfValue {
	const lineSize, entrySize = 64, 20
	data := f.bytes(offset, lineSize)
	p := pdfParser{data: data}
	if !p.take("xref") {
		stream := f.objectAt(offset)
		f.addStreamRuns(stream)
		return stream
	}
	offset += int64(len(data) - len(p.data))
	for {
		data = f.bytes(offset, lineSize)
		p = pdfParser{data: data}
		if p.take("trailer") {
			p.data = f.bytes(offset+int64(len(data)-len(p.data)), window)
			return p.value()
		}
		first, count := p.value(), p.value()
		p.skipSpace()
		if len(p.data) == 0 || first.text != "" || count.number < 0 || count.number > f.size/entrySize {
			return pdfValue{}
		}
		offset += int64(len(data) - len(p.data))
		f.runs = append(f.runs, xrefRun{first: first.number, count: count.number, offset: offset})
		offset += count.number * entrySize
	}
}

func (f *pdfFile) addStreamRuns(stream pdfValue) {
	var widths [3]int64
	for i := range widths {
		widths[i] = min(8, max(0, stream.dict["W"].item(i).number))
	}
	rowSize := widths[0] + widths[1] + widths[2]
	if rowSize == 0 {
		return
	}
	rows := f.stream(stream)
	const firstPNGPredictor = 10
	if stream.dict["DecodeParms"].dict["Predictor"].number >= firstPNGPredictor {
		rows = undoPrediction(rows, int(rowSize))
	}
	index := stream.dict["Index"].array
	if index == nil {
		index = []pdfValue{{}, stream.dict["Size"]}
	}
	for ; len(index) >= 2 && len(f.runs) < maxPDFRuns; index = index[2:] {
		count := min(max(0, index[1].number), int64(len(rows))/rowSize)
		f.runs = append(f.runs, xrefRun{first: index[0].number, count: count, rows: rows[:count*rowSize], widths: widths})
		rows = rows[count*rowSize:]
	}
}

// undoPrediction knows the PNG filters None and Up, which are those that writers use for cross-references.
func undoPrediction(data []byte, rowSize int) (rows []byte) {
	const up = 2
	for ; len(data) > rowSize; data = data[1+rowSize:] {
		start := len(rows)
		rows = append(rows, data[1:1+rowSize]...)
		if data[0] != up || start == 0 {
			continue
		}
		for i := start; i < len(rows); i++ {
			rows[i] += rows[i-rowSize]
		}
	}
	return rows
}

func (f *pdfFile) lookUp(number int64) xrefEntry {
	for _, run := range f.runs {
		i := number - run.first
		if i < 0 || i >= run.count {
			continue
		}
		entry := f.entryOf(run, i)
		// A file with both a table and a stream marks the stream's objects as free in the table.
		if entry.kind != freeObject {
			return entry
		}
	}
	return xrefEntry{}
}

func (f *pdfFile) entryOf(run xrefRun, i int64) xrefEntry {
	const entrySize, kindAt = 20, 17
	if run.rows == nil {
		p := pdfParser{data: f.bytes(run.offset+i*entrySize, entrySize)}
		if !hasAt(p.data, kindAt, "n") {
			return xrefEntry{}
		}
		return xrefEntry{plainObject, p.value().number}
	}
	row := run.rows[i*(run.widths[0]+run.widths[1]+run.widths[2]):]
	entry := xrefEntry{kind: plainObject, place: bigEndian(row[run.widths[0]:][:run.widths[1]])}
	if run.widths[0] > 0 {
		entry.kind = bigEndian(row[:run.widths[0]])
	}
	return entry
}

func bigEndian(data []byte) (n int64) {
	for _, b := range data {
		n = n<<8 | int64(b)
	}
	return n
}

// get returns a dictionary's value, following a reference.
func (f *pdfFile) get(dictionary pdfValue, key string) pdfValue {
	v := dictionary.dict[key]
	if !v.isReference {
		return v
	}
	entry := f.lookUp(v.number)
	if entry.kind == packedObject {
		return f.unpack(f.plain(entry.place), v.number)
	}
	return f.plain(v.number)
}

// plain returns an object that is not in an object stream.
func (f *pdfFile) plain(number int64) pdfValue {
	entry := f.lookUp(number)
	if entry.kind != plainObject {
		return pdfValue{}
	}
	return f.objectAt(f.base + entry.place)
}

func (f *pdfFile) objectAt(offset int64) pdfValue {
	data := f.bytes(offset, window)
	p := pdfParser{data: data}
	p.value() // its number
	p.value() // its generation
	if !p.take("obj") {
		return pdfValue{}
	}
	v := p.value()
	if p.take("stream") {
		p.data = bytes.TrimPrefix(p.data, []byte("\r"))
		p.data = bytes.TrimPrefix(p.data, []byte("\n"))
		v.streamAt = offset + int64(len(data)-len(p.data))
	}
	return v
}

func (f *pdfFile) unpack(objectStream pdfValue, number int64) pdfValue {
	data := f.stream(objectStream)
	first := objectStream.dict["First"].number
	if first < 0 || first > int64(len(data)) {
		return pdfValue{}
	}
	objects := data[first:]
	for index := (pdfParser{data: data[:min(first, window)]}); len(index.data) > 0; {
		listed, offset := index.value().number, index.value().number
		if listed == number && offset >= 0 && offset < int64(len(objects)) {
			p := pdfParser{data: objects[offset:min(offset+window, int64(len(objects)))]}
			return p.value()
		}
	}
	return pdfValue{}
}

// stream returns as much of a stream's data as can be had within the limits.
func (f *pdfFile) stream(v pdfValue) []byte {
	if v.streamAt == 0 {
		return nil
	}
	filter := v.dict["Filter"]
	if filter.text == "" && filter.array == nil {
		length := v.dict["Length"]
		if length.isReference {
			length = f.plain(length.number)
		}
		return f.bytes(v.streamAt, min(length.number, ReadLimit/4))
	}
	inflater, err := zlib.NewReader(io.NewSectionReader(f.source, v.streamAt, f.size-v.streamAt))
	if err != nil {
		return nil
	}
	data, _ := io.ReadAll(io.LimitReader(inflater, maxPDFInflated-f.inflated))
	f.inflated += int64(len(data))
	return data
}
