package fulltext

import "github.com/ncruces/go-sqlite3/vfs"

// unmappedVFS names the system's files without their memory maps. go-sqlite3 0.38 offers SQLite a map of
// a database that has checksums, withholds it later, and then panics at a checkpoint after another connection's write.
const unmappedVFS = "unmapped"

func init() { vfs.Register(unmappedVFS, unmapped{vfs.Find("os").(vfs.VFSFilename)}) }

type unmapped struct{ vfs.VFSFilename }

// walFile is all that a database with a write-ahead log needs of a file.
type walFile interface {
	vfs.FileSharedMemory
	vfs.FilePersistWAL
	vfs.FilePowersafeOverwrite
	vfs.FileLockState
}

// OpenFilename implements vfs.VFSFilename.
func (u unmapped) OpenFilename(name *vfs.Filename, flags vfs.OpenFlag) (vfs.File, vfs.OpenFlag, error) {
	file, flags, err := u.VFSFilename.OpenFilename(name, flags)
	narrowed, ok := file.(walFile)
	if err != nil || !ok {
		return file, flags, err
	}
	return struct{ walFile }{narrowed}, flags, nil
}
