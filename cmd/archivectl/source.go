package main

import (
	"cmp"
	"context"
	"os"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/record"
	"archivefs/internal/store"
)

// withPackage gives use the package at a path, or else the stored one with that id, once it has been verified.
func (b *batch) withPackage(ctx context.Context, name string, use func(*archive.Opened) error) error {
	config, noStore := b.config()
	if _, err := os.Lstat(name); err != nil && noStore == nil {
		a, err := archive.Open(config)
		if err != nil {
			return err
		}
		defer a.Close()
		return withNearest(a, b.withStored(ctx, a, name, use))
	}
	opts, trust, err := b.standards()
	if err != nil {
		return err
	}
	opened, err := archive.OpenPath(ctx, name, trust, opts)
	if err != nil {
		return err
	}
	defer opened.Close()
	if record.Refuses(opened.Findings) {
		b.counts = map[archive.Status]int{}
		b.report(archive.Result{Path: name, ID: opened.ID, Status: archive.Invalid, Findings: opened.Findings})
		return cli.Bad
	}
	return use(opened)
}

// withStored audits a package, and gives use its latest revision if that is sound.
func (g *global) withStored(ctx context.Context, a *archive.Archive, id string, use func(*archive.Opened) error) error {
	p, err := a.Package(id)
	if err != nil {
		return err
	}
	status := cli.Failed
	if _, err := fixity.Audit(ctx, a, fixity.Options{IDs: []string{p.ID}}, func(v fixity.Verdict, head store.Head) {
		if v.Object == p.Latest().Key && v.Status == store.OK {
			status = cli.OK
		} else if v.Object == p.Latest().Key {
			if g.printVerdict(v, head); v.Status.Bad() {
				status = cli.Bad
			}
		}
	}); err != nil || status != cli.OK {
		return cmp.Or(err, status.Err())
	}
	for _, objection := range p.Standing.Objections() {
		g.warnf("%s, %s", p.ID, objection.WithRemedy(advice.Remedy{}))
	}
	opened, err := a.OpenStored(p.Latest())
	if err != nil {
		return err
	}
	defer opened.Close()
	return use(opened)
}

// outsideStore refuses to write into the store, if one is named.
func (g *global) outsideStore(names ...string) error {
	config, err := g.config()
	if err != nil || !archive.IsStore(config.Store) {
		return nil
	}
	return archive.Outside(config.Store.Path("."), names...)
}
