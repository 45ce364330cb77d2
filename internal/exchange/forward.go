package exchange

import (
	"cmp"
	"fmt"
	"path"

	"archivefs/internal/browse"
	"archivefs/internal/exchange/table"
	"archivefs/internal/format/draft"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// transferFile adds a file to a transfer, with its records and their packages.
func (p *preparer) transferFile(file *browse.File, own outbound) error {
	if err := p.forward(own, own); err != nil {
		return err
	}
	return p.eachRecord(file, own, func(o outbound) error {
		if own.isListed() && !o.isListed() {
			return errNotWhole(o.ID, 0)
		}
		return p.forward(o, own)
	})
}

func (p *preparer) forward(o, file outbound) error {
	p.warnOf(o, file)
	if o.isListed() {
		p.outcome.Listed++
	} else {
		p.outcome.Packages++
		name, err := p.nameOf(o)
		if err == nil {
			o.Keep(table.PackageName, name)
			err = p.addPackage(o, path.Join(PackageFolder, name))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", o.ID, err)
		}
	}
	p.write(o.ID, append([]*table.Row{o.Row}, o.details...)...)
	return nil
}

// warnOf tells of what the receiver may refuse, or will not learn.
func (p *preparer) warnOf(o, file outbound) {
	held := o.Latest()
	if held.Format != record.NEO2 && !o.isListed() {
		p.warn(o.ID, lang.Errorf("it is sent as %s, and the standard provides only for NEO2", held.Format))
	}
	if len(held.Waived) > 0 {
		p.warn(o.ID, lang.Errorf("it was admitted under a waiver of %s, and the receiver will need the same", held.Waived))
	}
	if o.Standing.Hold != nil && !o.Standing.HoldInherited {
		p.warn(o.ID, lang.Errorf("it is on hold, which the lists have no field for"))
	}
	period := o.Standing.Retention.Period
	if o.Standing.RetentionDecided && !isSamePeriod(period, file.Meaning(table.Retention)) && !isSamePeriod(period, o.latest.Summary.Retention) {
		p.warn(o.ID, lang.Errorf("its retention of %s is neither in its package nor its file's, so the lists cannot carry it", period))
	}
}

// addPackage copies a package as it was received.
func (p *preparer) addPackage(o outbound, name string) error {
	if len(o.latest.External) > 0 {
		return draft.Faultf("it is a logical package, whose documents a transfer cannot carry")
	}
	opened, err := p.archive.OpenStored(o.Latest())
	if err != nil {
		return err
	}
	defer opened.Close()
	for _, f := range opened.Files {
		target, doc := name, draft.Document{Name: f.Name, Data: f.Data, Size: f.Size}
		if opened.Folder {
			target = path.Join(name, f.Name)
		}
		if err := cmp.Or(p.ctx.Err(), p.dir.Add(target, f.Size, doc.CopyTo)); err != nil {
			return err
		}
	}
	return nil
}
