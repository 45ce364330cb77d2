package main

import (
	"archivefs/cmd/internal/cli"
	"archivefs/internal/advice"
	"archivefs/internal/archive"
	"archivefs/internal/signature/pki"
)

// trustFor returns the trust in the files, or with none that of the store, if there is one.
func (g *global) trustFor(files []string) (*pki.Trust, error) {
	config, err := g.config()
	if len(files) > 0 || err != nil {
		return readTrust(files)
	}
	a, err := archive.Open(config)
	if err != nil {
		g.warn("no signer is trusted: " + advice.Explain(err))
		return readTrust(nil)
	}
	defer a.Close()
	return a.Trust()
}

func readTrust(files []string) (*pki.Trust, error) {
	var all []pki.Item
	for _, file := range files {
		items, err := archive.ReadTrustFile(file)
		if err != nil {
			return nil, cli.Usagef("--trust: %w", err)
		}
		all = append(all, items...)
	}
	return pki.NewTrust(all...), nil
}
