package protocol

import (
	"bytes"
	"crypto/tls"
	"net/http"
	"net/http/httptest"
	"testing"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
)

func TestLoginHoldsForOneTLSConnection(t *testing.T) {
	server := httptest.NewTLSServer(http.NotFoundHandler())
	defer server.Close()
	var texts [2][]byte
	for i := range texts {
		transport, _ := server.Client().Transport.(*http.Transport)
		conn, err := tls.Dial("tcp", server.Listener.Addr().String(), transport.TLSClientConfig)
		if err != nil {
			t.Fatal(err)
		}
		stream := peer.NewContext(t.Context(), &peer.Peer{AuthInfo: credentials.TLSInfo{State: conn.ConnectionState()}})
		if texts[i], err = LoginText(stream, make([]byte, IDSize), 1); err != nil {
			t.Error(err)
		}
		conn.Close()
	}
	if bytes.Equal(texts[0], texts[1]) {
		t.Error("one signature would do for two connections")
	}
}
