package store

import (
	"bytes"
	"path"
	"slices"
)

// logCopyDir has the log's parity, which is a whole second copy. The log is small, and grows by the line.
const logCopyDir = parityDir + "/" + logDir

// LogCopy returns that copy. It has no segment in a store without parity.
func (s *Store) LogCopy() Log { return Log{s.ID, s, logCopyDir} }

// appendToCopy repeats an append to a segment in the copy, if there is one and it is up to date. An audit makes good whatever this misses.
func (tx *Tx) appendToCopy(segment string, size int64, lines []byte) {
	if !tx.CanKeepParity() || !tx.exists(logCopyDir) {
		return
	}
	name := path.Join(logCopyDir, path.Base(segment))
	if size == 0 || tx.exists(name) {
		_ = tx.fs.Append(name, size, lines)
	}
}

// CheckLogCopy returns the segments of the copy that contradict the log. Either may merely be behind, as during an append.
func (s *Store) CheckLogCopy() (damaged []string, err error) {
	names, err := s.segments(logDir)
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		own, err := s.Log().segment(name)
		if err != nil {
			return nil, err
		}
		copied, err := s.LogCopy().segment(name)
		last := i == len(names)-1
		agrees := bytes.Equal(own, copied) || last && (bytes.HasPrefix(own, copied) || bytes.HasPrefix(copied, own))
		if err != nil || !agrees {
			damaged = append(damaged, path.Join(logCopyDir, name))
		}
	}
	return damaged, nil
}

// ExtendFromCopy brings back the end of a log that has lost it, and returns the files that it replaced.
func (tx *Tx) ExtendFromCopy() ([]string, error) { return tx.extend(tx.Log(), []Log{tx.LogCopy()}) }

// RenewLogCopy makes the copy the same as the log. While the log has a break it does nothing, since the copy may mend that.
func (tx *Tx) RenewLogCopy() error {
	chain, err := tx.Log().Verify(nil)
	if err != nil || !chain.Sound() || chain.Hash == "" {
		return err
	}
	own, err := tx.segments(logDir)
	if err != nil {
		return err
	}
	copied, err := tx.segments(logCopyDir)
	if err != nil {
		return err
	}
	for _, name := range copied {
		_, readErr := tx.LogCopy().segment(name)
		if readErr == nil && slices.Contains(own, name) {
			continue
		}
		if err := tx.setAside(path.Join(logCopyDir, name)); err != nil {
			return err
		}
	}
	_, err = tx.copySegments(tx.LogCopy(), tx.Log(), chain.Head)
	return err
}
