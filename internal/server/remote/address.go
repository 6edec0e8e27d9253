// Package remote is a scheme's server as a process of its own, speaking gRPC, and
// the client's connection to it.
//
// One stream carries all that a client does with a server. Each side puts
// whatever is ready into its next message and never waits to fill one, so a lone
// request is not delayed and a burst does not need one message per request.
package remote

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"

	"example.com/dcled/internal/textfile"
)

// window is the flow-control window. Fixing it bounds what a peer can make the
// other side buffer, and turns off gRPC's bandwidth probes.
const window = 1 << 20

// An Endpoint is an address that is safe to listen on or connect to: it is on
// loopback, or it comes with mutual TLS. Only [NewEndpoint] makes one.
type Endpoint struct {
	address string
	tls     *tls.Config
	network Network
}

// NewEndpoint checks a host:port address, without touching the network. The TLS
// configuration comes from [LoadTLS], and may be nil.
func NewEndpoint(address string, mutual *tls.Config) (Endpoint, error) {
	host, port, err := net.SplitHostPort(address)
	if _, bad := strconv.ParseUint(port, 10, 16); err != nil || bad != nil {
		return Endpoint{}, fmt.Errorf("address %.80q: want HOST:PORT, with a port from 0 to 65535", address)
	}
	if mutual != nil {
		return Endpoint{address, mutual, tcp{}}, nil
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // whatever a resolver would say
	}
	if ip, err := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return Endpoint{}, fmt.Errorf("address %.80q is not loopback, so it requires mutual TLS: give --tls-cert, --tls-key and --tls-ca", address)
	}
	return Endpoint{net.JoinHostPort(host, port), nil, tcp{}}, nil
}

func (e Endpoint) String() string { return e.address }

func (e Endpoint) credentials() credentials.TransportCredentials {
	if e.tls == nil {
		return insecure.NewCredentials()
	}
	return credentials.NewTLS(e.tls)
}

// LoadTLS reads the PEM files of either side: its certificate, its key, and the
// one authority that it trusts. It returns nil if no file is named.
func LoadTLS(certFile, keyFile, caFile string) (*tls.Config, error) {
	if certFile+keyFile+caFile == "" {
		return nil, nil
	}
	if certFile == "" || keyFile == "" || caFile == "" {
		return nil, errors.New("mutual TLS needs all of --tls-cert, --tls-key and --tls-ca")
	}
	certPEM, certErr := readPEM(certFile)
	keyPEM, keyErr := readPEM(keyFile)
	caPEM, caErr := readPEM(caFile)
	if err := cmp.Or(certErr, keyErr, caErr); err != nil {
		return nil, err
	}
	own, err := tls.X509KeyPair(certPEM, keyPEM)
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", certFile, keyFile, err)
	}
	authority := x509.NewCertPool()
	if !authority.AppendCertsFromPEM(caPEM) {
		return nil, fmt.Errorf("%s holds no PEM certificate", caFile)
	}
	return &tls.Config{
		MinVersion: tls.VersionTLS13, Certificates: []tls.Certificate{own},
		RootCAs: authority, ClientCAs: authority, ClientAuth: tls.RequireAndVerifyClientCert,
	}, nil
}

// maxPEM is far more than any chain of certificates takes.
const maxPEM = 4 << 20

func readPEM(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := textfile.ReadAll(f, maxPEM)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}
