// Package server describes a machine that Homeboy reaches by SSH, or runs on.
package server

import "homeboy/domain/shape"

// Server is a host and the account used there. An unset string is "".
type Server struct {
	ID      string   `json:"id"`
	Aliases []string `json:"aliases"`
	Host    string   `json:"host" required:"true"`
	User    string   `json:"user" required:"true"`
	Port    int      `json:"port" default:"22" min:"1" max:"65535"`
	// IdentityFile is a private key, as stored: it may start with ~.
	IdentityFile string `json:"identity_file"`
	ForwardAgent bool   `json:"forward_agent" default:"false"`
	// HostKeys are the only keys that the server may show, if there are any.
	HostKeys []string `json:"host_keys,omitempty" format:"host-key"`
	// Transport is unset to use the built-in client wherever it does what ssh would.
	Transport string `json:"transport,omitempty" enum:"builtin,openssh"`

	Origin shape.Origin `json:"-"`
}

// MarshalJSON writes the server as output shows it.
func (s Server) MarshalJSON() ([]byte, error) { return s.Origin.Show(s).MarshalJSON() }
