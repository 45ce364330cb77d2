package record

// Scanner describes a virus scanner as it was at the time of a check.
type Scanner struct {
	// Engine is its name and version.
	Engine string `json:"engine"`
	// Signatures is the version and date of its database, if it gives them.
	Signatures string `json:"signatures,omitempty"`
	// Caveat is set if it may pass over a document in silence. Nothing is then known to be clean.
	Caveat string `json:"caveat,omitempty"`
}

func (s Scanner) String() string {
	if s.Signatures == "" {
		return s.Engine + ", signatures of no stated version"
	}
	return s.Engine + ", signatures " + s.Signatures
}

// ScanState is what a virus scanner made of a document.
type ScanState int

// The states. The zero value claims nothing.
const (
	// NotScanned is a document that was not read to its end, or whose inside could not be seen.
	NotScanned ScanState = iota
	Clean
	Infected
)

// ScanResult is a virus scanner's answer for one document.
type ScanResult struct {
	State ScanState
	// Detail is the name of what was found, or why the document was not scanned.
	Detail string
}
