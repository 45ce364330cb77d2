package archive

import (
	"cmp"
	"errors"

	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// Survey is what a walk of objects/ found that the log does not account for.
type Survey struct {
	// Orphans are the folders of objects that have no event.
	Orphans []string
	Strays  []string
	// Links are the symbolic links in the place of folders.
	Links []string
	// Unlisted has the error for each folder that could not be listed. Nothing is known of what is in those.
	Unlisted []error
	// Undeleted are the objects that are there although they have been disposed of.
	Undeleted []index.Tombstone
}

// Survey walks the objects.
func (a *Archive) Survey() (Survey, error) {
	var survey Survey
	sifter := &sifter{archive: a, unlogged: func(dir string, tombstone *index.Tombstone) {
		if tombstone == nil {
			survey.Orphans = append(survey.Orphans, dir)
		} else {
			survey.Undeleted = append(survey.Undeleted, *tombstone)
		}
	}}
	unlisted, err := a.store.WalkObjects(func(dir string) error { return sifter.add(dir, dir) }, func(name string) error {
		if a.store.IsLinkedFolder(name) {
			survey.Links = append(survey.Links, name)
		} else {
			survey.Strays = append(survey.Strays, name)
		}
		return nil
	})
	survey.Unlisted = unlisted
	if err == nil {
		err = sifter.flush()
	}
	return survey, err
}

// Adoption is the outcome for one orphan.
type Adoption struct {
	Dir string
	// Object is zero, and Err set, for a folder that cannot be identified as an object.
	Object index.Object
	Err    error
}

// Adopt brings orphans into the catalogue and logs them. On a store that cannot
// be written it does only the first, and returns the adoptions along with the error.
func (a *Archive) Adopt(orphans []string) ([]Adoption, error) {
	if len(orphans) == 0 {
		return nil, nil
	}
	var adoptions []Adoption
	locked := false
	err := a.store.Update(func(tx *store.Tx) (err error) {
		locked = true
		adoptions, err = a.adopt(tx, orphans)
		return err
	})
	if !locked {
		adoptions, _ = a.adopt(nil, orphans)
	}
	return adoptions, err
}

// adopt logs through tx, if there is one. Under its lock, an orphan cannot be another process's ingest in flight.
func (a *Archive) adopt(tx *store.Tx, orphans []string) ([]Adoption, error) {
	var (
		adoptions []Adoption
		events    []store.Event
	)
	for _, dir := range orphans {
		tombstone, err := a.tombstoneIn(dir)
		if err != nil {
			return nil, err
		}
		if tombstone != nil {
			continue
		}
		object, summary, identifyErr := a.store.Identify(dir)
		o, err := query(a, func(c *index.Catalogue) index.Object {
			o, known := c.ObjectIn(dir)
			if !known && identifyErr == nil {
				return c.AddUnlogged(object, summary)
			}
			return o
		})
		switch {
		case err != nil:
			return nil, err
		case o.Key != "" && !o.Unlogged:
		case identifyErr != nil:
			adoptions = append(adoptions, Adoption{Dir: dir, Err: identifyErr})
		default:
			adoptions = append(adoptions, Adoption{Dir: dir, Object: o})
			events = append(events, admissionEvents(store.TypeIngestion, object.Admission, o.ID, summary, "adopted: found in the store with no event")...)

			if tx != nil {
				tx.Claim(o.Key)
				if err := a.upgradeFor(tx, &object.Package); err != nil {
					return nil, err
				}
			}
		}
	}
	if tx == nil {
		return adoptions, nil
	}

	_, err := tx.Append(events...)
	return adoptions, err
}

// newWorkspace makes a workspace in the store, after adopting whatever a crash left unlogged.
func (a *Archive) newWorkspace() (workspace *store.Workspace, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		workspace, err = tx.NewWorkspace(func() error {
			survey, err := a.Survey()
			if err == nil {
				_, err = a.adopt(tx, survey.Orphans)
			}
			return err
		})
		return err
	})
	return workspace, err
}

// held returns the object with a key, or nil. One that is in place without its event is adopted first.
func (a *Archive) held(key string) (*index.Object, error) {
	o, err := a.Lookup(key)
	if err != nil || o != nil && !o.Unlogged || !a.store.Has(key) {
		return o, err
	}
	if _, err := a.Adopt([]string{store.ObjectDir(key)}); err != nil {
		return nil, err
	}
	return a.Lookup(key)
}

// closeWorkspace gives parity to what a workspace has stored, and removes it. Failing to is no failure of the work done in it.
func (a *Archive) closeWorkspace(workspace *store.Workspace) {
	a.protectInstalled(workspace)
	if err := workspace.Close(); err != nil {
		a.Warn(lang.Errorf("the staging folder was not cleared, and the next ingest will do it: %w", err))
	}
}

// AdoptAll surveys the store, and adopts every orphan. On a store that cannot be written it does so in the index alone.
func (a *Archive) AdoptAll() ([]Adoption, error) {
	survey, err := a.Survey()
	if err != nil {
		return nil, err
	}
	adoptions, err := a.Adopt(survey.Orphans)
	return adoptions, cmp.Or(errors.Join(survey.Unlisted...), err)
}
