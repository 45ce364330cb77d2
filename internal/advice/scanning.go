package advice

// Remedies for a virus check.
var (
	StartScanner    = remedy("Start clamd, and give --clamd the LocalSocket of its clamd.conf.")
	WaitForScanner  = remedy("See to clamd, or wait longer with --clamd-timeout.")
	SetScanAlerts   = remedy("Put 'AlertExceedsMax yes' and 'AlertEncrypted yes' in clamd.conf, and restart clamd.")
	AskForCleanCopy = remedy("Ask the sender for a clean copy, or take it as it is with --accept virus.")
	AcceptUnscanned = remedy("To take it unscanned, give --accept unscanned.")
)
