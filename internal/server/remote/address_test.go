package remote

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// NewEndpoint never touches the network, so no address here is contacted.
func TestOnlyLoopbackGoesWithoutTLS(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:1": true, "127.9.9.9:1": true, "[::1]:1": true, "LocalHost:1": true,
		":1": false, "0.0.0.0:1": false, "[::]:1": false, "192.0.2.1:1": false, "[::ffff:192.0.2.1]:1": false,
		"server.example:1": false, "127.0.0.1.example:1": false, "localhost.example:1": false,
	} {
		if _, err := NewEndpoint(address, nil); (err == nil) != loopback {
			t.Errorf("%s without TLS: %v", address, err)
		}
		if _, err := NewEndpoint(address, new(tls.Config)); err != nil {
			t.Errorf("%s with TLS: %v", address, err)
		}
	}
	for _, address := range []string{"", "127.0.0.1", "127.0.0.1:", "127.0.0.1:65536", "127.0.0.1:http", "::1:1"} {
		if _, err := NewEndpoint(address, new(tls.Config)); err == nil {
			t.Errorf("took %q", address)
		}
	}
}

// identity returns the configuration of a new party that is its own authority.
func identity(t *testing.T, notAfter time.Time) *tls.Config {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: notAfter, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	write := func(kind string, der []byte) string {
		name := filepath.Join(t.TempDir(), "file.pem")
		if err := os.WriteFile(name, append([]byte("\ufeff"), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der})...), 0o600); err != nil {
			t.Fatal(err)
		}
		return name
	}
	cert := write("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, template, template, public, private)))
	return must(LoadTLS(cert, write("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(private))), cert))
}

func TestMutualTLS(t *testing.T) {
	later := time.Now().Add(time.Hour)
	own, stranger, expired := identity(t, later), identity(t, later), identity(t, time.Now().Add(-time.Hour))
	server := own.Clone()
	server.ClientCAs = own.ClientCAs.Clone()
	server.ClientCAs.AddCert(expired.Certificates[0].Leaf)
	f := start(t, Limits{Memory: 256 << 20}, server)
	for name, client := range map[string]*tls.Config{
		"valid":               own,
		"plain text":          nil,
		"no certificate":      {RootCAs: own.RootCAs},
		"another authority":   {RootCAs: own.RootCAs, Certificates: stranger.Certificates},
		"expired":             {RootCAs: own.RootCAs, Certificates: expired.Certificates},
		"an untrusted server": {RootCAs: stranger.RootCAs, Certificates: own.Certificates},
	} {
		c, err := Dial(t.Context(), must(NewEndpoint(f.Address(), client)), 1, time.Hour, func(error) {})
		if (err == nil) != (name == "valid") {
			t.Errorf("%s: %v", name, err)
		}
		if err == nil {
			c.Close()
		}
	}
}

func TestOversizedPEM(t *testing.T) {
	name := filepath.Join(t.TempDir(), "huge.pem")
	if err := os.WriteFile(name, bytes.Repeat([]byte("x"), maxPEM+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := LoadTLS(name, name, name); err == nil || !strings.Contains(err.Error(), "huge.pem: larger than") {
		t.Errorf("got %v", err)
	}
}
