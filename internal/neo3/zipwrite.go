package neo3

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"time"

	"archivefs/internal/format"
	"archivefs/internal/record"
)

// ZIP is a format.Sink that stores its members, so that any byte of a document can be read in place. Each header
// has its member's size and checksum, which readers that stream need, and is ZIP64 where a size calls for it.
type ZIP struct {
	file     format.File
	zip      *zip.Writer
	modified time.Time
	written  int64
}

// NewZIP begins a ZIP with its mimetype.
func NewZIP(file format.File, modified time.Time) (*ZIP, error) {
	z := &ZIP{file: file, modified: modified.In(record.KST)}
	z.zip = zip.NewWriter(counter{file, &z.written})
	return z, z.Add("mimetype", int64(len(MIMEType)), func(w io.Writer) error {
		_, err := io.WriteString(w, MIMEType)
		return err
	})
}

// Add implements format.Sink.
func (z *ZIP) Add(name string, size int64, write func(io.Writer) error) error {
	const (
		utf8Names, zip64Extra      = 0x800, 1
		plainVersion, zip64Version = 20, 45
		checksumOffset             = 14
	)
	t := z.modified
	header := &zip.FileHeader{
		Name: name, Flags: utf8Names, CreatorVersion: zip64Version, ReaderVersion: plainVersion, CompressedSize64: uint64(size), UncompressedSize64: uint64(size),
		//nolint:staticcheck // CreateRaw does not look at Modified
		ModifiedDate: uint16((t.Year()-1980)<<9 | int(t.Month())<<5 | t.Day()), ModifiedTime: uint16(t.Hour()<<11 | t.Minute()<<5 | t.Second()/2),
	}
	if header.SetMode(0o644); size >= math.MaxUint32 {
		header.ReaderVersion = zip64Version
		header.Extra, _ = binary.Append(nil, binary.LittleEndian, struct {
			ID, Length uint16
			Sizes      [2]int64
		}{zip64Extra, 16, [2]int64{size, size}})
	}
	if err := z.zip.Flush(); err != nil {
		return err
	}
	start, sum := z.written, crc32.NewIEEE()
	w, err := z.zip.CreateRaw(header)
	if err == nil {
		err = write(io.MultiWriter(w, sum))
	}
	if err == nil {
		err = z.zip.Flush()
	}
	if err != nil {
		return err
	}
	// archive/zip writes the directory from this header at Close, with a ZIP64 field of its own.
	header.CRC32, header.Extra = sum.Sum32(), nil
	_, err = z.file.WriteAt(binary.LittleEndian.AppendUint32(nil, header.CRC32), start+checksumOffset)
	return err
}

// Close writes the directory.
func (z *ZIP) Close() error { return z.zip.Close() }

type counter struct {
	w     io.Writer
	count *int64
}

func (c counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	*c.count += int64(n)
	return n, err
}
