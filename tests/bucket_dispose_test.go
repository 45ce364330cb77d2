package tests

import (
	"strings"
	"testing"
	"time"

	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"

	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

// objectVersions counts the versions and delete markers of the store's objects.
func (p place) objectVersions() int {
	p.t.Helper()
	page, err := p.engine.client.ListObjectVersions(p.t.Context(), &awss3.ListObjectVersionsInput{Bucket: &p.bucket, Prefix: new(prefix + "/objects/")})
	testenv.Check(p.t, err)
	count := len(page.DeleteMarkers)
	for _, v := range page.Versions {
		if strings.Count(*v.Key, "/") > 5 {
			count++
		}
	}
	return count
}

func TestHeavyWithdrawalFromABucketWithVersions(t *testing.T) {
	p := newPlace(t, true)
	p = p.through(p.enforceConditions())
	s := backend{location: p.location}.newStore(t)
	free := s.ctl(0, "ingest", s.file("free", (&fixture.NEO2{ID: "free"}).Bytes()))[0].ID
	if p.objectVersions() == 0 {
		t.Fatal("no version is counted")
	}
	s.ctl(0, warranted("withdraw", free, "--yes")...)
	if left := p.objectVersions(); left != 0 {
		t.Errorf("%d versions are left", left)
	}

	locking := siteOf(t, p.location()+"&retain-days=2")
	locked := locking.ctl(0, "ingest", s.file("locked", (&fixture.NEO2{ID: "locked"}).Bytes()))[0].ID
	until := time.Now().UTC().AddDate(0, 0, 2).Format(time.DateOnly)
	s.wantText(3, until, warranted("withdraw", locked, "--yes")...)
	s.wantText(0, "its bytes are still here", "audit")
	if held := s.ctl(0, "ls"); held != nil {
		t.Errorf("it lists %+v", held)
	}
}
