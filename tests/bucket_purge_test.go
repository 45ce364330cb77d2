package tests

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"archivefs/internal/disk"
	"archivefs/internal/test/testenv"
)

// putVersion writes an empty file past the store, with the lock that in asks for.
func (p place) putVersion(name string, in awss3.PutObjectInput) {
	p.t.Helper()
	in.Bucket = &p.bucket
	in.Key = new(prefix + "/" + name)
	in.ContentMD5 = new("1B2M2Y8AsgTpgAmY7PhCfg==")
	_, err := p.engine.client.PutObject(p.t.Context(), &in)
	testenv.Check(p.t, err)
}

// wantVersions leaves out the writers' lock.
func (p place) wantVersions(want ...string) {
	p.t.Helper()
	page, err := p.engine.client.ListObjectVersions(p.t.Context(), &awss3.ListObjectVersionsInput{Bucket: &p.bucket, Prefix: new(prefix + "/q/")})
	testenv.Check(p.t, err)
	var got []string
	for _, v := range page.Versions {
		got = append(got, strings.TrimPrefix(*v.Key, prefix+"/"))
	}
	if !slices.Equal(got, want) || len(page.DeleteMarkers) > 0 {
		p.t.Errorf("the bucket has %q and %d delete markers, want %q and none", got, len(page.DeleteMarkers), want)
	}
}

func TestHeavyPurgeLeavesNoVersion(t *testing.T) {
	for _, versioned := range []bool{false, true} {
		p := newPlace(t, versioned)
		for _, name := range []string{"q/1/a/본문 +%", "q/1/a/본문 +%", "q/2/a/x", "q/2/ab/x"} {
			p.putVersion(name, awss3.PutObjectInput{})
		}
		f := p.through(p.enforceConditions()).open(time.Minute)
		unlock := locked(t, f)
		testenv.Check(t, f.RemoveAll("q/2/a"))
		testenv.Check(t, f.Purge("q/*/a"))
		unlock()
		p.wantVersions("q/2/ab/x")
	}
}

func TestHeavyPurgeLeavesWhatIsLocked(t *testing.T) {
	p := newPlace(t, true)
	soon := time.Now().Add(time.Hour).Truncate(time.Second)
	later := soon.Add(time.Hour)
	p.putVersion("q/a/1", awss3.PutObjectInput{ObjectLockMode: types.ObjectLockModeGovernance, ObjectLockRetainUntilDate: &later})
	p.putVersion("q/a/1", awss3.PutObjectInput{})
	p.putVersion("q/a/2", awss3.PutObjectInput{ObjectLockMode: types.ObjectLockModeCompliance, ObjectLockRetainUntilDate: &soon})
	p.putVersion("q/a/3", awss3.PutObjectInput{})
	p.putVersion("q/b/1", awss3.PutObjectInput{ObjectLockLegalHoldStatus: types.ObjectLockLegalHoldStatusOn})
	f := p.through(p.enforceConditions()).open(time.Minute)
	defer locked(t, f)()
	for name, until := range map[string]time.Time{"q/a": later, "q/b": {}} {
		err := f.Purge(name)
		retained, ok := errors.AsType[*disk.RetainedError](err)
		if !ok || !retained.Until.Equal(until) {
			t.Errorf("%s: got %v, want it retained until %v", name, err, until)
		}
	}
	p.wantVersions("q/a/1", "q/a/2", "q/b/1")
}
