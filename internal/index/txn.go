package index

import (
	"errors"

	"github.com/dgraph-io/badger/v4"
)

const (
	// maxValueBytes keeps every value in the LSM tree, whose blocks have checksums. Larger ones are not cached.
	maxValueBytes = 512 << 10
	// commitBytes is how much a transaction gathers before the next commit. With one more value it fits badger's limit.
	commitBytes = 256 << 10
)

// txn is a badger transaction that keeps its first error, so that a run of steps is checked once.
// After an error, reads find nothing and writes do nothing.
//
// What it has read may be wrong, and must not leave the process, until verify or Commit has succeeded.
type txn struct {
	*badger.Txn
	pending int
	err     error
	tables  *tableSet
	reads   readSet
}

func (t *txn) discard() {
	if t.Txn != nil {
		t.Discard()
	}
}

// do runs a step, and reports whether it succeeded.
func (t *txn) do(step func() error) bool {
	if t.err != nil {
		return false
	}
	err := guard(step)
	if !errors.Is(err, badger.ErrKeyNotFound) {
		t.err = err
	}
	return err == nil
}

// verify fails the transaction if any of its reads depended on a damaged table.
// That replaces an earlier error, which the damage may have caused.
func (t *txn) verify() {
	if err := t.verifyReads(); err != nil {
		t.err = err
	}
}

func (t *txn) verifyReads() error {
	reads := t.reads
	t.reads = readSet{}
	return guard(func() error { return t.tables.verifyReads(&reads) })
}

func (t *txn) verifyIfMany() {
	if t.reads.size() >= maxReads {
		t.verify()
	}
}

// Commit writes the changes, unless the reads that led to them depended on a damaged table.
func (t *txn) Commit() error {
	if err := t.verifyReads(); err != nil {
		return err
	}
	return t.Txn.Commit()
}

func (t *txn) get(key string) (value []byte, found bool) {
	t.verifyIfMany()
	t.reads.keys = append(t.reads.keys, key)
	found = t.do(func() error {
		item, err := t.Get([]byte(key))
		if err == nil {
			value, err = item.ValueCopy(nil)
		}
		return err
	})
	return value, found
}

func (t *txn) set(key string, value []byte) {
	t.pending += len(key) + len(value) + 128
	t.do(func() error { return t.Set([]byte(key), value) })
}

func (t *txn) delete(key string) {
	t.pending += len(key) + 128
	t.do(func() error { return t.Delete([]byte(key)) })
}

// pair is a key, less its prefix, and its value.
type pair struct{ key, value string }

// scan returns up to limit pairs under a prefix, in order, from the first key above after.
func (t *txn) scan(prefix, after string, limit int) []pair {
	return t.scanFrom(prefix, after+"\x00", limit)
}

func (t *txn) scanFrom(prefix, from string, limit int) []pair {
	t.verifyIfMany()
	var pairs []pair
	t.do(func() error {
		it := t.NewIterator(badger.IteratorOptions{Prefix: []byte(prefix)})
		defer it.Close()
		for it.Seek([]byte(prefix + from)); it.Valid() && len(pairs) < limit; it.Next() {
			value, err := it.Item().ValueCopy(nil)
			if err != nil {
				return err
			}
			pairs = append(pairs, pair{string(it.Item().Key()[len(prefix):]), string(value)})
		}
		return nil
	})
	scanned := keyRange{from: prefix + from, through: prefix}
	if len(pairs) > 0 && len(pairs) == limit {
		scanned.through += pairs[limit-1].key
	}
	t.reads.ranges = append(t.reads.ranges, scanned)
	return pairs
}
