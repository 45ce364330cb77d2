package doctor_test

import (
	"slices"
	"testing"
	"time"

	"archivefs/internal/doctor"
	"archivefs/internal/store"
	"archivefs/internal/test/archivetest"
	"archivefs/internal/test/fixture"
	"archivefs/internal/test/testenv"
)

func TestChecksDatedInTheFuture(t *testing.T) {
	e := archivetest.New(t)
	e.Admit((&fixture.NEO2{}).Bytes())
	key := e.Latest(archivetest.RecordID).Object
	for _, check := range []store.Event{{Object: key, Depth: store.Full}, {Object: key, Depth: store.Quick}, {}} {
		check.Type, check.Outcome, check.Time = store.TypeFixity, store.OK, e.Now().Add(time.Hour)
		_, err := e.Record(check)
		testenv.Check(t, err)
		want(t, e, "clock", doctor.Warning, "audit --due")

		check.Time = e.Now().Add(time.Minute) // another host's clock may be a little ahead
		_, err = e.Record(check)
		testenv.Check(t, err)
		if slices.ContainsFunc(doctor.Examine(e.Config), func(c doctor.Check) bool { return c.Name == "clock" }) {
			t.Errorf("the warning outlasts %+v", check)
		}
	}
}
