package web

import (
	"context"
	"crypto/tls"
	"errors"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"

	"homeboy/ports"
)

// Certificate implements ports.Certificates. It makes a request, so that a proxy
// applies, and ends it once the server has shown its certificate.
func (*Client) Certificate(ctx context.Context, host string) (ports.Certificate, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var shown atomic.Pointer[tls.ConnectionState]
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) {
		if secure, ok := info.Conn.(*tls.Conn); ok {
			shown.Store(new(secure.ConnectionState()))
			cancel()
		}
	}})
	request, err := http.NewRequestWithContext(ctx, http.MethodHead, "https://"+host+"/", nil)
	if err != nil {
		return ports.Certificate{}, withoutURL(err)
	}
	// A transport of its own, since ending a request may close a connection that others share.
	transport := &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true}
	response, err := transport.RoundTrip(request)
	if err == nil {
		_ = response.Body.Close() // It is empty.
	}
	if state := shown.Load(); state != nil {
		leaf := state.PeerCertificates[0]
		return ports.Certificate{NotBefore: leaf.NotBefore, NotAfter: leaf.NotAfter}, nil
	}
	if refused, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		leaf := refused.UnverifiedCertificates[0]
		return ports.Certificate{NotBefore: leaf.NotBefore, NotAfter: leaf.NotAfter, Distrust: refused.Err.Error()}, nil
	}
	return ports.Certificate{}, err
}
