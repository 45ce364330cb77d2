package clamd

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"hash/crc32"
	"strings"

	"archivefs/internal/record"
)

// probe returns a caveat if clamd answers OK for what it has not scanned, as it does by default.
// No command gives its settings, so it is sent two harmless ZIP files that it cannot scan.
func (c *Client) probe(ctx context.Context) (caveat string, err error) {
	probes := []struct {
		setting string
		build   func() ([]byte, error)
	}{{"AlertExceedsMax", nestedZIP}, {"AlertEncrypted", encryptedZIP}}
	var lacking []string
	for _, probe := range probes {
		data, err := probe.build()
		if err != nil {
			return "", err
		}
		result, err := c.stream(ctx, bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return "", err
		}
		if result.State == record.Clean {
			lacking = append(lacking, probe.setting)
		}
	}
	if lacking == nil {
		return "", nil
	}
	return "without " + strings.Join(lacking, " and ") + ", clamd does not say what it passes over", nil
}

const probeText = "archivefs asks whether clamd reports what it cannot scan.\n"

// nestedZIP returns an archive that is deeper than the 100 levels that MaxRecursion can allow.
func nestedZIP() (data []byte, err error) {
	const depth = 102
	data = []byte(probeText)
	for range depth {
		if data, err = zipOf(data, 0); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// encryptedZIP returns an archive whose member is marked as encrypted.
func encryptedZIP() ([]byte, error) {
	const encrypted = 1 // APPNOTE 4.4.4, bit 0
	return zipOf([]byte(probeText), encrypted)
}

func zipOf(member []byte, flags uint16) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	size := uint64(len(member))
	w, err := archive.CreateRaw(&zip.FileHeader{
		Name: "probe", Flags: flags, CRC32: crc32.ChecksumIEEE(member), CompressedSize64: size, UncompressedSize64: size,
	})
	if err != nil {
		return nil, err
	}
	_, err = w.Write(member)
	err = errors.Join(err, archive.Close())
	return out.Bytes(), err
}
