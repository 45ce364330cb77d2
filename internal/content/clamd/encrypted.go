package clamd

import (
	"context"
	"io"
	"runtime"

	"archivefs/internal/content"
	"archivefs/internal/content/examine"
)

// examiners are those that are not in use. Each starts its process when it is first needed.
type examiners chan *examine.Examiner

func newExaminers() examiners {
	idle := make(examiners, runtime.GOMAXPROCS(0))
	for range cap(idle) {
		idle <- &examine.Examiner{}
	}
	return idle
}

// isEncrypted reports whether a document is of a known format, and cannot be read without a password or a key.
func (idle examiners) isEncrypted(ctx context.Context, data io.ReaderAt, size int64) (bool, error) {
	examiner := <-idle
	defer func() { idle <- examiner }()
	result, err := examiner.Examine(ctx, "", data, size)
	return result.Identity.Encrypted || result.Text.State == content.Encrypted, err
}

func (idle examiners) close() {
	for range cap(idle) {
		examiner := <-idle
		examiner.Close()
		idle <- examiner
	}
}
