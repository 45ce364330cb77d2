package neo

import (
	"cmp"
	"fmt"

	"archivefs/internal/format/draft"
	"archivefs/internal/format/schema"
	"archivefs/internal/record"
	"archivefs/internal/stream/xmlscan"
)

// apply makes the draft's settings in and below node. A file's (철) date is also that of its opening.
func (w *writer) apply(node schema.Node) error {
	at := places.For(w.Level)
	if w.Level != record.LevelFile {
		return w.ApplyToNEO(at, node)
	}
	duration := durationPath(node)
	at[draft.Date] = []string{"TransactionDateTime", duration + "/DateTimeOpened"}
	at[draft.Closed] = []string{duration + "/DateTimeClosed"}
	if err := w.ApplyToNEO(at, node); err != nil {
		return err
	}
	if node.Get(duration+"/DateTimeOpened")+node.Get(duration+"/DateTimeClosed") != "" {
		completeDuration(node, record.NoDate)
	}
	return nil
}

// durationPath returns the path of a file's opening and closing dates (AM183), in whichever CreationCon has them.
func durationPath(node schema.Node) string {
	for el := range xmlscan.Walk(node.Element) {
		if el.Tag != "FileMetadata" {
			continue
		}
		for i, creation := range xmlscan.All(el, "CreationCon") {
			if xmlscan.First(creation, "DateTimeDurationCon") != nil {
				return fmt.Sprintf("CreationCon[%d]/DateTimeDurationCon", i+1)
			}
		}
	}
	return "CreationCon/DateTimeDurationCon"
}

// completeDuration gives a file the dates that it lacks. It was opened when it was produced, or else at a time that is given.
// No closing date is made up, since retention runs from that.
func completeDuration(node schema.Node, opened string) {
	duration := node.At(durationPath(node))
	duration.Derive("DateTimeOpened", cmp.Or(node.Get("TransactionDateTime"), opened))
	duration.Default("DateTimeClosed", record.NoDate)
}
