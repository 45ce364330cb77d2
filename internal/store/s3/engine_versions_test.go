package s3_test

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

type version struct {
	key, id           string
	marker, legalHold bool
	until             time.Time
}

// history is the versions in a bucket, oldest first.
type history struct {
	versions []version
	lastID   int
	// plainMarker leaves NextKeyMarker unencoded, as Ceph does.
	plainMarker bool
}

func (h *history) add(v version) {
	h.lastID++
	v.id = strconv.Itoa(h.lastID)
	h.versions = append(h.versions, v)
}

// allVersions returns them in the order of a listing: by key, and then newest first.
func (e *engine) allVersions() []version {
	var all []version
	if e.history == nil {
		for _, key := range slices.Sorted(maps.Keys(e.objects)) {
			all = append(all, version{key: key, id: "null"})
		}
		return all
	}
	all = slices.Clone(e.history.versions)
	slices.Reverse(all)
	slices.SortStableFunc(all, func(a, b version) int { return strings.Compare(a.key, b.key) })
	return all
}

// listVersions gives one version a page, so that every listing needs continuation.
func (e *engine) listVersions(w http.ResponseWriter, query url.Values) {
	all := slices.DeleteFunc(e.allVersions(), func(v version) bool { return !strings.HasPrefix(v.key, query.Get("prefix")) })
	last := slices.IndexFunc(all, func(v version) bool {
		return v.key == query.Get("key-marker") && v.id == query.Get("version-id-marker")
	})
	all = all[last+1:]
	reply(w, "<ListVersionsResult><Name>records</Name><EncodingType>url</EncodingType><IsTruncated>%t</IsTruncated>", len(all) > 1)
	if len(all) > 0 {
		v := all[0]
		next := url.QueryEscape(v.key)
		if e.history != nil && e.history.plainMarker {
			next = v.key
		}
		element := "Version"
		if v.marker {
			element = "DeleteMarker"
		}
		reply(w, "<NextKeyMarker>%s</NextKeyMarker><NextVersionIdMarker>%s</NextVersionIdMarker>", next, v.id)
		reply(w, "<%s><Key>%s</Key><VersionId>%s</VersionId></%[1]s>", element, url.QueryEscape(v.key), v.id)
	}
	reply(w, "</ListVersionsResult>")
}

// answerForVersion deletes a version or tells of its lock. All retention is in governance mode, which the keys may bypass.
func (e *engine) answerForVersion(w http.ResponseWriter, r *http.Request, key string) {
	query := r.URL.Query()
	all := e.allVersions()
	i := slices.IndexFunc(all, func(v version) bool { return v.key == key && v.id == query.Get("versionId") })
	if i < 0 {
		refuse(w, http.StatusNotFound, "NoSuchVersion")
		return
	}
	v := all[i]
	retained := v.until.After(time.Now()) && r.Header.Get("X-Amz-Bypass-Governance-Retention") != "true"
	switch {
	case query.Has("retention") && !v.until.IsZero():
		reply(w, "<Retention><Mode>GOVERNANCE</Mode><RetainUntilDate>%s</RetainUntilDate></Retention>", v.until.Format(time.RFC3339))
	case query.Has("legal-hold") && v.legalHold:
		reply(w, "<LegalHold><Status>ON</Status></LegalHold>")
	case r.Method != http.MethodDelete:
		refuse(w, http.StatusNotFound, "NoSuchObjectLockConfiguration")
	case retained || v.legalHold:
		refuse(w, http.StatusForbidden, "AccessDenied")
	case e.history == nil:
		delete(e.objects, key)
	default:
		e.history.versions = slices.DeleteFunc(e.history.versions, func(other version) bool { return other == v })
	}
}
