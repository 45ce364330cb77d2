package advice

// Remedies for a request that cannot be met as asked, or is met with a warning.
var (
	DisclosePartly   = remedy("That takes --disclosure 부분공개, with no security level and no limited viewing scope.")
	SeeStanding      = remedy("'archivectl show' says why.")
	AddRedactedCopy  = remedy("An authorised signer adds one with 'archivectl revise --redacted'.")
	IngestAuthorised = remedy("Ingest the last authorised revision, or bind the later signer with 'archivectl trust bind'.")
	HandOutPublic    = remedy("Give --public to hand out only what anyone may read.")
	ChooseOriginal   = remedy("Choose the original with --document, or hand the copy out with 'archivectl extract'.")
)
