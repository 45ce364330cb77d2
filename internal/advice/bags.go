package advice

// Remedies for a bag.
var (
	AcceptBag         = remedy("If you know where it came from, take it with --accept unsigned; it will not be open.")
	AskForCompleteBag = remedy("Ask the sender for a complete bag, or put the files in its folder yourself.")
	UnzipBag          = remedy("Unzip it, and give the folder instead.")
	RestrictAgain     = remedy("The receiving store must set any such restriction again with 'archivectl decide' or 'archivectl hold', before it shows the record.")
)
