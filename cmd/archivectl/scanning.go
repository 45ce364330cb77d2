package main

import (
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/content/clamd"
)

// scanningFlags name a virus scanner.
type scanningFlags struct {
	socket  string
	timeout cli.Duration
	client  *clamd.Client
}

func (f *scanningFlags) add(cmd *cobra.Command) {
	f.timeout.Duration = clamd.DefaultTimeout
	flags := cmd.Flags()
	flags.StringVar(&f.socket, "clamd", "", "have the documents scanned for viruses by the clamd at this Unix `SOCKET`")
	flags.Var(&f.timeout, "clamd-timeout", "give up if clamd is silent for this `DURATION`")
}

// connect returns the scanner, or nil if none was asked for. The caller closes f.
func (f *scanningFlags) connect(cmd *cobra.Command) (archive.VirusScanner, error) {
	// An empty name, as from a variable that is not set, must not turn scanning off.
	asked := cmd.Flags().Changed("clamd") || cmd.Flags().Changed("clamd-timeout")
	switch {
	case !asked:
		return nil, nil
	case f.socket == "":
		return nil, cli.Usagef("give the path of clamd's socket with --clamd")
	case f.timeout.Duration <= 0:
		return nil, cli.Usagef("--clamd-timeout must be more than 0")
	}
	var err error
	if f.client, err = clamd.Connect(cmd.Context(), f.socket, f.timeout.Duration); err != nil {
		return nil, err
	}
	return f.client, nil
}

func (f *scanningFlags) close() {
	if f.client != nil {
		f.client.Close()
	}
}
