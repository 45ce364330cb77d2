package record

import (
	"archivefs/internal/advice"
	"archivefs/internal/lang"
)

// Explanation is a finding in words that the catalogue has.
type Explanation struct {
	// Problem says what is wrong, and Advice what to do.
	Problem lang.Text
	Advice  advice.Remedy
	// Detail is the finding's own message, without its advice. It is English.
	Detail string
}

// Explain returns the explanation of a finding, whether it is new or has been read from the log.
func (f Finding) Explain() Explanation {
	e := Explanation{Problem: f.problem(), Advice: f.Remedy, Detail: f.Message}
	if e.Advice.IsZero() {
		e.Detail, e.Advice = advice.Cut(f.Message)
	}
	if e.Advice.IsZero() {
		e.Advice = f.usualAdvice()
	}
	return e
}

// In implements lang.Translatable. It leaves out the detail.
func (e Explanation) In(l lang.Language) string { return e.Problem.In(l) + " " + e.Advice.In(l) }

func (e Explanation) String() string { return e.In(lang.English) }

// In implements lang.Translatable.
func (f Finding) In(l lang.Language) string {
	if l == lang.English {
		return f.Text()
	}
	e := f.Explain()
	return e.In(l) + " (" + e.Detail + ")"
}

func (f Finding) String() string { return f.Text() }

func (f Finding) problem() lang.Text {
	switch {
	case f.Code == DigestMismatch && f.File != "":
		return lang.Text("A stored file is damaged.")
	case f.Code == LogBroken && f.Severity == Warning && !f.Waived:
		return lang.Text("The log does not continue the one that the replica has, as after a restore.")
	}
	return f.Code.Problem()
}

// Problem says in general what a finding of this code means.
func (c Code) Problem() lang.Text {
	switch c {
	case Malformed:
		return lang.Text("The package's structure is wrong, or it is cut short.")
	case Limit:
		return lang.Text("It passes a limit of what is read.")
	case Schema:
		return lang.Text("The metadata departs from the standard.")
	case ContentRule:
		return lang.Text("Its values contradict each other or its documents.")
	case DigestMismatch:
		return lang.Text("Its content has changed since it was signed.")
	case Unsigned:
		return lang.Text("All or part of it is not signed.")
	case SignatureMismatch:
		return lang.Text("A signature does not verify.")
	case UntrustedSigner:
		return lang.Text("The signer is not trusted.")
	case CertificateInvalid:
		return lang.Text("A certificate was not valid for that signature.")
	case WeakAlgorithm:
		return lang.Text("It relies on an algorithm that is no longer safe.")
	case UnsupportedAlgorithm:
		return lang.Text("It uses an algorithm that cannot be checked here. That does not mean that it was altered.")
	case Packaging:
		return lang.Text("It is not packed as the standard asks.")
	case ExternalContent:
		return lang.Text("A document is kept outside the package, and was not given.")
	case IDConflict:
		return lang.Text("Another package has the same id.")
	case UnauthorizedSigner:
		return lang.Text("The signer has no authority over the record.")
	case Disposed:
		return lang.Text("The record has been destroyed or withdrawn.")
	case SelfLocked:
		return lang.Text("Its lock was made with its signing key.")
	case NoFileID:
		return lang.Text("The record does not name its file (철).")
	case Virus:
		return lang.Text("A virus was found.")
	case Unscanned:
		return lang.Text("Not all of it was scanned for viruses.")
	case Unreadable:
		return lang.Text("It could not be read or written. That does not mean that it is damaged.")
	case Missing:
		return lang.Text("A stored file is missing.")
	case Stray:
		return lang.Text("The store has a file that does not belong in it.")
	case LogBroken:
		return lang.Text("The store's log has been changed or damaged.")
	case ReplicaAhead:
		return lang.Text("A replica has changes that this store lacks.")
	case Adopted:
		return lang.Text("A stored package had no event in the log, and now has one.")
	case NoSource:
		return lang.Text("No sound copy was found.")
	case Restored:
		return lang.Text("What was damaged or missing has been restored.")
	case Parity:
		return lang.Text("Parity was damaged or missing. The record is not harmed.")
	}
	return UnknownProblem
}

// UnknownProblem is that of a code which only a later release knows.
const UnknownProblem = lang.Text("A problem was found.")

func (f Finding) usualAdvice() advice.Remedy {
	switch {
	case f.Waived:
		return advice.WasWaived
	case f.Code == DigestMismatch && f.File != "", f.Code == Missing:
		return advice.RepairObject
	case f.Severity == Error && !f.Code.remedy().IsZero():
		return f.Code.remedy()
	}
	switch f.Code {
	case WeakAlgorithm:
		return advice.SealWeak
	case CertificateInvalid:
		return advice.CheckCertificate
	case ExternalContent:
		return advice.ResolveDocuments
	case IDConflict:
		return advice.CompareBoth
	case UnauthorizedSigner:
		return advice.ReviewAuthority
	case Disposed:
		return advice.ReviewDisposal
	case Virus:
		return advice.IsolateVirus
	case Unscanned:
		return advice.ScanLater
	case Unreadable:
		return advice.TryAgain
	case Stray:
		return advice.MoveStray
	case LogBroken:
		if f.Severity == Error {
			return advice.CompareLogs
		}
		return advice.BothLogsKept
	case ReplicaAhead:
		return advice.ReplicateBack
	case NoSource:
		return advice.RepairFirst
	case Adopted, Restored, Parity:
		return advice.NothingToDo
	}
	return advice.TellSender
}
