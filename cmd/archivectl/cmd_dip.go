package main

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/aip"
	"archivefs/internal/archive"
	"archivefs/internal/handout"
	"archivefs/internal/lang"
	"archivefs/internal/pack"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/keys"
)

func (g *global) dipCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "dip", Short: "Issue and open DIPs: copies of a package's documents, with a certificate", RunE: needsVerb}
	cmd.AddCommand(g.dipIssueCommand(), g.dipOpenCommand())
	return cmd
}

type dipIssueFlags struct {
	*global
	sign                signFlags
	out, encryptFor     string
	force, withPassword bool
	password            secret
	request             handout.Request
}

type dipIssueLine struct {
	ID   string `json:"id"`
	Path string `json:"path"`
	pack.IssuedDIP
}

func (g *global) dipIssueCommand() *cobra.Command {
	f := &dipIssueFlags{global: g}
	cmd := &cobra.Command{
		Use:   "issue ID --key FILE --out FILE",
		Short: "Verify a stored package, and write a DIP of its originals or of chosen documents",
		Example: `  archivectl dip issue ID --key centre.p12 --out copy.dip
  archivectl dip issue ID --key centre.p12 --encrypt-for reader.pem --out copy.dip
  archivectl dip issue ID --key centre.p12 --encrypt --out copy.dip
  archivectl dip issue ID --key centre.p12 --public --requester 홍길동 --purpose "정보공개 청구" --out copy.dip`,
		Args: cobra.ExactArgs(1),
		RunE: g.withArchive(f.issue),
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "write the DIP to `FILE`")
	flags.BoolVar(&f.force, "force", false, "replace a file that is there")
	f.sign.add(cmd)
	flags.StringVar(&f.encryptFor, "encrypt-for", "", "encrypt the files for the certificate in `FILE`")
	flags.BoolVar(&f.withPassword, "encrypt", false, "encrypt the files with a password; --password-file implies it")
	f.password.add(cmd, "", "that password")
	addRequestFlags(cmd, &f.request)
	return cmd
}

func (f *dipIssueFlags) recipient() (aip.Encryption, envelope.Recipient, error) {
	switch withPassword := f.withPassword || f.password.file != ""; {
	case withPassword && f.encryptFor != "":
		return 0, nil, cli.Usagef("a DIP is encrypted for a certificate or with a password, not both")
	case withPassword:
		password, err := f.password.read(lang.Phrasef("Password for the DIP"), lang.Phrasef("Once more"))
		if err != nil || password == "" {
			return 0, nil, cmp.Or(err, cli.Usagef("the password is empty"))
		}
		to, err := envelope.ForPassword(password)
		return aip.ForPassword, to, err
	case f.encryptFor != "":
		certificates, err := keys.Certificates(f.encryptFor)
		var to envelope.Recipient
		if err == nil {
			to, err = envelope.ForCertificate(certificates[0])
		}
		if err != nil {
			return 0, nil, cli.Usagef("--encrypt-for: %w", err)
		}
		return aip.ForCertificate, to, nil
	}
	return aip.Plain, nil, nil
}

func (f *dipIssueFlags) issue(cmd *cobra.Command, a *archive.Archive, args []string) (err error) {
	if f.out == "" {
		return cli.Usagef("give the output with --out")
	} else if err := a.Outside(f.out); err != nil {
		return err
	}
	var issue aip.Issue
	if issue.Signer, err = f.sign.signer(cmd.Context()); err != nil {
		return err
	}
	if issue.Encryption, issue.To, err = f.recipient(); err != nil {
		return err
	}
	s, err := handout.Select(a, args[0], f.request)
	if err != nil {
		return err
	}
	return f.withStored(cmd.Context(), a, args[0], func(from *archive.Opened) error {
		issue.Now = time.Now()
		issued, err := pack.IssueDIP(cmd.Context(), a, s, issue, f.out, f.force)
		if err != nil {
			return err
		}
		emit(&f.output, dipIssueLine{ID: from.ID, Path: f.out, IssuedDIP: issued})
		f.printf("Wrote %s, a DIP of %s; encryption: %s.", f.out, lang.Count(issued.Files, "file"), issued.Encryption)
		return nil
	})
}

func (g *global) printCopies(copies []pack.OpenedCopy) {
	for _, c := range copies {
		if c.Redacted {
			g.printf("    %s is a redacted copy, and is not certified as unchanged", c.File)
			continue
		}
		g.printf("    %s is certified as an unchanged copy of %s (불변경증명서)", c.File, c.UnchangedFrom.Name)
		g.printf("        SHA-256 of the copy:     %s", c.SHA256)
		g.printf("        SHA-256 of the original: %s", c.UnchangedFrom.SHA256)
	}
}

func (g *global) dipOpenCommand() *cobra.Command {
	b := &batch{global: g}
	var (
		key      keyFlags
		password secret
	)
	cmd := &cobra.Command{
		Use:   "open FILE DIR",
		Short: "Split, decrypt and check a DIP, and write its files into a new folder",
		Long: `Split, decrypt and check a DIP, and write its files into a new folder. No store is needed.
Nothing is written if the check fails. Another issuer's certificate of originality is not checked.`,
		Example: "  archivectl dip open copy.dip documents --trust root.pem --key reader.p12",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			opts, trust, err := b.standards()
			if err = cmp.Or(err, g.outsideStore(args[1])); err != nil {
				return err
			}
			result, err := pack.OpenDIP(cmd.Context(), pack.Opening{Path: args[0], Out: args[1], Trust: trust, Policy: opts.Policy,
				Key: func(encryption aip.Encryption) (envelope.Opener, error) {
					if encryption == aip.ForCertificate {
						return key.opener()
					}
					text, err := password.read(lang.Phrasef("Password of the DIP"))
					return envelope.WithPassword(text), err
				}})
			if err != nil {
				return err
			}
			emit(&g.output, result)
			g.printf("%-9s %s  %s", lang.Word(result.Status), result.Path, result.ID)
			if g.printFindings(result.Findings); result.Status == archive.Invalid {
				return cli.Bad
			}
			g.printSignatures(result.Signatures)
			g.printCopies(result.Copies)
			g.printf("Wrote %s and the certificate to %s.", lang.Count(len(result.Files), "file"), args[1])
			return nil
		},
	}
	b.addTrustFlag(cmd)
	b.addPolicyFlags(cmd)
	key.add(cmd, "", "decrypt with")
	password.add(cmd, "", "the DIP's password")
	return cmd
}
