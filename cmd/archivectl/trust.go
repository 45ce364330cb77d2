package main

import (
	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/signature/pki"
	"archivefs/internal/standing"
)

// trustFor returns the trust in the files. With none it returns the trust and the bindings of the store, if there is one.
func (g *global) trustFor(files []string) (*pki.Trust, standing.Bindings, error) {
	config, err := g.config()
	if len(files) > 0 || err != nil {
		trust, err := readTrust(files)
		return trust, nil, err
	}
	a, err := archive.Open(config)
	if err != nil {
		g.warnf("no signer is trusted: %s", explained(err))
		return pki.NewTrust(), nil, nil
	}
	defer a.Close()
	trust, err := a.Trust()
	if err != nil {
		return nil, nil, err
	}
	bindings, err := a.Bindings()
	return trust, bindings, err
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
