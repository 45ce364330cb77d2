package archive

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/signature/pki"
	"archivefs/internal/store"
)

// maxTrustFileBytes is above the size of a national CA's full CRL.
const maxTrustFileBytes = 128 << 20

// ErrBadTrust is wrapped by errors for a file that holds no certificate or CRL, and for a name that matches none.
var ErrBadTrust = lang.Errorf("not usable as trust")

// ErrTrustUnreadable is wrapped by the error for a store whose own trust files cannot all be read.
var ErrTrustUnreadable = lang.Errorf("the store's trust cannot be read")

// ErrEventsLost is wrapped by the error for work that must not go by a damaged log.
var ErrEventsLost = advice.Wrap(lang.Errorf("the log is damaged, and what it has lost may have changed the trust or restricted a record"), advice.RepairLog)

// checkLog returns ErrEventsLost if the index has missed events.
func (a *Archive) checkLog() error {
	totals, err := a.Totals()
	if err == nil && totals.EventsLost {
		return ErrEventsLost
	}
	return err
}

// ReadTrustFile reads the certificates and CRLs in a user's file.
func ReadTrustFile(name string) ([]pki.Item, error) {
	data, err := disk.ReadSmall(name, maxTrustFileBytes)
	if errors.Is(err, disk.ErrTooLarge) {
		return nil, lang.Errorf("%w, and is %w", err, ErrBadTrust)
	} else if err != nil {
		return nil, err
	}
	items, err := pki.ParseItems(data)
	if err != nil {
		return nil, lang.Errorf("%s is %w: %w", name, ErrBadTrust, err)
	}
	return items, nil
}

// Trusted is a certificate or CRL in the store.
type Trusted struct {
	pki.Item
	index.TrustItem
	// Err is set, and Item is not, when its file is damaged or unreadable.
	Err error
}

// TrustList returns what the store trusts, oldest first.
func (a *Archive) TrustList() ([]Trusted, error) {
	items, err := query(a, (*index.Catalogue).Trust)
	slices.SortStableFunc(items, func(a, b index.TrustItem) int { return time.Time.Compare(a.Added, b.Added) })
	list := make([]Trusted, len(items))
	for i, item := range items {
		var parsed []pki.Item
		data, err := a.store.ReadTrust(item.TrustChange)
		if err == nil {
			parsed, err = pki.ParseItems(data)
		}
		if list[i] = (Trusted{TrustItem: item, Err: err}); err == nil {
			list[i].Item = parsed[0]
		}
	}
	return list, err
}

// Trust returns the store's trust. If a file of it cannot be read, or the log has lost events, it returns the rest along with an error.
func (a *Archive) Trust() (*pki.Trust, error) {
	list, err := a.TrustList()
	var items []pki.Item
	for _, t := range list {
		if t.Err == nil {
			items = append(items, t.Item)
		} else if err == nil {
			err = advice.Wrap(fmt.Errorf("%w: %w", ErrTrustUnreadable, t.Err), advice.AddTrustAgain.With(t.TrustItem.Subject))
		}
	}
	return pki.NewTrust(items...), cmp.Or(err, a.checkLog())
}

// AddTrust adds certificates and CRLs, and reports for each whether it is new.
func (a *Archive) AddTrust(items []pki.Item) (added []bool, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		held, err := query(a, (*index.Catalogue).Trust)
		var events []store.Event
		for i := 0; err == nil && i < len(items); i++ {
			var change store.TrustChange
			change, err = tx.PutTrust(items[i].DER(), items[i].CRL != nil, items[i].Subject())
			isNew := !slices.ContainsFunc(held, func(t index.TrustItem) bool { return t.Fingerprint == change.Fingerprint })
			if added = append(added, isNew); isNew {
				held = append(held, index.TrustItem{TrustChange: change})
				events = append(events, store.Event{Type: store.TypePolicy, Outcome: store.Success, Trust: &change, Detail: "trust added: " + change.Subject})
			}
		}
		if err == nil {
			_, err = tx.Append(events...)
		}
		return err
	})
	return added, err
}

// RemoveTrust removes the one item whose fingerprint begins with the given hex digits.
func (a *Archive) RemoveTrust(fingerprint string) (removed store.TrustChange, err error) {
	err = a.store.Update(func(tx *store.Tx) error {
		held, err := query(a, (*index.Catalogue).Trust)
		if err != nil {
			return err
		}
		held = slices.DeleteFunc(held, func(t index.TrustItem) bool {
			return !beginsFingerprint(fingerprint, t.Fingerprint)
		})
		if len(held) != 1 {
			err := lang.Errorf("%q is %w: %d trusted items match it", fingerprint, ErrBadTrust, len(held))
			return advice.Wrap(err, advice.NameTrustedItem.With(strconv.Itoa(minDigits)))
		}
		removed = held[0].TrustChange
		removed.Removed = true
		if _, err := tx.Append(store.Event{Type: store.TypePolicy, Outcome: store.Success, Trust: &removed, Detail: "trust removed: " + removed.Subject}); err != nil {
			return err
		}
		return tx.RetireTrust(removed)
	})
	return removed, err
}

// minDigits is the least of a fingerprint that names an item.
const minDigits = 8

func beginsFingerprint(given, fingerprint string) bool {
	prefix := strings.ToLower(strings.ReplaceAll(given, ":", ""))
	return len(prefix) >= minDigits && strings.HasPrefix(fingerprint, prefix)
}
