// Package tsa obtains RFC 3161 time-stamp tokens over HTTP.
package tsa

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rand"
	"io"
	"net/http"
	"time"

	"archivefs/internal/lang"
	"archivefs/internal/signature/ber"
	"archivefs/internal/signature/pki"
)

const (
	timeLimit = 30 * time.Second
	maxReply  = 1 << 20
)

// Stamp returns a token for data from the authority at a URL. Only the data's digest is sent.
func Stamp(ctx context.Context, url string, data []byte) ([]byte, error) {
	token, err := stamp(ctx, url, data)
	if err != nil {
		return nil, lang.Errorf("getting a time stamp: %w", err)
	}
	return token, nil
}

func stamp(ctx context.Context, url string, data []byte) ([]byte, error) {
	const boolean = 0x01
	nonce := append([]byte{1}, rand.Text()[:16]...)
	query := ber.Encode(ber.Sequence, ber.EncodeInt(1),
		ber.Encode(ber.Sequence, ber.EncodeAlgorithm(pki.OIDSHA256, ber.Encode(ber.Null)), ber.Encode(ber.OctetString, pki.Digest(crypto.SHA256, data))),
		ber.Encode(ber.Integer, nonce), ber.Encode(boolean, []byte{0xFF})) // asks for its certificate
	body, err := post(ctx, url, query)
	if err != nil {
		return nil, err
	}
	reply, err := ber.Parse(body)
	if err != nil || reply.At(0, 0).Tag != ber.Integer {
		return nil, lang.Errorf("the reply is not a time-stamp response")
	} else if status := reply.At(0, 0).Int(); status.BitLen() > 1 {
		return nil, lang.Errorf("the authority refused, with status %v %.200q", status, reply.At(0, 1, 0).Content)
	}
	token, err := pki.ParseToken(reply.At(1).Raw)
	switch {
	case err != nil:
		return nil, err
	case !token.Covers(data) || !bytes.Equal(token.Nonce, nonce):
		return nil, lang.Errorf("the token answers another request")
	case !token.IsSigned():
		return nil, lang.Errorf("the token's own signature does not verify")
	}
	return reply.At(1).Raw, nil
}

func post(ctx context.Context, url string, query []byte) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(query))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/timestamp-query")
	// Only the address that the user gave is asked.
	client := http.Client{Timeout: timeLimit, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, lang.Errorf("the authority answered %s", response.Status)
	}
	return io.ReadAll(io.LimitReader(response.Body, maxReply))
}
