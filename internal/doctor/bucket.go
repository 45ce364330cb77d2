package doctor

import (
	"errors"
	"io/fs"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/store/s3"
)

// bucketRetention warns of a default retention, which also locks the files that are rewritten all the time.
func bucketRetention(fsys disk.FS) []Check {
	bucket, ok := fsys.(*s3.FS)
	if !ok {
		return nil
	}
	rule, err := bucket.DefaultRetention()
	switch {
	case errors.Is(err, fs.ErrPermission):
		return []Check{passed(retentionCheck, lang.Phrasef("these keys may not ask whether the bucket has a default retention"))}
	case err != nil:
		return []Check{{retentionCheck, Warning, lang.Phrasef("the bucket's default retention is not known: %v", err), advice.FixDefaultRetention}}
	case rule != nil:
		message := lang.Phrasef("the bucket's default retention (%s, %d days) locks every version of staging/lock and of the log, so they pile up",
			strings.ToLower(rule.Mode), rule.Days)
		return []Check{{retentionCheck, Warning, message, advice.FixDefaultRetention}}
	}
	return []Check{passed(retentionCheck, lang.Phrasef("the bucket has no default retention"))}
}
