package main

import (
	"os"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/lang"
)

type trustLine struct {
	Fingerprint string    `json:"fingerprint"`
	Kind        lang.Word `json:"kind"`
	Subject     string    `json:"subject"`
	From        time.Time `json:"from,omitzero"`
	To          time.Time `json:"to,omitzero"`
	Status      lang.Word `json:"status"`
	// Agency is set for a binding that is not a custodian's.
	Agency string `json:"agency,omitempty"`
}

func newTrustLine(fingerprint, subject string, crl bool, status lang.Word) trustLine {
	line := trustLine{Fingerprint: fingerprint, Subject: subject, Kind: lang.Word("certificate"), Status: status}
	if crl {
		line.Kind = lang.Word("crl")
	}
	return line
}

func (g *global) printTrust(line trustLine) {
	emit(&g.output, line)
	g.printf("%-8s %s  %s %s", line.Status, line.Fingerprint[:16], line.Kind, line.Subject)
}

func (g *global) trustCommand() *cobra.Command {
	trust := &cobra.Command{
		Use:   "trust",
		Short: "Say which certificates and CRLs are trusted, and who may change whose records",
		Example: `  archivectl trust add GPKIRootCA1.pem issuing-ca.crl
  archivectl trust bind --custodian archive.pem
  archivectl trust list
  archivectl trust remove 407c276bead2e4af`,
		RunE: needsVerb,
	}
	trust.AddCommand(&cobra.Command{
		Use:     "add FILE...",
		Short:   "Trust the certificates, and apply the CRLs, in PEM or DER files",
		Example: "  archivectl trust add root.pem",
		Args:    cobra.MinimumNArgs(1),
		RunE:    g.withArchive(g.trustAdd),
	}, &cobra.Command{
		Use:     "list",
		Aliases: []string{"ls"},
		Short:   "List what the store trusts, and its bindings",
		Example: "  archivectl trust list --json",
		Args:    cobra.NoArgs,
		RunE:    g.withArchive(g.trustList),
	}, &cobra.Command{
		Use:     "remove FINGERPRINT|FILE...",
		Aliases: []string{"rm"},
		Short:   "Stop trusting a certificate or CRL; stored packages stay intact",
		Example: "  archivectl trust remove root.pem",
		Args:    cobra.MinimumNArgs(1),
		RunE:    g.withArchive(g.trustRemove),
	})
	trust.AddCommand(g.trustBindCommand(), g.trustUnbindCommand())
	return trust
}

// each runs step on every argument, so that one bad one does not stop the rest, and returns the worst status.
func (g *global) each(args []string, step func(arg string) error) error {
	status := cli.OK
	for _, arg := range args {
		if err := step(arg); err != nil {
			g.warnOf(err)
			status = max(status, cli.StatusOf(err))
		}
	}
	return status.Err()
}

func (g *global) trustAdd(_ *cobra.Command, a *archive.Archive, files []string) error {
	return g.each(files, func(file string) error {
		items, err := archive.ReadTrustFile(file)
		if err != nil {
			return err
		}
		added, err := a.AddTrust(items)
		for i := 0; err == nil && i < len(items); i++ {
			line := newTrustLine(items[i].Fingerprint(), items[i].Subject(), items[i].CRL != nil, lang.Word("present"))
			if added[i] {
				line.Status = lang.Word("added")
			}
			line.From, line.To = items[i].Validity()
			g.printTrust(line)
		}
		return err
	})
}

func (g *global) trustList(_ *cobra.Command, a *archive.Archive, _ []string) error {
	list, err := a.TrustList()
	if err != nil {
		return err
	}
	bindings, err := a.Bindings()
	if err != nil {
		return err
	}
	status, rows := cli.OK, g.table(wholeColumn("FINGERPRINT"), wholeColumn("KIND"), optionalColumn("FROM"), wholeColumn("TO"), wrappedColumn("SUBJECT"))
	for _, t := range list {
		line := newTrustLine(t.TrustItem.Fingerprint, t.TrustItem.Subject, t.TrustItem.CRL, "trusted")
		if t.Err == nil {
			line.From, line.To = t.Validity()
		} else {
			g.warnOf(t.Err)
			line.Status, status = "unreadable", max(status, cli.StatusOf(t.Err))
		}
		emit(&g.output, line)
		rows.add(line.Fingerprint[:16], g.say(line.Kind), g.spellDay(line.From), g.spellDay(line.To), line.Subject)
	}
	for _, b := range bindings {
		emit(&g.output, newBindingLine(b, "bound"))
		rows.add(b.Fingerprint[:16], g.say(lang.Kept(b.Role())), "-", "-", b.Subject)
	}
	rows.flush()
	return status.Err()
}

func (g *global) trustRemove(_ *cobra.Command, a *archive.Archive, args []string) error {
	remove := func(fingerprint string) error {
		removed, err := a.RemoveTrust(fingerprint)
		if err == nil {
			g.printTrust(newTrustLine(removed.Fingerprint, removed.Subject, removed.CRL, lang.Word("removed")))
		}
		return err
	}
	return g.each(args, func(arg string) error {
		if _, err := os.Stat(arg); err != nil {
			return remove(arg)
		}
		items, err := archive.ReadTrustFile(arg)
		for i := 0; err == nil && i < len(items); i++ {
			err = remove(items[i].Fingerprint())
		}
		return err
	})
}
