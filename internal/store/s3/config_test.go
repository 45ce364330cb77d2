package s3_test

import (
	"strings"
	"testing"
	"time"

	"archivefs/internal/store/s3"
	"archivefs/internal/test/testenv"
)

func getenv(name string) string {
	switch name {
	case "AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "COPY_ACCESS_KEY_ID", "COPY_SECRET_ACCESS_KEY":
		return strings.ToLower(name)
	}
	return ""
}

func TestParse(t *testing.T) {
	c, err := s3.Parse("s3://records/a/b/?endpoint=https://s3.invalid/&keys=COPY&retain-days=2&retain-mode=compliance", getenv)
	testenv.Check(t, err)
	if c.Bucket != "records" || c.Prefix != "a/b" || c.Endpoint != "https://s3.invalid" || c.Region != "us-east-1" {
		t.Errorf("the place is wrong in %+v", c)
	}
	if c.Credentials.AccessKeyID != "copy_access_key_id" || c.Credentials.SecretAccessKey != "copy_secret_access_key" {
		t.Errorf("the keys are %+v", c.Credentials)
	}
	if c.Retain != 48*time.Hour || c.RetainMode != "COMPLIANCE" {
		t.Errorf("the retention is %v, %s", c.Retain, c.RetainMode)
	}
}

func TestParseRefusesWithoutRepeatingASecret(t *testing.T) {
	const good = "s3://records?endpoint=https://s3.invalid"
	for _, c := range []struct{ location, want string }{
		{"s3://", "s3://BUCKET/PREFIX"},
		{"s3://id:hunter2@records", "s3://BUCKET/PREFIX"},
		{"s3://records/../other", "s3://BUCKET/PREFIX"},
		{"s3://records", "needs an endpoint"},
		{"s3://records?endpoint=ftp://s3.invalid", "needs an endpoint"},
		{"s3://records?endpoint=https://id:hunter2@s3.invalid", "needs an endpoint"},
		{good + "&secret=hunter2", `"secret" is not an option`},
		{good + "&keys=OTHER", "needs keys"},
		{good + "&retain-days=0", "from 1 to 36500"},
		{good + "&retain-days=36501", "from 1 to 36500"},
		{good + "&retain-mode=compliance", "from 1 to 36500"},
		{good + "&retain-days=1&retain-mode=forever", "governance or compliance"},
	} {
		_, err := s3.Parse(c.location, getenv)
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %q", c.location, err, c.want)
		}
	}
}
