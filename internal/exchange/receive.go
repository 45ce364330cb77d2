package exchange

import (
	"cmp"
	"context"
	"path/filepath"
	"strconv"

	"archivefs/internal/archive"
	"archivefs/internal/exchange/table"
	"archivefs/internal/lifecycle"
	"archivefs/internal/signature/pki"
)

// Status is what became of a batch.
type Status string

// The statuses. A transfer is Returned if any of its files is.
const (
	Valid    Status = "valid"
	Invalid  Status = "invalid"
	Accepted Status = "accepted"
	Returned Status = "returned"
	// Waiting is for a batch whose end file has not arrived.
	Waiting Status = "waiting"
)

// Outcome describes a batch that has been checked or received.
type Outcome struct {
	Batch    string `json:"batch"`
	Kind     string `json:"kind"`
	Status   Status `json:"status"`
	Problems int    `json:"problems"`
	Warnings int    `json:"warnings"`
	// Accepted and Returned count a transfer's files (철), and Packages those of the accepted.
	Accepted int `json:"accepted"`
	Returned int `json:"returned"`
	Packages int `json:"packages"`
	// Listed counts the accepted files and records that have no package.
	Listed int `json:"listed"`
	// Evidence is the id under which the store keeps the lists.
	Evidence string   `json:"evidence,omitempty"`
	Replies  []string `json:"replies,omitempty"`
	Drafts   []string `json:"drafts,omitempty"`
}

func (o *Outcome) count(s *survey, file int32, items []item) {
	if s.returned[file] != "" {
		o.Returned++
		return
	}
	packaged, bare := split(items)
	o.Accepted++
	o.Packages += len(packaged)
	o.Listed += len(bare)
}

// Check validates a batch, and a transfer's packages with it. It needs no store.
func Check(ctx context.Context, b *Batch, trust *pki.Trust, opts archive.Options, report func(Problem)) (Outcome, error) {
	o := Outcome{Batch: b.Name.String(), Kind: b.Kind.Name, Status: Valid}
	s, err := surveyOf(ctx, b, report)
	if err == nil && b.Kind == table.Transfer {
		s.strict = opts.Strict
		x := openTransfer(s)
		defer x.close()
		err = x.match(ctx, judge{
			verify: func(paths []string) ([]archive.Result, error) { return archive.VerifyEach(ctx, paths, trust, opts) },
			settle: func(file int32, items []item) error {
				o.count(s, file, items)
				return nil
			},
		})
	}
	if err != nil {
		return o, err
	}
	o.Problems, o.Warnings = s.Problems, s.Warnings
	if o.Problems > 0 {
		o.Status = Invalid
	} else if b.End == "" {
		o.Status = Waiting
	}
	return o, nil
}

// Receiver takes batches into a store.
type Receiver struct {
	*archive.Intake
	// Replies is the folder that they are written to.
	Replies string
	// Reviser, if set, records the transfer in a revision of each package that is accepted.
	Reviser *lifecycle.Reviser
	// Location, if set, is the shelf of the files and records that have no package. The lists have no field for it.
	Location string
	// Strict returns a file for a warning too.
	Strict bool
}

// keep stores a batch's lists as evidence, and returns their id.
func (r *Receiver) keep(ctx context.Context, b *Batch) (string, error) {
	var paths []string
	for _, name := range b.Files() {
		paths = append(paths, b.path(name))
	}
	return r.Keep(ctx, b.Name.String(), paths)
}

// Receive checks, keeps and answers an inbound batch that has its end file. A reply bears the batch's own time stamp
// and depends on nothing but the batch and the store, so receiving it again gives the same. After an error there is no reply.
func (r *Receiver) Receive(ctx context.Context, b *Batch, report func(Problem)) (o Outcome, err error) {
	o = Outcome{Batch: b.Name.String(), Kind: b.Kind.Name, Status: Accepted}
	if o.Evidence, err = r.keep(ctx, b); err != nil {
		return o, err
	}
	var replies []*outgoing
	defer func() {
		for _, reply := range replies {
			reply.discard()
		}
	}()
	begin := func(kind *table.Kind) (*table.Writer, error) {
		reply, err := newOutgoing(r.Replies, kind, b.Name, true)
		if err != nil {
			return nil, err
		}
		replies = append(replies, reply)
		return reply.list(kind.Tables[0])
	}
	var acknowledgement, results *table.Writer
	if b.Kind.Accept != nil {
		if acknowledgement, err = begin(b.Kind.Accept); err != nil {
			return o, err
		}
	}
	s, err := surveyOf(ctx, b, func(p Problem) {
		report(p)
		if acknowledgement != nil && !p.Warning {
			acknowledgement.Write(acknowledge(b, p))
		}
	})
	if err == nil && b.Kind == table.Transfer {
		if results, err = begin(table.TransferResult); err == nil {
			err = r.admit(ctx, s, results, &o)
		}
	}
	for _, t := range b.Kind.Decisions {
		if err == nil {
			o.Drafts = append(o.Drafts, filepath.Join(r.Replies, DraftFolder, b.Name.With(t.Name, "csv").String()))
			err = writeDraft(o.Drafts[len(o.Drafts)-1], s, t)
		}
	}
	if err == nil {
		err = commit(replies...)
	}
	if err != nil {
		return o, err
	}
	for _, reply := range replies {
		_, keepErr := r.keep(ctx, reply.Batch)
		o.Replies, err = append(o.Replies, reply.path(reply.Files()[0])), cmp.Or(err, keepErr)
	}
	o.Problems, o.Warnings = s.Problems, s.Warnings
	if o.Problems > 0 {
		o.Status = Returned
	}
	return o, err
}

func acknowledge(b *Batch, p Problem) *table.Row {
	row := b.Kind.Accept.Tables[0].NewRow()
	for i, value := range []string{b.Name.Stamp[:4], b.Name.Agency, p.table.Code, strconv.Itoa(p.Line), p.Korean, b.Name.Stamp} {
		row.Set(row.Table.Fields[i].Name, value)
	}
	return row
}
