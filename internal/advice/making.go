package advice

// Remedies for a package that cannot be made as asked, or is made with a warning.
var (
	GiveTitle     = remedy("Give one with --title, or in the metadata.")
	GiveChange    = remedy("Give metadata, documents, --transfer-to or --reason.")
	CorrectReason = remedy("Correct --reason or --transfer-to.")
	GiveLockKey   = remedy("Give that with --lock-key and --lock-cert.")
	GiveFileID    = remedy("Give its identifier with --file-id, or in the metadata.")
	GiveCopies    = remedy("Leave out --preserve, and give ready-made ones with --copy.")
	AddDocuments  = remedy("Add documents, or leave out --preserve.")
	MapColumns    = remedy("Say what a heading means with --column HEADING=NAME, or ignore its column with --column HEADING=.")
	PickSheet     = remedy("Pick one with --sheet NAME.")
	// UseTemplate heads a metadata template. Its blank is the format.
	UseTemplate = remedy("Metadata for 'archivectl pack --format %[1]s --meta FILE'.")
)
