package exchange

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"archivefs/internal/access"
	"archivefs/internal/browse"
	"archivefs/internal/exchange/table"
	"archivefs/internal/index"
	"archivefs/internal/lang"
	"archivefs/internal/store"
)

// The statuses that only an answer has.
const (
	// Scheduled is for a file that the archive has set dates for.
	Scheduled Status = "scheduled"
	// Postponed is for one whose transfer is put off (연기), and NotHeld for one that the agency does not have (미보유).
	Postponed Status = "postponed"
	NotHeld   Status = "not-held"
	// Adjusted is for a function whose retention the archive has changed.
	Adjusted Status = "adjusted"
)

// Answer is one row of a reply.
type Answer struct {
	Reply string `json:"reply"`
	// Subject is the key of a file, the code of a function, or a line of one of the request's lists.
	Subject string `json:"subject"`
	Title   string `json:"title,omitempty"`
	Answer  Status `json:"answer"`
	Detail  string `json:"detail,omitempty"`
	// IDs are the packages that it is logged for: the file's own, or else its records.
	IDs []string `json:"ids,omitempty"`
}

func answerIn(row *table.Row) Answer {
	a := Answer{Subject: row.FileKey().String(), Title: row.Get(table.FileTitle), Answer: Accepted}
	switch {
	case row.Table == table.TransPLAN:
		a.Answer, a.Detail = Scheduled, row.Date("이관시작일자").Day()+" ~ "+row.Date("이관종료일자").Day()
	case row.Table == table.PlanRESULT:
		a.Answer = approvalIn(row)
		a.Detail = words(row.Meaning("확정이관구분"), row.Get("확정이관승인년도"), row.Get("확정사유"))
	case row.Meaning("반려여부") == "반려":
		a.Answer, a.Detail = Returned, row.Get("오류내용")
	case row.Table.Index("결과구분") >= 0:
		a.Subject, a.Detail = row.Get("기능분류코드"), words(row.Meaning("조정보존기간코드"), row.Get("조정검토사유"))
		if row.Meaning("결과구분") == "조정" {
			a.Answer = Adjusted
		}
	case row.Table.Index("오류내역") >= 0:
		a.Subject, a.Detail = words(row.Meaning("전송파일데이터구분"), row.Get("목록라인번호")), row.Get("오류내역")
		if a.Detail != "" {
			a.Answer = Returned
		}
	}
	return a
}

func words(all ...string) string { return strings.Join(strings.Fields(strings.Join(all, " ")), " ") }

func approvalIn(row *table.Row) Status {
	switch row.Meaning("확정이관구분") {
	case "연기":
		return Postponed
	case "미보유":
		return NotHeld
	}
	return Accepted
}

// HasAnswered reports whether a reply is the store's own, to a batch that it has received.
func (r *Receiver) HasAnswered(reply *Batch) (bool, error) {
	kept, err := r.Archive().KeptLists()
	return slices.ContainsFunc(kept, func(id string) bool {
		batch, _, _ := strings.Cut(id, "~")
		name, _ := table.ParseName(batch)
		inbound := slices.ContainsFunc(table.Kinds, func(k *table.Kind) bool { return k.Inbound && k.Name == name.Token && k.IsAnsweredBy(reply.Kind) })
		return inbound && name.Agency == reply.Name.Agency && name.Stamp == reply.Name.Stamp
	}), err
}

// ReadReply keeps a reply that has its end file, and logs what it says of each file. Reading it again logs nothing more.
func (r *Receiver) ReadReply(ctx context.Context, b *Batch, report func(Problem), tell func(Answer)) (o Outcome, err error) {
	o = Outcome{Batch: b.Name.String(), Kind: b.Kind.Name, Status: Accepted}
	before, err := r.Archive().KeptLists()
	if err != nil {
		return o, err
	}
	if o.Evidence, err = r.keep(ctx, b); err != nil {
		return o, err
	}
	s, err := surveyOf(ctx, b, report)
	if err != nil {
		return o, err
	}
	reading := &replyReading{Receiver: r, batch: b, evidence: o.Evidence, isNew: !slices.Contains(before, o.Evidence)}
	err = b.eachRow(b.Kind.Tables[0], func(row *table.Row, faults []table.Fault) error {
		if faults != nil {
			return nil // the survey has reported it
		}
		answer, err := reading.take(row)
		if err != nil {
			return err
		}
		tell(answer)
		o.countAnswer(row, answer)
		return ctx.Err()
	})
	o.Problems = s.Problems
	if o.Problems > 0 {
		o.Status = Invalid
	}
	if err == nil && reading.events != nil {
		_, err = r.Archive().Record(reading.events...)
	}
	return o, err
}

func isAboutFile(row *table.Row) bool { return row.Table.Index(table.FileSerial) >= 0 }

func (o *Outcome) countAnswer(row *table.Row, answer Answer) {
	if answer.Answer == Returned {
		o.Status = Returned
	}
	switch {
	case !isAboutFile(row):
	case answer.Answer == Returned:
		o.Returned++
	case answer.Answer == Accepted:
		o.Accepted++
	}
}

// replyReading gathers the events of one reply.
type replyReading struct {
	*Receiver
	batch    *Batch
	evidence string
	isNew    bool
	// files has the ids to log for, by the key that each of the store's files is sent under.
	files  map[key][]string
	events []store.Event
	// logged has the details of the answers in the log that are about no package. It is nil until it is needed.
	logged map[string]bool
}

func (r *replyReading) take(row *table.Row) (Answer, error) {
	answer := answerIn(row)
	answer.Reply = r.batch.Kind.Name
	if !isAboutFile(row) {
		return answer, nil
	}
	if err := r.findFiles(); err != nil {
		return answer, err
	}
	answer.IDs = r.files[keyOf(row.FileKey().Padded().Exact())]
	mark := fmt.Sprintf("%s in %s%s%d", answer.Answer, r.evidence, lineMark, row.Line)
	event := store.Event{Type: store.TypeTransfer, Outcome: store.Success, Detail: mark + ": " + words(answer.Subject, answer.Detail)}
	if answer.Answer != Accepted && answer.Answer != Scheduled {
		event.Outcome = store.Failure
	}
	if answer.IDs == nil {
		return answer, r.addUnlessLogged(event)
	}
	for p, err := range r.Archive().Load(answer.IDs) {
		if err != nil {
			return answer, err
		}
		if !slices.ContainsFunc(p.Notable, func(e index.Event) bool { return strings.HasPrefix(e.Detail, mark+":") }) {
			event.ID = p.ID
			r.events = append(r.events, event)
		}
	}
	return answer, nil
}

// addUnlessLogged adds the event of an answer about no package. That the reply has been kept
// does not show that its answers were logged, since a crash may have come between the two.
func (r *replyReading) addUnlessLogged(event store.Event) error {
	if !r.isNew && r.logged == nil {
		r.logged = map[string]bool{}
		for e, err := range r.Archive().Events() {
			if err != nil {
				return err
			}
			if e.Type == store.TypeTransfer && e.ID == "" {
				r.logged[e.Detail] = true
			}
		}
	}
	if !r.logged[event.Detail] {
		r.events = append(r.events, event)
	}
	return nil
}

// findFiles works out the key of each of the store's files, as Prepare does.
func (r *replyReading) findFiles() error {
	if r.files != nil {
		return nil
	}
	r.files = map[key][]string{}
	arranged, err := browse.NewArranger(r.Archive(), access.Owner).Current()
	if err != nil {
		return err
	}
	c := newCompiler(r.Archive(), r.batch.Name)
	defer c.close()
	for _, agency := range arranged.Agencies {
		for _, file := range agency.Files {
			clear(c.files) // each is to get the key that it would have alone
			own, err := c.file(file)
			if err != nil {
				r.Archive().Warn(lang.Errorf("no answer is logged for a file whose key cannot be read: %w", err))
				continue
			}
			r.noteFile(file, own)
		}
	}
	return nil
}

// noteFile notes both the keys that a file may have been sent under. One that two files share is nobody's.
func (r *replyReading) noteFile(file *browse.File, own outbound) {
	members := ownMembers(file)
	if len(members) == 0 {
		members = file.Members
	}
	var ids []string
	for _, m := range members {
		ids = append(ids, m.ID)
	}
	plain := keyOf(own.FileKey().Padded().Exact())
	_, shared := r.files[plain]
	r.files[plain] = ids
	if shared {
		r.files[plain] = nil
	}
	own.rekey(table.FileSerial, serial(own.ID, 20))
	r.files[keyOf(own.FileKey().Padded().Exact())] = ids
}
