package archive

import (
	"context"

	"archivefs/internal/record"
	"archivefs/internal/store"
)

// scan has a sealed candidate checked for viruses. It stays sealed only if the policy lets it in with what is found.
func (in *ingest) scan(ctx context.Context, c *candidate) error {
	c.sealed = false
	scan, err := newPackageScan(ctx, in.Scanner)
	if err != nil {
		return err
	}
	admission := &c.staged.Admission
	opened := &Opened{Package: c.Package, Findings: c.Findings, Parts: admission.Parts, newReader: func() partReader { return stagedParts{c.staged} }}
	check, err := scan.check(ctx, opened)
	if err != nil {
		return err
	}
	if check.Err != nil {
		return check.Err
	}
	check.Findings = in.policyFor(c).Apply(check.Findings...)
	c.Findings = append(c.Findings, check.Findings...)
	if record.Refuses(c.Findings) {
		return nil
	}
	if len(check.Findings) > 0 {
		admission.Findings = c.Findings
		if err := c.staged.Seal(); err != nil {
			return err
		}
	}
	c.virusCheck, c.sealed = check, true
	return nil
}

// virusEvents returns the event of a candidate's virus check, if it had one. The candidate must have its id.
func (c *candidate) virusEvents() []store.Event {
	if c.virusCheck == nil {
		return nil
	}
	c.virusCheck.ID, c.virusCheck.Object = c.ID, c.staged.Admission.Object
	return []store.Event{c.virusCheck.event()}
}
