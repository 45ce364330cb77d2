package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
	"archivefs/internal/lifecycle"
	"archivefs/internal/pack"
	"archivefs/internal/record"
	"archivefs/internal/signature/envelope"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
	"archivefs/internal/signature/tsa"
)

// secret is a password, which comes from a file, the environment or a prompt. An argument would show in the process list.
type secret struct{ flag, file string }

func (s *secret) add(cmd *cobra.Command, prefix, what string) {
	s.flag = prefix + "password-file"
	cmd.Flags().StringVar(&s.file, s.flag, "", fmt.Sprintf("read %s from `FILE` (default $%s, or a prompt)", what, s.variable()))
}

func (s *secret) variable() string {
	return "ARCHIVEFS_" + strings.ToUpper(strings.ReplaceAll(strings.TrimSuffix(s.flag, "-file"), "-", "_"))
}

// read returns the password. At a prompt it is asked for once with each of the questions.
func (s *secret) read(questions ...lang.Phrase) (string, error) {
	if s.file != "" {
		data, err := disk.ReadSmall(s.file, 1<<20)
		if err != nil {
			return "", err
		}
		text, err := record.DecodeText(data)
		line, _, _ := strings.Cut(strings.ReplaceAll(text, "\r", "\n"), "\n")
		return line, err
	}
	if password, set := os.LookupEnv(s.variable()); set {
		return password, nil
	} else if !term.IsTerminal(int(os.Stdin.Fd())) {
		return "", cli.Usagef("a password is needed: give --%s FILE, set %s, or run this in a terminal", s.flag, s.variable())
	}
	var first string
	for i, question := range questions {
		typed, err := cli.Prompt(record.OneLine(question.In(cli.LanguageOf(os.Stderr))) + ": ")
		if err != nil {
			return "", err
		} else if i > 0 && typed != first {
			return "", cli.Usagef("the passwords differ")
		}
		first = typed
	}
	return first, nil
}

// keyFlags name a private key.
type keyFlags struct {
	prefix, key, cert string
	password          secret
}

func (k *keyFlags) add(cmd *cobra.Command, prefix, use string) {
	k.prefix = prefix
	cmd.Flags().StringVar(&k.key, prefix+"key", "", use+" the key in `FILE`: PEM, PKCS #12 or signPri.key")
	cmd.Flags().StringVar(&k.cert, prefix+"cert", "", "that key's certificate, with any CAs above it, in `FILE`")
	k.password.add(cmd, prefix+"key-", "that key's password")
}

func (k *keyFlags) load() (*pki.Signer, error) {
	if k.key == "" {
		return nil, cli.Usagef("give the key with --%skey FILE", k.prefix)
	}
	signer, err := keys.Load(k.key, k.cert, func() (string, error) { return k.password.read(lang.Phrasef("Password of %s", k.key)) })
	if err != nil {
		return nil, cli.Usagef("--%skey: %w", k.prefix, err)
	}
	return signer, nil
}

func (k *keyFlags) opener() (envelope.Opener, error) {
	signer, err := k.load()
	if err != nil {
		return nil, err
	}
	return envelope.WithKey(signer.Key, signer.Certificate), nil
}

// signer loads a key that can sign records now.
func (k *keyFlags) signer() (*pki.Signer, error) { return k.loadFor(pki.Signing) }

// loadFor loads a key whose certificate serves a purpose now.
func (k *keyFlags) loadFor(purpose pki.Purpose) (*pki.Signer, error) {
	signer, err := k.load()
	if err != nil {
		return nil, err
	} else if signer.Certificate == nil {
		return nil, cli.Usagef("%s has no certificate with it: give --%scert FILE", k.key, k.prefix)
	} else if err := signer.Check(purpose, time.Now()); err != nil {
		return nil, cli.Usagef("--%skey: %w", k.prefix, err)
	}
	return signer, nil
}

// signFlags name who signs, and who stamps the time.
type signFlags struct {
	keyFlags
	tsa string
}

func (s *signFlags) add(cmd *cobra.Command) {
	s.keyFlags.add(cmd, "", "sign with")
	cmd.Flags().StringVar(&s.tsa, "tsa", "", "get an RFC 3161 time stamp from `URL`")
}

func (s *signFlags) signer(ctx context.Context) (*pki.Signer, error) {
	if s.tsa != "" && !strings.HasPrefix(s.tsa, "http://") && !strings.HasPrefix(s.tsa, "https://") {
		return nil, cli.Usagef("--tsa: %q is not an http or https URL", s.tsa)
	}
	if s.key == "" {
		return nil, cli.Usagef("give the signing key with --key FILE; 'archivectl keygen DIR' makes trial ones")
	}
	signer, err := s.keyFlags.signer()
	if err == nil && s.tsa != "" {
		signer.Stamp = func(data []byte) ([]byte, error) { return tsa.Stamp(ctx, s.tsa, data) }
	}
	return signer, err
}

// revisingFlags name the keys with which the archive signs revisions of its own.
type revisingFlags struct {
	sign signFlags
	lock keyFlags
}

func (f *revisingFlags) add(cmd *cobra.Command) {
	f.sign.add(cmd)
	f.lock.add(cmd, "lock-", "lock a NEO2 with")
}

func (f *revisingFlags) given() bool {
	return f.sign.key+f.sign.cert+f.sign.tsa+f.lock.key+f.lock.cert != ""
}

func (f *revisingFlags) reviser(ctx context.Context, a *archive.Archive, intake *archive.Intake) (*lifecycle.Reviser, error) {
	signer, err := f.sign.signer(ctx)
	maker := &pack.Maker{Signer: signer, Now: time.Now}
	if err == nil && f.lock.key+f.lock.cert != "" {
		maker.Lock, err = f.lock.signer()
	}
	return &lifecycle.Reviser{Archive: a, Intake: intake, Maker: maker}, err
}
