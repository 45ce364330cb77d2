package advice

// Remedies for trouble with a store, its index or its mount.
var (
	RepairObject = remedy("Restore it with 'archivectl repair --from REPLICA', or ingest the package again.")
	CopyOrRepair = remedy("If this store is a copy made during an ingest, the likely cause is that only the event was copied: copy again. " +
		"Otherwise: Restore it with 'archivectl repair --from REPLICA', or ingest the package again.")
	ReplaceLink      = remedy("Put the folder or file itself in the link's place, or mount its disk there. If it is lost, remove the link and run 'archivectl repair --from REPLICA'.")
	RepairMetadata   = remedy("Restore it with 'archivectl repair --from REPLICA'.")
	RepairLog        = remedy("Restore it with 'archivectl repair --from REPLICA', or give it up with 'archivectl repair --accept log-broken'.")
	TryAnotherCopy   = remedy("Try another; a break in the log that none can mend is given up with 'archivectl repair --accept log-broken'.")
	RunAudit         = remedy("Run 'archivectl audit'.")
	AuditHead        = remedy("'archivectl audit --head HASH' tests for this.")
	CheckPermissions = remedy("If that is in the store, 'archivectl doctor' says how to mend it.")
	RunDoctor        = remedy("Run 'archivectl doctor'.")
	InitAgain        = remedy("'archivectl init' writes that again.")
	InitStore        = remedy("Check the path, or make a store there with 'archivectl init'.")
	ChooseIndex      = remedy("Choose another folder with --index.")
	MakeParity       = remedy("Run 'archivectl parity' where the store can be written.")
	AddTrustAgain    = remedy("Add %[1]s again with 'archivectl trust add', or remove it.")
	NameTrustedItem  = remedy("Give a file, or at least %[1]s digits of a fingerprint from 'archivectl trust list'.")
	WorkAsOwner      = remedy("Work as that user, with 'sudo -u %[1]s', and now run: chown -R %[1]s: %[2]s")
	Unmount          = remedy("Choose another folder, or run: fusermount3 -u %[1]s")
	MountReplica     = remedy("Mount its disk. To start a replica there anew, as on a further disk, add --new.")
	NameReplica      = remedy("Give the id or the location that 'archivectl status' shows.")
	ReplicateBack    = remedy("Bring that back with 'archivectl --store REPLICA replicate --dispose STORE'.")
	MakeMountPoint   = remedy("The mount point must be a folder: mkdir -p %[1]s")
)
