package fsview

import (
	"archivefs/internal/archive"
	"archivefs/internal/index"
)

// packageSource is where packages' folders come from: an archive, or one package outside any store.
type packageSource interface {
	Package(id string) (*index.Package, error)
	OpenStored(*index.Object) (*archive.Opened, error)
}

type singlePackage struct {
	catalogued *index.Package
	opened     *archive.Opened
}

func (s singlePackage) Package(string) (*index.Package, error) { return s.catalogued, nil }

func (s singlePackage) OpenStored(*index.Object) (*archive.Opened, error) { return s.opened, nil }

// OfPackage returns the folder that a package from archive.OpenAndCatalogue would have in a mount.
// It is for an Extraction, which checks each file's digest.
func OfPackage(opened *archive.Opened, catalogued *index.Package) Dir {
	return viewOf(singlePackage{catalogued, opened}).revisionDir(catalogued.ID, latest)
}

// stored reports whether the packages were ingested.
func (v *View) stored() bool { return v.archive != nil }
