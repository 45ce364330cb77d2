package store

import (
	"fmt"
	"path"
	"slices"

	"archivefs/internal/record"
)

// Break is a place where a log is not what was written.
type Break struct {
	Damage
	Reason string
	// Where identifies the break, by its place and its bytes, for a waiver.
	Where string
	// Waived is set when a later event of the same log accepts it.
	Waived bool
}

// Chain is the outcome of verifying a log.
type Chain struct {
	Head
	Breaks []Break
}

// Sound reports whether every break, if there is any, has been waived.
func (c *Chain) Sound() bool {
	return !slices.ContainsFunc(c.Breaks, func(b Break) bool { return !b.Waived })
}

// Waives reports whether the loss of a damaged line has been accepted.
func (c *Chain) Waives(line Line) bool {
	return slices.ContainsFunc(c.Breaks, func(b Break) bool {
		return b.Waived && path.Base(b.File) == line.Segment && b.Range.Offset == line.Offset
	})
}

// Verify checks every line against its own hash and every event against the one before.
// visit, if not nil, is given each sound event.
func (l Log) Verify(visit func(*Event)) (Chain, error) {
	v := chainVerifier{dir: l.dir}
	waived := map[string]bool{}
	for line, err := range l.Lines(Cursor{}) {
		if err != nil {
			return v.Chain, err
		}
		if v.add(line); line.Event == nil {
			continue
		}
		if line.Event.WaivesBreaks() {
			for _, f := range line.Event.Findings {
				waived[f.Where] = true
			}
		}
		if visit != nil {
			visit(line.Event)
		}
	}
	if v.Hash == "" && len(v.Breaks) == 0 && l.dir == logDir {
		v.Breaks = []Break{{Damage: Damage{File: path.Join(l.dir, segmentName(1)), Missing: true}, Reason: "the log has no events", Where: lostStart}}
	}
	for i := range v.Breaks {
		v.Breaks[i].Waived = waived[v.Breaks[i].Where]
	}
	return v.Chain, nil
}

// lostStart is the Where of a log that does not reach back to the store's creation.
const lostStart = "start"

type chainVerifier struct {
	Chain
	dir string
	// recent has the hashes of the last few events, for one that was chained past damaged lines.
	recent [256]Head
	// afterDamage is set when the last line was damaged, so the next event has nothing to be compared with.
	afterDamage bool
}

func (v *chainVerifier) add(line Line) {
	at := Damage{File: path.Join(v.dir, line.Segment), Range: record.Span{Offset: line.Offset, Length: int64(len(line.Raw))}}
	fault := func(format string, args ...any) {
		where := fmt.Sprintf("%s:%d:%.16s:%d", line.Segment, line.Offset, record.Sum(line.Raw), v.Seq)
		v.Breaks = append(v.Breaks, Break{Damage: at, Reason: fmt.Sprintf(format, args...), Where: where})
	}
	e := line.Event
	switch {
	case e == nil:
		fault("the line after event %d does not match its hash: it was edited or has rotted", v.Seq)
		v.afterDamage = true
		return
	case e.Seq <= v.Seq:
		fault("event %d stands after event %d: events were moved, repeated or replaced", e.Seq, v.Seq)
	case v.afterDamage:
	case e.After != nil:
		// It was appended while the lines before it were damaged. They have since been repaired, or taken out.
		if v.recent[*e.After%uint64(len(v.recent))] != (Head{*e.After, e.Prev}) || v.Seq == *e.After {
			fault("the events between %d and %d were removed or replaced", *e.After, e.Seq)
		}
	case e.Seq != v.Seq+1:
		fault("events %d to %d were removed", v.Seq+1, e.Seq-1)
	case e.Prev != v.Hash:
		fault("event %d does not follow from event %d: one of them was replaced", e.Seq, v.Seq)
	case e.Seq == 1 && e.Creation == nil:
		fault("the log does not begin with the store's creation: its earlier events were removed")
		v.Breaks[len(v.Breaks)-1].Where = lostStart
	}
	v.Head, v.afterDamage = Head{e.Seq, e.Hash}, false
	v.recent[e.Seq%uint64(len(v.recent))] = v.Head
}
