package cluster

import (
	"crypto/tls"
	"testing"

	"example.com/dcled/internal/server/remote"
)

// UseNetwork makes clusters connect over n until the test ends. No test may run beside it.
func UseNetwork(t *testing.T, n remote.Network) {
	newEndpoint = func(address string, mutual *tls.Config) (remote.Endpoint, error) {
		at, err := remote.NewEndpoint(address, mutual)
		return at.Over(n), err
	}
	t.Cleanup(func() { newEndpoint = remote.NewEndpoint })
}
