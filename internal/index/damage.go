package index

import (
	"errors"
	"fmt"

	"github.com/dgraph-io/badger/v4"

	"archivefs/internal/lang"
)

// ErrDamaged is the warning that follows the rebuild of a damaged index.
var ErrDamaged = lang.Errorf("the index was damaged and has been built again from the store")

// dbError is a failure of the database, as opposed to one of the store or of the caller.
type dbError struct{ error }

func (e *dbError) Error() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (e *dbError) In(l lang.Language) string {
	return l.Sprintf("index: %v", e.error)
}

// damageError is the cause of a dbError when the database no longer holds what was written to it.
// A database that is out of date, deleted or unwritable is not damaged.
type damageError struct{ error }

// damageIn returns the damage that err reports, or nil.
func damageIn(err error) error {
	failure, ok := errors.AsType[*dbError](err)
	if ok {
		err = failure.error
	}
	damage, ok := errors.AsType[*damageError](err)
	if !ok {
		return nil
	}
	return damage
}

// isDBError reports whether err calls for a new database.
func isDBError(err error) bool {
	_, ok := errors.AsType[*dbError](err)
	return ok
}

// guard runs an operation on the database, which may panic on a corrupt table.
func guard(operation func() error) (err error) {
	defer func() {
		cause := recover()
		if cause != nil {
			err = &damageError{fmt.Errorf("%v", cause)}
		}
		ordinary := errors.Is(err, badger.ErrKeyNotFound) || errors.Is(err, badger.ErrReadOnlyTxn)
		if err != nil && !ordinary && !isDBError(err) {
			err = &dbError{err}
		}
	}()
	return operation()
}
