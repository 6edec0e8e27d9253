package protocol

import (
	"context"
	"errors"
	"slices"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"

	"example.com/dcled/internal/server/wire"
)

// LoginText returns what a client signs to log in on the stream with the given context. The
// challenge keeps a server from replaying the signature later. Under TLS the text also includes a
// secret of this connection, so that a server cannot relay another server's challenge and log in
// there as the client.
func LoginText(stream context.Context, challenge []byte) ([]byte, error) {
	const purpose = "EXPERIMENTAL dcled tables 1 login"
	p, ok := peer.FromContext(stream)
	if !ok || len(challenge) != wire.ChallengeSize {
		return nil, errors.New("a login needs a connection and a challenge of 32 bytes")
	}
	var secret []byte
	var err error
	if info, secure := p.AuthInfo.(credentials.TLSInfo); secure {
		secret, err = info.State.ExportKeyingMaterial(purpose, nil, IDSize)
	}
	return slices.Concat([]byte(purpose), challenge, secret), err
}
