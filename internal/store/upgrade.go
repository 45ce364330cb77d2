package store

import (
	"bytes"
	"fmt"

	"archivefs/internal/disk"
)

// upgraded returns what store.json says once the store has the latest format.
func (s *Store) upgraded() Info { return Info{Format: FormatVersion, ID: s.ID, UpgradedFrom: s.Format} }

// CurrentFormat returns the format that store.json now gives.
func (s *Store) CurrentFormat() int {
	data, _ := disk.ReadFile(s.fs, infoFile, 0) // an audit reports a file that cannot be read
	if bytes.Equal(data, indented(s.upgraded())) {
		return FormatVersion
	}
	return s.Format
}

// Upgrade gives the store the latest format, if it lacks it. logged says whether the log has the event already.
// store.json changes first, so that an earlier release refuses the store before there is anything in it to misjudge.
func (tx *Tx) Upgrade(logged bool) error {
	info := tx.upgraded()
	if tx.CurrentFormat() != FormatVersion {
		if err := tx.put(infoFile, indented(info)); err != nil {
			return err
		}
	}
	if err := tx.syncUp(infoFile); err != nil || logged {
		return err
	}
	detail := fmt.Sprintf("the store was upgraded from format %d to %d", info.UpgradedFrom, info.Format)
	_, err := tx.Append(Event{Type: TypeMigration, Outcome: Success, Upgrade: &info, Detail: detail})
	return err
}

// logsUpgrade reads the whole log.
func (s *Store) logsUpgrade() bool {
	for line, err := range s.Log().Lines(Cursor{}) {
		if err == nil && line.Event != nil && line.Event.Upgrade != nil {
			return true
		}
	}
	return false
}
