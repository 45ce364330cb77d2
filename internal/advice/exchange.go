package advice

// Remedies for a batch that cannot be made or sent.
var (
	GiveTable      = remedy("Give --table, one of %[1]s.")
	GiveAgency     = remedy("Give --agency, a code of 7 letters or digits, and any --time as YYYYMMDDhhmmss.")
	GiveAgencyCode = remedy("Give --agency-code.")
	PackFile       = remedy("'archivectl pack --level file' makes one.")
	WriteUTF8      = remedy("If the receiver reads UTF-8, give --utf8.")
	AllowSender    = remedy("The receiver can give it one with --allow.")
)
