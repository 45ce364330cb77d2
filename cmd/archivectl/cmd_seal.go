package main

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/fixity/seal"
	"archivefs/internal/lang"
	"archivefs/internal/record"
)

// maxProofSize allows for thousands of seals.
const maxProofSize = 64 << 20

type sealLine struct {
	seal.Statement
	TimeStamped bool `json:"timeStamped"`
}

func (g *global) sealCommand() *cobra.Command {
	var sign signFlags
	cmd := &cobra.Command{
		Use:   "seal --key FILE [--tsa URL]",
		Short: "Sign a Merkle root of all stored packages",
		Long: `Sign a Merkle root of all stored packages, and keep that in the log. No package is touched.
A proof from it shows that a package existed, byte for byte, before its own algorithms or keys grew weak.`,
		Example: `  archivectl seal --key archive.p12 --tsa http://tsa.example.org
  archivectl seal prove ID --out proof.json
  archivectl seal verify proof.json record.neo --trust root.pem`,
		Args: cobra.NoArgs,
		RunE: g.withArchive(func(cmd *cobra.Command, a *archive.Archive, _ []string) error {
			signer, err := sign.signer(cmd.Context())
			if err != nil {
				return err
			}
			statement, err := seal.Seal(a, signer)
			if err != nil {
				return err
			}
			emit(&g.output, sealLine{statement, signer.Stamp != nil})
			g.printf("Sealed %s under the root %s.", lang.Count(statement.Size, "revision"), statement.Root)
			return nil
		}),
	}
	sign.add(cmd)
	cmd.AddCommand(g.sealProveCommand(), g.sealVerifyCommand())
	return cmd
}

func (g *global) sealProveCommand() *cobra.Command {
	var (
		out      string
		force    bool
		revision int
	)
	cmd := &cobra.Command{
		Use:   "prove ID",
		Short: "Write the proof that a package is under the store's seals",
		Args:  cobra.ExactArgs(1),
		RunE: g.withArchive(func(_ *cobra.Command, a *archive.Archive, args []string) error {
			id, digest, err := a.DigestOfRevision(args[0], revision)
			if err = cmp.Or(err, a.Outside(out)); err != nil {
				return err
			}
			proof, err := seal.Prove(a, id, digest)
			if err != nil {
				return err
			}
			write := func(w io.Writer) error { return writeJSON(w, proof) }
			if out == "" {
				return write(g.stdout)
			}
			return disk.WriteOutput(out, force, write)
		}),
	}
	cmd.Flags().StringVar(&out, "out", "", "write it to `FILE`, not to standard output")
	cmd.Flags().BoolVar(&force, "force", false, "replace a file that is there")
	cmd.Flags().IntVar(&revision, "revision", 0, "prove revision `N`, not the latest")
	return cmd
}

func (g *global) sealVerifyCommand() *cobra.Command {
	b := &batch{global: g, counts: map[archive.Status]int{}}
	cmd := &cobra.Command{
		Use:   "verify PROOF PACKAGE",
		Short: "Check a proof against a package, with no store",
		Args:  cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			opts, trust, err := b.standards()
			data, readErr := disk.ReadSmall(args[0], maxProofSize)
			digest, digestErr := archive.DigestOf(args[1])
			if err = cmp.Or(err, readErr, digestErr); err != nil {
				return err
			}
			var report record.Report
			text, _ := record.DecodeText(data) // what is not text is no proof, and is reported as that
			result := archive.Result{Path: args[1], Status: archive.Valid}
			result.ID, result.Signatures = seal.Verify(&report, text, digest, trust)
			if result.Findings = opts.Apply(report.Findings()...); record.Refuses(result.Findings) {
				result.Status = archive.Invalid
			}
			b.report(result)
			return b.status.Err()
		},
	}
	b.addTrustFlag(cmd)
	b.addPolicyFlags(cmd)
	return cmd
}
