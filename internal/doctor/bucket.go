package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/store/s3"
)

// bucketRetention warns of a default retention, which also locks the files that are rewritten all the time.
func bucketRetention(fsys disk.FS) []Check {
	const name = "retention"
	bucket, ok := fsys.(*s3.FS)
	if !ok {
		return nil
	}
	rule, err := bucket.DefaultRetention()
	switch {
	case errors.Is(err, fs.ErrPermission):
		return []Check{passed(name, "these keys may not ask whether the bucket has a default retention")}
	case err != nil:
		return []Check{{name, Warning, "the bucket's default retention is not known: " + err.Error(), advice.FixDefaultRetention}}
	case rule != nil:
		message := fmt.Sprintf("the bucket's default retention (%s, %d days) locks every version of staging/lock and of the log, so they pile up",
			strings.ToLower(rule.Mode), rule.Days)
		return []Check{{name, Warning, message, advice.FixDefaultRetention}}
	}
	return []Check{passed(name, "the bucket has no default retention")}
}
