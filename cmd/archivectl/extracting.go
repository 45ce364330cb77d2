package main

import (
	"github.com/dustin/go-humanize"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/fsview"
	"archivefs/internal/lang"
)

// extracted is what extract and unpack say of the files that they wrote.
type extracted struct {
	Files int   `json:"files"`
	Bytes int64 `json:"bytes"`
	// Failed lists the files that could not be verified, and so were not written.
	Failed []string `json:"failed"`
}

// extract has write put a package's folder in dest, gives report the totals, and returns the exit status.
func (g *global) extract(write func(*fsview.Extraction) error, dest string, key *keyFlags, report func(extracted)) (err error) {
	status, failed := cli.OK, []string{}
	x := fsview.Extraction{Link: true, Failed: func(path string, err error) {
		g.warnf("%s was not written: %s", path, explained(err))
		failed = append(failed, path)
		status = status.After(err)
	}}
	x.Renamed = func(path, name string) {
		g.warnf("the destination cannot hold the name %q, so it is written as %s", name, path)
	}
	if key.key != "" {
		if x.Key, err = key.opener(); err != nil {
			return err
		}
	}
	if err := write(&x); err != nil {
		return err
	}
	report(extracted{x.Files, x.Bytes, failed})
	g.printf("Wrote %s, %s, to %s.", lang.Count(x.Files, "file"), humanize.IBytes(uint64(x.Bytes)), dest)
	return status.Err()
}
