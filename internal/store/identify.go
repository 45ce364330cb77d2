package store

import (
	"encoding/json"
	"errors"
	"path"
	"strings"

	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// ErrUnfinished is returned for an object whose upload to a bucket has not reached its inventory.
var ErrUnfinished = lang.Errorf("its upload did not finish")

// Identify reads the object in a folder with no help from the log, for one whose event is lost.
func (s *Store) Identify(dir string) (*Object, ObjectSummary, error) {
	if !s.fs.MovesWhole() {
		if _, err := s.fs.Stat(path.Join(dir, inventoryFile)); disk.IsAbsent(err) {
			return nil, ObjectSummary{}, ErrUnfinished
		} else if err != nil {
			return nil, ObjectSummary{}, err
		}
	}
	var failure error
	for _, home := range []string{dir, path.Join(dir, versionDir)} {
		o, h, err := s.identifyBy(dir, home)
		if err == nil || errors.Is(err, disk.ErrUnavailable) {
			return o, h, err
		}
		failure = err
	}
	return nil, ObjectSummary{}, failure
}

// identifyBy follows the digests from one copy of the inventory's sidecar down to the admission.
func (s *Store) identifyBy(dir, home string) (*Object, ObjectSummary, error) {
	var h ObjectSummary
	sidecar, err := disk.ReadFile(s.fs, path.Join(home, sidecarFile), 0)
	if err != nil {
		return nil, h, err
	}
	h.Inventory, _, _ = strings.Cut(string(sidecar), " ")
	inv, err := s.readInventory(home, h.Inventory)
	if err != nil {
		return nil, h, err
	}
	for _, f := range inv.files() {
		if f.Path == path.Join(contentDir, admissionFile) {
			h.Admission = f.SHA256
		}
	}
	key := strings.TrimPrefix(inv.ID, objectIDPrefix)
	if ObjectDir(key) != dir {
		return nil, h, lang.Errorf("the object %q does not belong in %s", inv.ID, dir)
	}
	o, err := s.OpenObject(key, h)
	if err != nil {
		return nil, h, err
	}
	return o, o.ObjectSummary(h.Inventory, h.Admission), nil
}

func (s *Store) readInventory(home, digest string) (*inventory, error) {
	data, err := s.readVerified(path.Join(home, inventoryFile), digest)
	if err != nil {
		return nil, err
	}
	var inv inventory
	return &inv, json.Unmarshal(data, &inv)
}
