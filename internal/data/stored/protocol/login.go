package protocol

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"

	"example.com/dcled/internal/server/wire"
)

// LoginText returns what a client signs to log in on the stream with the given context. The challenge
// keeps a server from replaying the signature later. A server might also pass on another's challenge, to
// log in there as the client. The position keeps it from that one's shares, and under TLS a secret of
// this connection keeps it out altogether.
func LoginText(stream context.Context, challenge []byte, position uint32) ([]byte, error) {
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
	return slices.Concat([]byte(purpose), challenge, binary.BigEndian.AppendUint32(nil, position), secret), err
}
