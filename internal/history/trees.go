package history

import (
	"github.com/beevik/etree"
	lru "github.com/hashicorp/golang-lru/v2"

	"archivefs/internal/archive"
	"archivefs/internal/record"
)

const (
	keptTrees = 64
	// maxKeptTree bounds the bytes of metadata whose tree is kept.
	maxKeptTree = 32 << 10
)

// Trees keeps parsed metadata for histories that overlap, as those of neighbouring revisions do. It is safe for concurrent use.
type Trees struct {
	kept *lru.Cache[treeKey, *etree.Element]
}

type treeKey struct {
	admission string
	revision  int
}

// NewTrees returns an empty Trees.
func NewTrees() *Trees {
	kept, _ := lru.New[treeKey, *etree.Element](keptTrees) // it fails only for a size below one
	return &Trees{kept}
}

// parse returns a tree that must not be changed. t may be nil.
func (t *Trees) parse(key treeKey, opened *archive.Opened, metadata record.Content) (*etree.Element, error) {
	if t == nil || metadata.Size > maxKeptTree {
		return opened.Parse(metadata)
	}
	root, ok := t.kept.Get(key)
	if ok {
		return root, nil
	}
	root, err := opened.Parse(metadata)
	if err == nil {
		t.kept.Add(key, root)
	}
	return root, err
}
