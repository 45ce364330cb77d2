package advice

// Remedies for a package that is refused, or admitted with a warning.
var (
	AskForSoundCopy  = remedy("Ask the sender for a sound copy.")
	AskToRepack      = remedy("Ask the sender to divide or repack it.")
	AskToCorrect     = remedy("Ask the sender to correct it, or take it as it is with --accept %[1]s.")
	AskForSignedCopy = remedy("Ask the sender for a fully signed copy, or take it as it is with --accept unsigned.")
	AskToSignAgain   = remedy("Ask the sender to sign it again, or take it as it is with --accept certificate-invalid.")
	TrustSigner      = remedy("No root can mend that. If you know the signer, trust its own certificate: 'archivectl unpack --accept untrusted-signer' " +
		"writes it in signatures/, and 'archivectl trust add FILE' takes it (with no store, give --trust FILE).")
	TrustRoot = remedy("Get its root certificate and run 'archivectl trust add FILE' (with no store, give --trust FILE), " +
		"or take it as it is with --accept untrusted-signer.")
	AcceptUnverified = remedy("To take it unverified, give --accept unsupported-algorithm.")
	BindSigner       = remedy("If the signer may do so, run 'archivectl trust bind --custodian CERTIFICATE' for the archive's own, " +
		"or 'archivectl trust bind --agency %[1]s CERTIFICATE' for the agency's. With --accept unauthorized-signer it is taken, and opens nothing.")
	BindCustodian = remedy("If the signer is the archive's own, run 'archivectl trust bind --custodian CERTIFICATE'. " +
		"With --accept unauthorized-signer it is taken, and opens nothing.")
	UnzipFirst        = remedy("Unzip it with another program, and ingest the folder.")
	PackDocuments     = remedy("'archivectl pack' makes a package of documents.")
	AskForKnownFormat = remedy("Ask the sender for one of the formats that are read, or take its documents out and give them to 'archivectl pack'.")
	KeepBoth          = remedy("To keep both, ingest with --accept id-conflict.")
	NameInResolveMap  = remedy("Name its file in a --resolve map.")
	ResolveDocuments  = remedy("Ingest it again with --resolve.")
	OpenAsDIP         = remedy("'archivectl dip open' reads it.")
	WriteProof        = remedy("'archivectl seal prove' writes one.")
	MakeSeal          = remedy("'archivectl seal' makes one.")
	FindID            = remedy("'archivectl ls' lists the ids, and 'archivectl search WORD' finds one.")
)
