package index

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"time"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// layoutVersion changes with the keys or their values. An index of another version is built again.
const layoutVersion = 7

// The key prefixes. Opening the database takes time for each of its tables, so what every package has is kept short.
const (
	stateKey          = "state"
	objectPrefix      = "o/" // ref → Object
	folderPrefix      = "f/" // digest of the object's folder → ref, after unloggedMark if it has no event
	packagePrefix     = "p/" // id → packageRow
	orderPrefix       = "n/" // order of arrival → id, or nothing once the package is gone
	duePrefix         = "v/" // depth, Object.Place → id
	admissionPrefix   = "a/" // digest → admission.json, with the offsets of every entry
	trustPrefix       = "t/" // fingerprint → TrustItem
	damagedPrefix     = "d/" // ref → ref
	entryPrefix       = "l/" // id → its listings, decisions and disposals
	disposedPrefix    = "y/" // an id that has had a disposal
	tombstonePrefix   = "z/" // digest of a disposed object's folder → Tombstone
	gonePrefix        = "q/" // fingerprint of a disposed revision → id
	cardPrefix        = "k/" // ref → the card of an object that is not its package's newest
	forkPrefix        = "r/" // id → the ids of the packages kept beside it
	filePrefix        = "g/" // the keys of a file's identifier and agency → the ids of the file's own packages
	memberPrefix      = "m/" // the same keys, and the id of a record that names them
	evidencePrefix    = "e/" // the id of kept lists, which have no place in the order of arrival
	changePrefix      = "c/" // number of a change to what finding aids show → id
	termPrefix        = "w/" // a term's key, once its suffixes are there
	suffixPrefix      = "s/" // the start of a suffix, a term's key
	postingPrefix     = "h/" // a term's key, id
	damagedLinePrefix = "x/" // digest of a damaged log line that was followed by a survey
)

const unloggedMark = "?"

// binaryKey returns the bytes of an object's key, which is a digest in hexadecimal.
func binaryKey(key string) string {
	if digest, err := hex.DecodeString(key); err == nil {
		return string(digest)
	}
	return key
}

// ref is an object's id and key. With the id first, going through packages in order reads and writes the tables in order.
func ref(id, key string) string { return id + "/" + binaryKey(key) }

func folderKey(dir string) string {
	sum := sha256.Sum256([]byte(dir))
	return folderPrefix + string(sum[:])
}

func orderKey(n uint64) string { return fmt.Sprintf("%016x", n) }

func damagedLineKey(line store.Line) string { return damagedLinePrefix + record.Sum(line.Raw) }

// Place returns the object's position among all, when they are ordered by LastCheck. It is not text.
func (o *Object) Place(depth store.Depth) string {
	return placeOf(o.LastCheck(depth)) + binaryKey(o.Key)
}

func placeOf(checked time.Time) string {
	return string(binary.BigEndian.AppendUint64(nil, uint64(max(0, checked.UnixMilli()))))
}

// refAt returns the ref of the object that has an id and a Place.
func refAt(id, place string) string { return id + "/" + place[binary.Size(uint64(0)):] }

// dueKeys returns the object's key in each order.
func (o *Object) dueKeys() []string {
	return []string{duePrefix + string(store.Full) + o.Place(store.Full), duePrefix + string(store.Quick) + o.Place(store.Quick)}
}
