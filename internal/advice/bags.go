package advice

// Remedies for a bag.
var (
	AcceptBag         = remedy("If you know where it came from, take it with --accept unsigned; it will not be open.")
	AskForCompleteBag = remedy("Ask the sender for a complete bag, or put the files in its folder yourself.")
	UnzipBag          = remedy("Unzip it, and give the folder instead.")
	RestrictAgain     = remedy("Ingest keeps a new record closed if the bag says so. Set anything else again in the receiving store, with 'archivectl decide' or 'archivectl hold'.")
)
