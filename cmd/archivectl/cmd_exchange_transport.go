package main

import (
	"cmp"
	"log"
	"net"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"archivefs/cmd/internal/cli"
	"archivefs/internal/archive"
	"archivefs/internal/exchange"
	"archivefs/internal/exchange/transport"
	"archivefs/internal/lang"
	"archivefs/internal/record"
	"archivefs/internal/signature/keys"
	"archivefs/internal/signature/pki"
)

// peerFlags name one end of a connection, and whom it trusts.
type peerFlags struct {
	keyFlags
	trust []string
}

func (p *peerFlags) add(cmd *cobra.Command) {
	p.keyFlags.add(cmd, "", "authenticate with")
	cmd.Flags().StringArrayVar(&p.trust, "trust", nil, "trust the other side if its certificate leads to one in `FILE`; may be repeated")
}

func (p *peerFlags) load() (*pki.Signer, *pki.Trust, error) {
	if len(p.trust) == 0 {
		return nil, nil, cli.Usagef("give the CA of the other side with --trust FILE")
	}
	identity, err := p.loadFor(pki.TLS)
	trust, trustErr := readTrust(p.trust)
	return identity, trust, cmp.Or(err, trustErr)
}

func (p *peerFlags) client(url string) (*transport.Client, error) {
	if !strings.HasPrefix(url, "https://") {
		return nil, cli.Usagef("%q is not an https URL", url)
	}
	identity, trust, err := p.load()
	if err != nil {
		return nil, err
	}
	return transport.NewClient(url, identity, trust.Certificates()), nil
}

func (o *output) printEntry(e transport.Entry) {
	emit(o, e)
	o.printf("%s  %-9s %s/%s  %d of %d bytes  %s", e.Time, e.State, e.Batch, e.Name, e.Offset, e.Size, e.Detail)
}

func (g *global) exchangeServeCommand() *cobra.Command {
	var (
		peer              peerFlags
		address           string
		allow             []string
		maxFile, maxBatch = cli.Size(64 << 30), cli.Size(4 << 40)
		server            = &transport.Server{Report: g.printEntry, ErrorLog: log.New(warningWriter{&g.output}, "", 0), Pinned: map[transport.Fingerprint]string{}}
	)
	cmd := &cobra.Command{
		Use:   "serve INBOX --key FILE --trust FILE",
		Short: "Take batches into a folder over mutually authenticated TLS",
		Long: `Take batches into a folder over mutually authenticated TLS, until it is stopped. 'exchange receive INBOX' then admits them.
A sender may send only for the agency code in its certificate's name, or the one that --allow gives it.`,
		Example: "  archivectl exchange serve inbox --key server.p12 --trust senders-ca.pem --listen 0.0.0.0:8443",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			server.Inbox, server.MaxFile, server.MaxBatch = args[0], int64(maxFile), int64(maxBatch)
			if server.Sessions < 1 || maxFile < 1 || maxBatch < 1 {
				return cli.Usagef("the limits must be above 0")
			} else if server.Identity, server.Trust, err = peer.load(); err != nil {
				return err
			}
			for _, pair := range allow {
				code, file, _ := strings.Cut(pair, "=")
				certificates, err := keys.Certificates(file)
				if err != nil {
					return cli.Usagef("--allow takes CODE=CERTIFICATE: %w", err)
				}
				server.Pinned[transport.Fingerprint(record.Sum(certificates[0].Raw))] = code
			}
			if err := g.outsideStore(server.Inbox); err != nil {
				return err
			} else if strings.HasPrefix(address, ":") {
				address = "127.0.0.1" + address
			}
			listener, err := net.Listen("tcp", address)
			if err != nil {
				return err
			}
			g.warnf("listening at https://%s", listener.Addr())
			return server.Serve(cmd.Context(), listener)
		},
	}
	peer.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&address, "listen", ":8443", "listen at `[HOST]:PORT`; with no HOST, on loopback")
	flags.StringArrayVar(&allow, "allow", nil, "let a certificate send for an agency, as `CODE=FILE`; may be repeated")
	flags.IntVar(&server.Sessions, "sessions", 8, "serve at most `N` requests at once")
	flags.Var(&maxFile, "max-file", "refuse a larger file")
	flags.Var(&maxBatch, "max-batch", "refuse a larger batch")
	return cmd
}

func (g *global) exchangeSendCommand() *cobra.Command {
	var (
		peer    peerFlags
		retries int
	)
	cmd := &cobra.Command{
		Use:     "send DIR URL --key FILE --trust FILE",
		Short:   "Send the batches in a folder, resuming where an earlier try stopped",
		Example: "  archivectl exchange send batch https://archive.example.org:8443 --key agency.p12 --trust archive-ca.pem",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			client, err := peer.client(args[1])
			if err != nil {
				return err
			}
			var done func()
			client.Progress, done = g.progress(lang.Text("sending"), func() int64 { return archive.Size(args[:1]) })
			defer done()
			client.Retries = retries
			client.Warn = func(err error) { g.warnf("%v", err) }
			return g.eachBatch(args[0], func(b *exchange.Batch) (exchange.Outcome, error) {
				if b.End == "" {
					return exchange.Outcome{Batch: b.Name.String(), Kind: b.Kind.Name, Status: exchange.Waiting}, nil
				}
				return exchange.Outcome{}, client.Send(cmd.Context(), b, func(s transport.Sent) {
					emit(&g.output, s)
					g.printf("sent  %s/%s  %s, of which %s was there", s.Batch, s.Name, humanize.IBytes(uint64(s.Size)), humanize.IBytes(uint64(s.Resumed)))
				})
			})
		},
	}
	peer.add(cmd)
	cmd.Flags().IntVar(&retries, "retries", 8, "give up after `N` more tries that bring a file no further")
	return cmd
}

func (g *global) exchangeStatusCommand() *cobra.Command {
	var peer peerFlags
	cmd := &cobra.Command{
		Use:   "status INBOX|URL",
		Short: "Print what has been received or refused, and what is on its way",
		Long:  "Print what has been received or refused, and what is on its way. A sender gives the URL, and sees its own agency's.",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !strings.Contains(args[0], "://") {
				return transport.Status(args[0], g.printEntry)
			}
			client, err := peer.client(args[0])
			if err != nil {
				return err
			}
			return client.Status(cmd.Context(), g.printEntry)
		},
	}
	peer.add(cmd)
	return cmd
}
