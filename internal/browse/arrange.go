package browse

import (
	"cmp"
	"slices"
	"sync"
	"time"
	"unique"

	"archivefs/internal/access"
	"archivefs/internal/archive"
	"archivefs/internal/index"
	"archivefs/internal/record"
)

// Member is a package's place in the arrangement.
type Member struct {
	ID, Title string
	// IsFile is set for a file's (철) own package.
	IsFile bool
	Year   int16
	said   unique.Handle[placing]
}

// placing is what a package says of where it belongs.
type placing struct {
	fileKey
	agency, fileTitle string
}

// fileKey has the agency's code, or its name if it has no code.
type fileKey struct{ agencyKey, series, file string }

// File is a file (철), whether or not its own package is stored. Its ID is empty for the records that name none.
type File struct {
	ID, Series, Title string
	// Members are in order of arrival, as are all the lists here.
	Members []*Member
}

// Agency is a producer. Its Code and Name are empty for the records that name none.
type Agency struct {
	Code, Name string
	Files      []*File
}

// Is reports whether a text is the agency's code or part of its name.
func (a *Agency) Is(text string) bool { return isNamed(text, a.Code, a.Name) }

// Arrangement is all the packages, by agency and file and by year. It never changes.
type Arrangement struct {
	Agencies []*Agency
	// Years has 0 for packages with no date.
	Years map[int16][]*Member
}

// Arranger keeps an arrangement up to date with the index. It holds a Member in memory for each package.
type Arranger struct {
	archive  *archive.Archive
	audience access.Audience

	mu sync.Mutex
	// members is indexed by the order of arrival. It has nil for a package that is not shown.
	members []*Member
	// seen is the last change that members has.
	seen    archive.ChangeCursor
	current *Arrangement
	// rest is when it is worth looking for changes again.
	rest time.Time
}

// NewArranger returns an arranger of the packages that an audience may list, as if there were no others.
func NewArranger(a *archive.Archive, audience access.Audience) *Arranger {
	return &Arranger{archive: a, audience: audience}
}

// Current returns the arrangement. While packages are arriving it is worked out again at most a fifth of the time.
func (r *Arranger) Current() (*Arrangement, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.current != nil && time.Now().Before(r.rest) {
		return r.current, nil
	}
	for {
		changed, next, err := r.archive.Changes(r.seen)
		if err != nil {
			return nil, err
		}
		if next.Epoch != r.seen.Epoch {
			r.members, r.current = nil, nil
		}
		if next == r.seen {
			break
		}
		r.seen = next
		r.current = nil
		for _, p := range changed {
			r.note(p)
		}
	}
	start := time.Now()
	if r.current == nil {
		r.current = arrange(slices.DeleteFunc(slices.Clone(r.members), func(m *Member) bool { return m == nil }))
	}
	r.rest = time.Now().Add(max(4*time.Since(start), 100*time.Millisecond))
	return r.current, nil
}

func (r *Arranger) note(p *index.Package) {
	for uint64(len(r.members)) <= p.Order {
		r.members = append(r.members, nil)
	}
	if !r.audience.Lists(p) || p.Latest().Format == record.Evidence {
		r.members[p.Order] = nil
		return
	}
	c := &p.Card
	said := placing{fileKey{cmp.Or(c.AgencyCode, c.Agency), c.SeriesID, c.FileID}, c.Agency, c.FileTitle}
	if said.file == "unknown" {
		said.file = ""
	}
	r.members[p.Order] = &Member{ID: p.ID, Title: c.Title, IsFile: c.Level == record.LevelFile, Year: int16(c.Year()), said: unique.Make(said)}
}

// completes reports whether k says all that other does, and more.
func (k fileKey) completes(other fileKey) bool {
	return k != other && (other.agencyKey == "" || other.agencyKey == k.agencyKey) && (other.series == "" || other.series == k.series)
}

// home returns the file that a key means. One that lacks the agency or the series, as NEO3 may,
// is the only fuller key with the same file identifier, if there is just one.
func home(key fileKey, rivals []fileKey) fileKey {
	if key.file == "" || key.agencyKey != "" && key.series != "" {
		return key
	}
	best := key
	for _, rival := range rivals {
		if rival.completes(best) {
			best = rival
		}
	}
	if slices.ContainsFunc(rivals, func(rival fileKey) bool { return rival.completes(key) && rival != best && !best.completes(rival) }) {
		return key
	}
	return best
}

func arrange(members []*Member) *Arrangement {
	homes, rivals := map[fileKey]fileKey{}, map[string][]fileKey{}
	for _, m := range members {
		key := m.said.Value().fileKey
		if _, seen := homes[key]; !seen {
			homes[key], rivals[key.file] = key, append(rivals[key.file], key)
		}
	}
	for key := range homes {
		homes[key] = home(key, rivals[key.file])
	}
	arranged := &Arrangement{Years: map[int16][]*Member{}}
	agencies, files := map[string]*Agency{}, map[fileKey]*File{}
	// Names come from a file's own package, or else from the lowest id, so that the order of ingest does not matter.
	agencyFrom, titleFrom := map[*Agency]*Member{}, map[*File]*Member{}
	outranks := func(m, other *Member) bool {
		return other == nil || m.IsFile && !other.IsFile || m.IsFile == other.IsFile && m.ID < other.ID
	}
	for _, m := range members {
		said := m.said.Value()
		key := homes[said.fileKey]
		if agencies[key.agencyKey] == nil {
			agencies[key.agencyKey] = &Agency{Code: key.agencyKey}
			arranged.Agencies = append(arranged.Agencies, agencies[key.agencyKey])
		}
		agency := agencies[key.agencyKey]
		if files[key] == nil {
			files[key] = &File{ID: key.file, Series: key.series}
			agency.Files = append(agency.Files, files[key])
		}
		file := files[key]
		if said.agency != "" && outranks(m, agencyFrom[agency]) {
			agency.Name, agencyFrom[agency] = said.agency, m
		}
		if said.fileTitle != "" && key.file != "" && outranks(m, titleFrom[file]) {
			file.Title, titleFrom[file] = said.fileTitle, m
		}
		file.Members, arranged.Years[m.Year] = append(file.Members, m), append(arranged.Years[m.Year], m)
	}
	return arranged
}
