package tests

import (
	"bytes"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	awss3 "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestBackendIgnoresFoldersWithNoFile(t *testing.T) {
	onEachBucket(t, func(t *testing.T, p place) {
		t.Helper()
		p.putVersion("New folder/", awss3.PutObjectInput{})
		s := p.newStore(t)
		s.ingest((&fixture.NEO2{}).Bytes())
		object := store.ObjectDir(s.ctl(0, "audit")[0].Object)
		for _, marker := range []string{"", "log/", "objects/", object + "/", object + "/v1/", object + "/v1/new/", "objects/00/", "mirrors/new/"} {
			p.putVersion(marker, awss3.PutObjectInput{})
		}
		f := p.open(time.Minute)
		unlock := locked(t, f)
		for _, name := range []string{object + "/v2/a", "objects/ff/ff/a", "log/old/a", "mirrors/00000000-0000-4000-8000-000000000000/a"} {
			write(t, f, name, []byte("a"))
			testenv.Check(t, f.RemoveAll(name))
		}
		unlock()
		e := archivetest.OpenInMemory(t, f)
		summary, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) {
			if v.Status != store.OK || len(v.Findings) > 0 {
				t.Errorf("a false alarm: %+v", v)
			}
		})
		if err != nil || summary.Counts[store.OK] != 1 {
			t.Errorf("%+v, %v", summary, err)
		}
	})
}

// rot flips a bit of a key in MinIO's own files. A small key's bytes are at the end of its metadata.
func (p place) rot(name string) {
	p.t.Helper()
	dir := filepath.Join(p.engine.dir(), "data", p.bucket, prefix, name)
	files, err := filepath.Glob(filepath.Join(dir, "*", "part.1"))
	testenv.Check(p.t, err)
	file := append(files, filepath.Join(dir, "xl.meta"))[0]
	data := testenv.ReadFile(p.t, file)
	data[len(data)-20] ^= 1
	testenv.WriteFile(p.t, file, data)
}

func TestHeavyWhatMinIOKnowsToBeRottenIsRepaired(t *testing.T) {
	for _, objectLock := range []bool{false, true} {
		p := minio.newPlace(t, objectLock)
		if objectLock {
			p.options = "&retain-days=1"
		}
		s, replica := p.newStore(t), t.TempDir()
		data := (&fixture.NEO2{Documents: []fixture.Document{{Name: "a.hwp", Data: fixture.Random(1, 1<<20)}}}).Bytes()
		s.ingest(data)
		s.ctl(0, "replicate", replica)
		f := p.open(time.Minute)
		names := filesIn(t, f, "objects")
		large := names[slices.IndexFunc(names, func(name string) bool { return strings.Contains(name, "/package/") })]
		p.rot(large)
		p.rot(path.Join(path.Dir(path.Dir(large)), "admission.json"))

		e := archivetest.OpenInMemory(t, f)
		var said []string
		_, err := fixity.Audit(t.Context(), e.Archive, fixity.Options{}, func(v fixity.Verdict, _ store.Head) {
			for _, finding := range v.Findings {
				said = append(said, finding.Message)
			}
		})
		if err != nil || !strings.Contains(strings.Join(said, "\n"), "bad sector") {
			t.Errorf("the audit says %q, %v", said, err)
		}
		source, err := archive.OpenSource(disk.Dir(replica))
		testenv.Check(t, err)
		summary, err := fixity.Repair(t.Context(), e.Archive, fixity.RepairOptions{Sources: []archive.Source{source}}, func(fixity.Verdict) {})
		if err != nil || summary.Counts[fixity.Repaired] != 1 || !bytes.Equal(readAll(t, f, large), data) {
			t.Fatalf("%+v, %v", summary, err)
		}
		s.ctl(0, "audit")
		// MinIO withholds the block of 1 MiB that has the fault.
		want := slices.Clone(data)
		clear(want[1<<20:])
		kept := filesIn(t, f, "quarantine")
		if len(kept) != 2 || !bytes.Equal(readAll(t, f, kept[1]), want) {
			t.Errorf("quarantine has %q, without what could be read", kept)
		}
	}
}

func TestHeavyDoctorWarnsOfADefaultRetention(t *testing.T) {
	const none = "ok       retention    the bucket has no default retention"
	says := func(s *site, want string) {
		t.Helper()
		out, _ := s.command("archivectl", "doctor").Output() // its status depends on the machine too
		if !strings.Contains(string(out), want) {
			t.Errorf("%q is not in %s", want, out)
		}
	}
	says(ceph.newPlace(t, false).newStore(t), none)
	says(minio.newPlace(t, false).newStore(t), none)
	p := minio.newPlace(t, true)
	s := p.newStore(t)
	says(s, none)
	_, err := minio.client.PutObjectLockConfiguration(t.Context(), &awss3.PutObjectLockConfigurationInput{
		Bucket: &p.bucket,
		ObjectLockConfiguration: &types.ObjectLockConfiguration{
			ObjectLockEnabled: types.ObjectLockEnabledEnabled,
			Rule:              &types.ObjectLockRule{DefaultRetention: &types.DefaultRetention{Mode: types.ObjectLockRetentionModeGovernance, Years: new(int32(2))}},
		},
	})
	testenv.Check(t, err)
	says(s, "warning  retention    the bucket's default retention (governance, 730 days) locks every version of staging/lock")
}

func TestHeavyMinIOInAnotherRegion(t *testing.T) {
	location := minio.newPlace(t, false).location()
	s := siteOf(t, strings.Replace(location, "us-east-1", "eu-west-1", 1))
	s.wantText(3, `in the region "us-east-1", not "eu-west-1"`, "init")
}
