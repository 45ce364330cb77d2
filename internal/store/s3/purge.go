package s3

import (
	"slices"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// objectLock is what keeps a version from being deleted.
type objectLock struct {
	legalHold bool
	until     time.Time
}

func (l objectLock) inForce() bool { return l.legalHold || l.until.After(time.Now()) }

// Purge implements disk.FS. It deletes only by version id, so it never adds a delete marker.
func (f *FS) Purge(name string) error {
	pattern, err := disk.ParsePattern(name)
	if err != nil {
		return err
	}
	if isLocal(name) {
		return f.spool.Purge(name)
	}
	if err := f.holding(); err != nil {
		return err
	}
	versions, err := f.versionsUnder(pattern)
	if err != nil || len(versions) == 0 {
		return f.failure(name, err)
	}
	locks := map[version]objectLock{}
	for _, v := range deletionOrder(versions) {
		lock, err := f.deleteVersion(v)
		if err != nil {
			return err
		}
		if lock != nil {
			locks[v] = *lock
		}
	}
	// A destruction is vouched for, so the engine's word for each delete is not enough.
	left, err := f.versionsUnder(pattern)
	if err != nil {
		return f.failure(name, err)
	}
	return f.explainLeft(name, left, locks)
}

// explainLeft returns nil if nothing is left, and a RetainedError if all that is left is locked.
func (f *FS) explainLeft(name string, left []version, locks map[version]objectLock) error {
	if len(left) == 0 {
		return nil
	}
	retained := &disk.RetainedError{Name: f.Path(name)}
	legalHold := false
	for _, v := range left {
		lock, locked := locks[v]
		if !locked {
			return lang.Errorf("%s still has the version %s after it was purged", f.Path(f.nameOf(v)), v.id)
		}
		legalHold = legalHold || lock.legalHold
		if lock.until.After(retained.Until) {
			retained.Until = lock.until
		}
	}
	if legalHold {
		retained.Until = time.Time{}
	}
	return retained
}

// keyPrefix is what every key of the store begins with.
func (f *FS) keyPrefix() string { return strings.TrimPrefix(f.key(".")+"/", "/") }

func (f *FS) nameOf(v version) string { return strings.TrimPrefix(v.key, f.keyPrefix()) }

// versionsUnder does not expand a wildcard by ReadDir, which omits a folder whose keys all have delete markers.
func (f *FS) versionsUnder(pattern disk.Pattern) ([]version, error) {
	before, _, hasWildcard := pattern.Cut()
	prefix := f.keyPrefix() + before
	if hasWildcard && before != "" {
		prefix += "/"
	}
	versions, err := f.listVersions(prefix)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(versions, func(v version) bool {
		return !strings.HasPrefix(v.key, prefix) || !pattern.Covers(f.nameOf(v))
	}), nil
}

// deletionOrder puts the oldest first and markers last, so that a purge that is interrupted uncovers no earlier version.
func deletionOrder(listed []version) []version {
	var data, markers []version
	for _, v := range slices.Backward(listed) {
		if v.marker {
			markers = append(markers, v)
		} else {
			data = append(data, v)
		}
	}
	return append(data, markers...)
}

// deleteVersion returns the lock that kept the version, or nil if it has gone.
func (f *FS) deleteVersion(v version) (*objectLock, error) {
	if err := f.holding(); err != nil {
		return nil, err
	}
	ctx, done := request()
	defer done()
	_, refusal := f.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &f.config.Bucket, Key: &v.key, VersionId: &v.id})
	if refusal == nil || codeOf(refusal) == "NoSuchVersion" || codeOf(refusal) == "NoSuchKey" {
		return nil, nil
	}
	if v.marker || !mayMeanLocked(refusal) {
		return nil, f.failure(f.nameOf(v), refusal)
	}
	lock, err := f.lockOn(v)
	if err != nil {
		return nil, f.failure(f.nameOf(v), err)
	}
	if !lock.inForce() {
		return nil, f.failure(f.nameOf(v), refusal)
	}
	return &lock, nil
}

// mayMeanLocked holds for the codes with which engines refuse to delete a locked version: AccessDenied from
// S3 and Ceph, and InvalidRequest from MinIO. Both have other meanings too.
func mayMeanLocked(err error) bool {
	return codeOf(err) == "AccessDenied" || codeOf(err) == "InvalidRequest"
}

// lockOn returns as much of a version's lock as these keys may read.
func (f *FS) lockOn(v version) (objectLock, error) {
	ctx, done := request()
	defer done()
	var lock objectLock
	retention, err := f.client.GetObjectRetention(ctx, &s3.GetObjectRetentionInput{Bucket: &f.config.Bucket, Key: &v.key, VersionId: &v.id})
	if err != nil && !showsNoLock(err) {
		return lock, err
	}
	if err == nil && retention.Retention != nil {
		lock.until = aws.ToTime(retention.Retention.RetainUntilDate)
	}
	hold, err := f.client.GetObjectLegalHold(ctx, &s3.GetObjectLegalHoldInput{Bucket: &f.config.Bucket, Key: &v.key, VersionId: &v.id})
	if err != nil && !showsNoLock(err) {
		return lock, err
	}
	if err == nil && hold.LegalHold != nil {
		lock.legalHold = hold.LegalHold.Status == types.ObjectLockLegalHoldStatusOn
	}
	return lock, nil
}

// showsNoLock tells an outage from the answers for a version with no such lock, a bucket without Object Lock, and keys that may not ask.
func showsNoLock(err error) bool {
	switch codeOf(err) {
	case "NoSuchObjectLockConfiguration", "ObjectLockConfigurationNotFoundError", "InvalidRequest", "AccessDenied":
		return true
	}
	return false
}
