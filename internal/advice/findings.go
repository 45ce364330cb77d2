package advice

// What to do about a finding that has no remedy of its own. Its English message needs none, but its Korean statement is general.
var (
	WasWaived        = remedy("It was accepted knowingly, and the log says so.")
	TellSender       = remedy("This alone refuses no package, except with --strict. Tell the sender, so that later packages are right.")
	SealWeak         = remedy("To prove later that it has not changed, seal the store with 'archivectl seal'.")
	CheckCertificate = remedy("Ask the sender when it was signed, and whether the certificate was valid then.")
	CompareBoth      = remedy("Compare the two with 'archivectl show'.")
	ReviewAuthority  = remedy("If the signer may revise it, bind the signer with 'archivectl trust bind'.")
	ReviewDisposal   = remedy("'archivectl ls --disposed' says who decided that, and why.")
	ScanLater        = remedy("Mend the cause, and scan it with 'archivectl analyze --clamd SOCKET'.")
	IsolateVirus     = remedy("Do not open the document. Ask the sender for a clean copy.")
	TryAgain         = remedy("Mend the cause, and run this again.")
	MoveStray        = remedy("It is left where it is. Move it out of the store if it is not needed.")
	RepairFirst      = remedy("Audit the store, and repair it from another replica or backup.")
	CompareLogs      = remedy("See that any hash that you gave is this store's, and compare the store with a replica.")
	BothLogsKept     = remedy("The replica keeps both logs. If you did restore the store, nothing need be done.")
	NothingToDo      = remedy("Nothing need be done.")
)
