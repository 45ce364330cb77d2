package advice

// Remedies for decisions and disposals.
var (
	AcceptDisposed    = remedy("If it must be kept after all, ingest it with --accept disposed.")
	CarryDisposal     = remedy("'archivectl replicate --dispose' removes it there too, unless it is on hold.")
	CarryDisposalBack = remedy("The replica has disposed of it. To do so here too, run 'archivectl replicate --dispose' from the replica to this store.")
	FinishDisposal    = remedy("'archivectl dispose --yes' removes them.")
	GiveWarrant       = remedy("Give --by NAME and --reason TEXT.")
	Approve           = remedy("'archivectl decide --destroy' approves that.")
	ReleaseHold       = remedy("'archivectl hold --release' ends a hold.")
	SetRetention      = remedy("'archivectl decide --retention' sets a period.")
	WithdrawWhole     = remedy("Withdraw the whole package, or ingest the earlier revision first.")
	SettleAuthority   = remedy("Bind its signer with 'archivectl trust bind', or withdraw it; or decide without --key.")
)
