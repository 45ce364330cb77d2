package format

import "archivefs/internal/record"

// Container is a format whose packages may be no more than a wrapping for other packages.
type Container interface {
	Format
	// Contents verifies a wrapping, and returns what is in it. It returns no packages for one that is unsound, or is no wrapping.
	Contents(src *record.Source) Contents
}

// Contents are the packages in a container.
type Contents struct {
	Packages []Enclosed
	// Partial is set if the container also has documents that are in none of them.
	Partial bool
}

// Enclosed is a package in a container.
type Enclosed struct {
	// Path is slash-separated, from the top of the container.
	Path   string
	Folder bool
	// Current is set for the package that stands for its record, and not for those of its other revisions.
	Current bool
	Files   []EnclosedFile
	// Rights are the container's restrictions on it. They open nothing.
	Rights record.Rights
	// Findings are the container's warnings that bear on it.
	Findings []record.Finding
}

// EnclosedFile is a file of an enclosed package. Its name is as in a record.File, and its content lies in the container's parts.
type EnclosedFile struct {
	Name string
	record.Content
}
