package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"archivefs/internal/advice"
)

// Severity says what a finding does: an error refuses a package.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
)

// Code is the stable name of a kind of finding.
type Code string

// Codes found by reading a package. These can be waived.
const (
	Malformed            Code = "malformed"
	Limit                Code = "limit"
	Schema               Code = "schema"
	ContentRule          Code = "content-rule"
	DigestMismatch       Code = "digest-mismatch"
	Unsigned             Code = "unsigned"
	SignatureMismatch    Code = "signature-mismatch"
	UntrustedSigner      Code = "untrusted-signer"
	CertificateInvalid   Code = "certificate-invalid"
	WeakAlgorithm        Code = "weak-algorithm"
	UnsupportedAlgorithm Code = "unsupported-algorithm"
	Packaging            Code = "packaging"
	ExternalContent      Code = "external-content"
	IDConflict           Code = "id-conflict"
	UnauthorizedSigner   Code = "unauthorized-signer"
	Disposed             Code = "disposed"
	SelfLocked           Code = "self-locked"
	NoFileID             Code = "no-file-id"
	Virus                Code = "virus"
	Unscanned            Code = "unscanned"
)

// Codes found by reading a store or a disk. These cannot be waived.
const (
	Unreadable   Code = "unreadable"
	Missing      Code = "missing"
	Stray        Code = "stray"
	LogBroken    Code = "log-broken"
	ReplicaAhead Code = "replica-ahead"
	Adopted      Code = "adopted"
	NoSource     Code = "no-source"
	Restored     Code = "restored"
	Parity       Code = "parity"
)

// Waivable lists the codes that an archivist may accept.
var Waivable = []Code{
	Malformed, Limit, Schema, ContentRule, DigestMismatch, Unsigned, SignatureMismatch, UntrustedSigner,
	CertificateInvalid, WeakAlgorithm, UnsupportedAlgorithm, Packaging, ExternalContent, IDConflict, UnauthorizedSigner, Disposed,
	SelfLocked, NoFileID, Virus, Unscanned,
}

// LeavesSignerUnproven reports whether a package with an error of this code may not be what its signers signed, or may not be theirs.
func (c Code) LeavesSignerUnproven() bool {
	switch c {
	case Malformed, Limit, DigestMismatch, Unsigned, SignatureMismatch, UntrustedSigner, CertificateInvalid, UnsupportedAlgorithm:
		return true
	}
	return false
}

// remedy returns what can be done about an error of this code in a package.
func (c Code) remedy() advice.Remedy {
	switch c {
	case Malformed, DigestMismatch, SignatureMismatch:
		return advice.AskForSoundCopy
	case Limit:
		return advice.AskToRepack
	case Schema, ContentRule:
		return advice.AskToCorrect.With(string(c))
	case Unsigned:
		return advice.AskForSignedCopy
	case UntrustedSigner:
		return advice.TrustRoot
	case CertificateInvalid:
		return advice.AskToSignAgain
	case UnsupportedAlgorithm:
		return advice.AcceptUnverified
	case Disposed:
		return advice.AcceptDisposed
	case IDConflict:
		return advice.KeepBoth
	case Virus:
		return advice.AskForCleanCopy
	case Unscanned:
		return advice.AcceptUnscanned
	}
	return advice.Remedy{}
}

// Finding is one thing found about a package or a store.
type Finding struct {
	Code     Code     `json:"code"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	// Where is the member, element or signature concerned. With Code it identifies
	// the finding: a waiver covers that pair and no other.
	Where string `json:"where,omitempty"`
	// File is the damaged, missing or stray file, relative to the store.
	File string `json:"file,omitempty"`
	// Range is the damaged part of File.
	Range  *Span `json:"range,omitempty"`
	Waived bool  `json:"waived,omitempty"`
	// Remedy is what the user can do about it. In JSON it is the end of the message.
	Remedy advice.Remedy `json:"-"`
}

// Text returns the message, followed by its advice.
func (f Finding) Text() string { return f.Remedy.After(f.Message) }

// MarshalJSON writes the finding with its advice in the message, as scripts and the log have it.
func (f Finding) MarshalJSON() ([]byte, error) {
	type fields Finding
	f.Message = f.Text()
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(fields(f))
	return out.Bytes(), err
}

// Soften turns an error into a warning. The advice on how to get it admitted no longer applies.
func (f *Finding) Soften() {
	f.Severity = Warning
	f.Remedy = advice.Remedy{}
}

// Refuses reports whether any finding is an error.
func Refuses(findings []Finding) bool {
	return slices.ContainsFunc(findings, func(f Finding) bool { return f.Severity == Error })
}

// Waivers returns the findings that have been waived.
func Waivers(findings []Finding) []Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !f.Waived })
}

// maxAlike bounds the findings of one code and severity that a report spells out.
const maxAlike = 100

type kind struct {
	code     Code
	severity Severity
}

// Report accumulates findings. Its zero value is ready for use.
type Report struct {
	extended bool
	findings []Finding
	counts   map[kind]int
}

// Errorf adds an error, with the remedy for its code.
func (r *Report) Errorf(code Code, where, format string, args ...any) {
	r.Addf(Error, code, where, format, args...)
}

// Warnf adds a warning.
func (r *Report) Warnf(code Code, where, format string, args ...any) {
	r.Addf(Warning, code, where, format, args...)
}

// Addf adds a finding of the given severity.
func (r *Report) Addf(severity Severity, code Code, where, format string, args ...any) {
	if r.counts[kind{code, severity}] <= maxAlike {
		r.Add(Newf(severity, code, where, format, args...))
	}
}

// Add adds a finding, unless there are too many of its kind.
func (r *Report) Add(f Finding) {
	if r.counts == nil {
		r.counts = map[kind]int{}
	}
	k := kind{f.Code, f.Severity}
	r.counts[k]++
	switch {
	case r.counts[k] <= maxAlike:
		r.findings = append(r.findings, f)
	case r.counts[k] == maxAlike+1:
		r.findings = append(r.findings, Newf(f.Severity, f.Code, "elsewhere", "more findings of this kind are not listed"))
	}
}

// AddWithin adds a finding about a package that lies within this one, in the named member.
func (r *Report) AddWithin(member string, f Finding) {
	f.Where = member + ", " + f.Where
	f.Message = member + ", " + f.Message // a package's finding begins with its Where
	r.Add(f)
}

// Findings returns what was added, in order. It is never nil.
func (r *Report) Findings() []Finding { return append([]Finding{}, r.findings...) }

// Err returns the first error, without its advice on admission, or nil.
func (r *Report) Err() error {
	for _, f := range r.findings {
		if f.Severity == Error {
			return errors.New(f.Message)
		}
	}
	return nil
}

// Newf makes a finding about a package. An error has the remedy for its code.
func Newf(severity Severity, code Code, where, format string, args ...any) Finding {
	f := Finding{Code: code, Severity: severity, Where: where, Message: where + ": " + fmt.Sprintf(format, args...) + "."}
	if severity == Error {
		f.Remedy = code.remedy()
	}
	return f
}

// WithRemedy returns the finding with other advice.
func (f Finding) WithRemedy(r advice.Remedy) Finding {
	f.Remedy = r
	return f
}

// Extend notes that the package relies on a reading that release 0.1.0 lacks. See Package.Extended.
func (r *Report) Extend() { r.extended = true }

// IsExtended reports whether Extend has been called.
func (r *Report) IsExtended() bool { return r.extended }
