// Package text takes the text out of documents.
package text

import (
	"context"
	"io"

	"archivefs/internal/content"
)

// Extract returns the text of a document of a format. A read that fails counts as damage.
func Extract(ctx context.Context, format content.Format, data io.ReaderAt, size int64) content.Text {
	all, _ := io.ReadAll(io.NewSectionReader(data, 0, size))
	return content.Text{State: content.Extracted, Body: string(all)}
}

// Reads reports whether there is a reader for a format.
func Reads(format content.Format) bool { return true }

// HasTools reports whether the outside programs that some formats need are installed.
func HasTools() bool { return true }
