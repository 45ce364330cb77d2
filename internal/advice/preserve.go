package advice

// Remedies for a document that gets no preservation copy.
var (
	GiveReadyCopy   = remedy("Save a PDF/A from the document's own program, and give that with --copy.")
	AllowLoss       = remedy("Give a ready-made copy with --copy. If the missing text is not meant to be printed, 'archivectl preserve --max-loss' allows more.")
	AllowMoreTime   = remedy("--preserve-timeout allows longer.")
	InstallPrograms = remedy("'archivectl doctor' says what to install.")
	InstallFonts    = remedy("For an HWP, install fonts-nanum and fonts-unfonts-core. Or give a ready-made copy with --copy.")
	EndApproval     = remedy("'archivectl decide --defer' ends an approval.")
	SettleSigners   = remedy("Bind its signers with 'archivectl trust bind', or withdraw their revisions.")
	DecideRights    = remedy("'archivectl decide --disclosure' settles what may be disclosed.")
	ReplicateFirst  = remedy("Bring this store up to date with 'archivectl replicate'.")
)

// The remedies of doctor for the optional programs.
var (
	// FixInstallPackages has Debian's names in its blank, and FixInstallRHWP a version.
	FixInstallPackages = remedy("sudo apt install %[1]s")
	FixInstallRHWP     = remedy("sudo apt install npm && sudo npm install --global --ignore-scripts @rhwp/core@%[1]s")
	FixNamespaces      = remedy("allow user namespaces, or make copies on a machine with no network")
)
