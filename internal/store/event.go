package store

import (
	"bytes"
	"os"
	"os/user"
	"path"
	"slices"
	"sync"
	"time"

	"archivefs/internal/record"
)

// EventType is a term of the PREMIS event type vocabulary.
type EventType string

// The event types.
const (
	TypeCreation  EventType = "creation"
	TypeIngestion EventType = "ingestion"
	// TypePolicy is a waiver, or a change of trust or of a binding.
	TypePolicy        EventType = "policy assignment"
	TypeFixity        EventType = "fixity check"
	TypeRecovery      EventType = "recovery"
	TypeReplication   EventType = "replication"
	TypeDissemination EventType = "dissemination"
	TypeTransfer      EventType = "transfer"
	TypeSeal          EventType = "digital signature generation"
	// TypeMigration is the store's upgrade to a later format.
	TypeMigration EventType = "migration"
	// TypeAppraisal is a decision, a hold or its release.
	TypeAppraisal EventType = "appraisal"
	// TypeDeaccession takes objects out of the store. TypeDeletion follows once their bytes are gone.
	TypeDeaccession EventType = "deaccession"
	TypeDeletion    EventType = "deletion"
	// TypeVirusCheck ends in Success, Failure or Unchecked, and is no verdict on fixity.
	TypeVirusCheck EventType = "virus check"
)

// Outcome is how an event ended. A fixity check's is its verdict.
type Outcome string

// The outcomes.
const (
	Success   Outcome = "success"
	Failure   Outcome = "failure"
	OK        Outcome = "ok"
	Damaged   Outcome = "damaged"
	Missing   Outcome = "missing"
	Unchecked Outcome = "unchecked"
)

// Bad reports whether the outcome says that something is damaged or gone.
func (o Outcome) Bad() bool { return o == Damaged || o == Missing }

// Depth is how much a fixity check looked at.
type Depth string

// The depths.
const (
	// Full is every stored digest and every signature.
	Full Depth = "full"
	// Quick is every stored digest.
	Quick Depth = "quick"
	// Read is what a reader happened to touch.
	Read Depth = "read"
)

// Event is one line of the log.
type Event struct {
	Seq     uint64    `json:"seq"`
	Time    time.Time `json:"time"`
	Type    EventType `json:"type"`
	Outcome Outcome   `json:"outcome"`
	Agent   string    `json:"agent"`
	Detail  string    `json:"detail,omitempty"`

	// ID and Object name the package and the stored revision that the event is about.
	ID     string `json:"id,omitempty"`
	Object string `json:"object,omitempty"`
	// ObjectSummary is set when the event puts an object in the store.
	ObjectSummary *ObjectSummary `json:"holding,omitempty"`
	// Card describes the latest revision of an object that is new to the store.
	Card     *record.Card     `json:"card,omitempty"`
	Depth    Depth            `json:"depth,omitempty"`
	Findings []record.Finding `json:"findings,omitempty"`
	Trust    *TrustChange     `json:"trust,omitempty"`
	Binding  *Binding         `json:"binding,omitempty"`
	Creation *Creation        `json:"creation,omitempty"`
	// Upgrade is what store.json says from then on.
	Upgrade  *Info     `json:"upgrade,omitempty"`
	Decision *Decision `json:"decision,omitempty"`
	Disposal *Disposal `json:"disposal,omitempty"`
	Terms    *Terms    `json:"terms,omitempty"`
	Parity   *Parity   `json:"parity,omitempty"`
	Replica  *Replica  `json:"replica,omitempty"`
	// Listing may come before the package that it is about.
	Listing *Listing `json:"listing,omitempty"`
	// Seal is CMS SignedData over the Merkle root of the packages logged before it.
	Seal []byte `json:"seal,omitempty"`
	// Dissemination is what was handed out. Release 0.1.0 did not record it.
	Dissemination *Dissemination `json:"dissemination,omitempty"`
	// Scanner is what made a virus check.
	Scanner *record.Scanner `json:"scanner,omitempty"`

	// Origin is never stored. It is set on an event that was read from the mirror of another store's log.
	Origin string `json:"origin,omitempty"`

	// After is set when damaged lines stood between this event and the one that Prev is the hash of.
	After *uint64 `json:"after,omitempty"`
	Prev  string  `json:"prev"`
	// Hash is the SHA-256 of the line up to the comma before this field.
	Hash string `json:"hash"`
}

// RewritesLog reports whether the event says that lines before it were restored.
func (e *Event) RewritesLog() bool {
	return e.Type == TypeRecovery && slices.ContainsFunc(e.Findings, func(f record.Finding) bool { return path.Dir(f.File) == logDir })
}

// WaivesBreaks reports whether the event accepts breaks in the log that cannot be repaired.
func (e *Event) WaivesBreaks() bool {
	return e.Type == TypePolicy && slices.ContainsFunc(e.Findings, func(f record.Finding) bool { return f.Code == record.LogBroken })
}

// ObjectSummary is what the log keeps of an object: enough to list it, to miss it, and to check it.
type ObjectSummary struct {
	// Inventory and Admission are the SHA-256 of inventory.json and admission.json.
	Inventory string        `json:"inventory"`
	Admission string        `json:"admission"`
	Admitted  time.Time     `json:"admitted"`
	Format    record.Format `json:"format"`
	Title     string        `json:"title"`
	// Digest is that of the package as received. It differs from the object's key only
	// when documents of a logical package are stored with it; Resolved counts those.
	Digest   string   `json:"digest"`
	Resolved int      `json:"resolved,omitempty"`
	Size     int64    `json:"size"`
	Lineage  []string `json:"lineage"`
	// Carried is how many of the last revisions of Lineage the package has in full.
	Carried int           `json:"carried"`
	Waived  []record.Code `json:"waived,omitempty"`
	record.Claims
}

// Revision returns the number of the object's newest revision.
func (s *ObjectSummary) Revision() int { return len(s.Lineage) }

// Unproven returns the codes whose waivers leave it open who signed the object.
func (s *ObjectSummary) Unproven() []record.Code {
	return slices.DeleteFunc(slices.Clone(s.Waived), func(code record.Code) bool { return !code.LeavesSignerUnproven() })
}

// Abridge keeps a line of the log short: it returns the first few findings, errors before the rest.
func Abridge(findings []record.Finding) []record.Finding {
	const most = 20
	var errs, rest []record.Finding
	for _, f := range findings {
		if f.Severity == record.Error {
			errs = append(errs, f)
		} else {
			rest = append(rest, f)
		}
	}
	return append(errs, rest...)[:min(len(findings), most)]
}

// Listing says that a transfer's list names a package.
type Listing struct {
	// Evidence is the id under which the list is kept, and Row the place in it.
	Evidence string `json:"evidence"`
	Row      string `json:"row"`
	// Revision is the newest that the store had, or was given with the list. Release 0.1.0 did not record it.
	Revision int `json:"revision,omitempty"`
	// Returned is set if the file was not accepted, and the store had the package from before.
	Returned bool `json:"returned,omitempty"`
	// Rights hold for the package wherever they are stricter than its own.
	record.Rights
}

// Repeats reports whether another listing is from the same lists.
func (l Listing) Repeats(other Listing) bool { return l.Evidence == other.Evidence }

// Creation is what init wrote.
type Creation struct {
	Info
	Files []Expected `json:"files"`
}

// Expected is a file of the store and the digest that it must have.
type Expected struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

const (
	hashField = `,"hash":"`
	// sealLength is that of the end of a line: the hash field and the closing brace.
	sealLength = len(hashField) + 64 + len(`"}`)
)

// encodeLine sets e.Hash and returns e's line, with its newline.
func encodeLine(e *Event) []byte {
	e.Hash = ""
	body := bytes.TrimSuffix(encode(e, ""), []byte(hashField+"\"}\n"))
	e.Hash = record.Sum(body)
	return append(body, hashField+e.Hash+"\"}\n"...)
}

// isSealed reports whether a line, without its newline, matches its own hash.
func isSealed(line []byte) bool {
	body := len(line) - sealLength
	return body > 0 && bytes.HasPrefix(line[body:], []byte(hashField)) && string(line[body:]) == hashField+record.Sum(line[:body])+`"}`
}

// decodeLine returns the event in a line without its newline, or false if the line is damaged.
func decodeLine(line []byte) (*Event, bool) {
	var e Event
	if !isSealed(line) || record.DecodeJSON(line, &e) != nil {
		return nil, false
	}
	return &e, true
}

func firstLine(data []byte) []byte {
	line, _, _ := bytes.Cut(data, []byte("\n"))
	return line
}

// agent names who is acting, as user@host.
var agent = sync.OnceValue(func() string {
	name := "unknown"
	if u, err := user.Current(); err == nil {
		name = u.Username
	}
	host, _ := os.Hostname()
	return name + "@" + host
})
