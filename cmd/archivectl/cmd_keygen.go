package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"archivefs/internal/disk"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
)

type keygenLine struct {
	Role        string `json:"role"`
	Subject     string `json:"subject"`
	Certificate string `json:"certificate"`
	Key         string `json:"key"`
}

func (g *global) keygenCommand() *cobra.Command {
	var trial keys.Trial
	cmd := &cobra.Command{
		Use:   "keygen DIR",
		Short: "Make a trial CA and identities under it",
		Long: `Make a trial CA (root), a signer, a lock signer and an exchange server in a new folder, each as NAME.pem and NAME.key.
The certificates say TRIAL, and the keys have no password. They are not for real records.`,
		Example: "  archivectl keygen trial && archivectl trust add trial/root.pem",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := g.outsideStore(args[0]); err != nil {
				return err
			}
			lines, err := writeTrialKeys(args[0], trial)
			for _, line := range lines {
				emit(&g.output, line)
				g.printf("%s  %s  %s", line.Certificate, line.Key, line.Subject)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&trial.Agency, "agency", "Trial", "the `NAME` of the agency in the certificates")
	cmd.Flags().StringVar(&trial.Code, "agency-code", "", "its `CODE`, for which the signer may then send batches")
	cmd.Flags().StringSliceVar(&trial.Hosts, "host", []string{"localhost", "127.0.0.1", "::1"}, "the server's `NAMES`")
	return cmd
}

func writeTrialKeys(dir string, trial keys.Trial) (lines []keygenLine, err error) {
	out, err := disk.NewOutputDir(dir)
	if err != nil {
		return nil, err
	}
	defer out.Discard()
	var root *pki.Signer
	for _, role := range []string{"root", "signer", "lock", "server"} {
		made, err := trial.New(root, role, time.Now())
		if err != nil {
			return nil, err
		}
		root = cmp.Or(root, made)
		certificate, key, err := keys.PEM(made)
		if err = errors.Join(err, out.Add(role+".pem", 0, disk.Bytes(certificate)), out.AddWithMode(role+".key", 0o600, disk.Bytes(key))); err != nil {
			return nil, err
		}
		lines = append(lines, keygenLine{role, pki.Name(made.Certificate.RawSubject), filepath.Join(dir, role+".pem"), filepath.Join(dir, role+".key")})
	}
	if err := out.Commit(); err != nil {
		return nil, err
	}
	return lines, nil
}
