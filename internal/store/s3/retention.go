package s3

import (
	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

// DefaultRetention is the lock that a bucket puts on every version that is written without one of its own.
type DefaultRetention struct {
	Mode string
	// Days counts a year as 365.
	Days int
}

// DefaultRetention returns nil for a bucket that has none.
func (f *FS) DefaultRetention() (*DefaultRetention, error) {
	ctx, done := request()
	defer done()
	out, err := f.client.GetObjectLockConfiguration(ctx, &s3.GetObjectLockConfigurationInput{Bucket: &f.config.Bucket})
	if codeOf(err) == "ObjectLockConfigurationNotFoundError" || codeOf(err) == "NotImplemented" {
		return nil, nil
	}
	if err != nil {
		return nil, f.failure(".", err)
	}
	lock := out.ObjectLockConfiguration
	if lock == nil || lock.Rule == nil || lock.Rule.DefaultRetention == nil {
		return nil, nil
	}
	rule := lock.Rule.DefaultRetention
	days := int(aws.ToInt32(rule.Days)) + 365*int(aws.ToInt32(rule.Years))
	return &DefaultRetention{Mode: string(rule.Mode), Days: days}, nil
}
