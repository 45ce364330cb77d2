package s3

import (
	"cmp"
	"errors"
	"net/url"
	"slices"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
)

// nullVersion is the id of what was written without versioning.
const nullVersion = "null"

// version is a version of a key, or a delete marker.
type version struct {
	key, id string
	marker  bool
}

// listVersions returns those whose keys begin with a prefix, through every page. A key's newest comes first.
func (f *FS) listVersions(prefix string) ([]version, error) {
	in := &s3.ListObjectVersionsInput{Bucket: &f.config.Bucket, Prefix: &prefix, EncodingType: types.EncodingTypeUrl}
	var all []version
	asked := map[version]bool{}
	for {
		ctx, done := request()
		page, err := f.client.ListObjectVersions(ctx, in)
		done()
		if err != nil {
			return nil, err
		}
		if aws.ToString(page.Name) != f.config.Bucket {
			return nil, errNotS3 // some other page would read as an empty list
		}
		versions, err := versionsOn(page)
		if err != nil {
			return nil, err
		}
		all = append(all, versions...)
		if !aws.ToBool(page.IsTruncated) {
			return all, nil
		}
		next, err := endOf(page, versions)
		if err != nil {
			return nil, err
		}
		if next.key == "" || asked[next] {
			return nil, errors.New("a listing was cut short with no way to go on")
		}
		asked[next] = true
		in.KeyMarker = &next.key
		in.VersionIdMarker = page.NextVersionIdMarker
	}
}

func versionsOn(page *s3.ListObjectVersionsOutput) ([]version, error) {
	var versions []version
	for _, v := range page.Versions {
		versions = append(versions, version{key: aws.ToString(v.Key), id: aws.ToString(v.VersionId)})
	}
	for _, m := range page.DeleteMarkers {
		versions = append(versions, version{key: aws.ToString(m.Key), id: aws.ToString(m.VersionId), marker: true})
	}
	for i, v := range versions {
		key, err := decodeKey(v.key, page.EncodingType)
		if err != nil {
			return nil, err
		}
		versions[i].key = key
		// A delete that names no version would add a marker.
		versions[i].id = cmp.Or(v.id, nullVersion)
	}
	return versions, nil
}

// endOf returns where the next page begins. S3 encodes that key like the others, and Ceph does not.
func endOf(page *s3.ListObjectVersionsOutput, versions []version) (version, error) {
	end := version{key: aws.ToString(page.NextKeyMarker), id: aws.ToString(page.NextVersionIdMarker)}
	if slices.ContainsFunc(versions, func(v version) bool { return v.key == end.key }) {
		return end, nil
	}
	key, err := decodeKey(end.key, page.EncodingType)
	return version{key: key, id: end.id}, err
}

func decodeKey(key string, encoding types.EncodingType) (string, error) {
	if encoding != types.EncodingTypeUrl {
		return key, nil
	}
	return url.QueryUnescape(key)
}
