package sshconfig

import (
	"cmp"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// StandardPort is the port of a host that names no other.
const StandardPort = 22

// Target is a host as a person names it. ssh_config supplies an empty user and a
// zero port.
type Target struct {
	Host, User string
	Port       int
}

// NewHostPolicy says what to do with a host whose key is not known.
type NewHostPolicy int

// The values of StrictHostKeyChecking.
const (
	Ask NewHostPolicy = iota
	Refuse
	Accept
)

// Settings is what ssh_config says about one host. Tokens and ~ are expanded.
type Settings struct {
	HostName, User string
	Port           int
	// Jumps is the chain of ProxyJump, nearest first.
	Jumps        []Target
	ProxyCommand string
	// Network is tcp, tcp4 or tcp6.
	Network string

	// A zero duration or count is unset.
	ConnectTimeout, AliveInterval time.Duration
	AliveCount                    int

	// An empty list allows every algorithm that is safe.
	Ciphers, KeyExchanges, MACs, HostKeyAlgorithms []string

	HostKeyAlias                     string
	UserKnownHosts, GlobalKnownHosts []string
	HashKnownHosts                   bool
	NewHosts                         NewHostPolicy
	BatchMode                        bool

	// Methods are the ways to log in that are allowed, by their names in the protocol.
	Methods []string

	IdentityFiles, CertificateFiles []string
	// DefaultIdentities means that ssh_config did not choose IdentityFiles.
	DefaultIdentities bool
	IdentitiesOnly    bool
	// Agent is the socket of the agent, and ForwardedAgent of the one to forward.
	Agent, ForwardedAgent string

	// Needs is empty if the built-in client does all that the options ask.
	Needs []Need
	// Arguments end a command line of ssh that has these settings.
	Arguments []string
	// Files are those that ssh reads with them.
	Files []string
	// OtherHome means that ssh, left alone, would look for ~ elsewhere than in $HOME.
	OtherHome   bool
	ControlPath string
	SendEnv     []string
	// Forks and StartsMaster tell of an ssh that would stay behind.
	Forks, StartsMaster bool
}

// Address is the host name and port to connect to.
func (s Settings) Address() string { return net.JoinHostPort(s.HostName, strconv.Itoa(s.Port)) }

// options holds the values of each lower-case keyword, as ssh -G prints them.
type options map[string][]string

func (o options) text(keyword string) string {
	if values := o[keyword]; len(values) > 0 && values[0] != "none" {
		return values[0]
	}
	return ""
}

func (o options) yes(keyword string) bool {
	value := strings.ToLower(o.text(keyword))
	return value == "yes" || value == "true"
}

// number reads a count, or a time in seconds. Anything else is unset.
func (o options) number(keyword string) int {
	if span, err := time.ParseDuration(o.text(keyword)); err == nil {
		return int(span.Seconds())
	}
	number, _ := strconv.Atoi(o.text(keyword))
	return number
}

func (o options) list(keyword string) []string {
	return strings.FieldsFunc(o.text(keyword), func(r rune) bool { return r == ',' })
}

func (o options) newHostPolicy() NewHostPolicy {
	switch strings.ToLower(o.text("stricthostkeychecking")) {
	case "yes", "true":
		return Refuse
	case "accept-new", "no", "off", "false":
		return Accept
	}
	return Ask
}

func (o options) methods() (allowed []string) {
	preferred := o.list("preferredauthentications")
	for _, method := range [][2]string{{"publickey", "pubkey"}, {"keyboard-interactive", "kbdinteractive"}, {"password", "password"}} {
		setting := strings.ToLower(o.text(method[1] + "authentication"))
		if setting != "no" && setting != "false" && (len(preferred) == 0 || slices.Contains(preferred, method[0])) {
			allowed = append(allowed, method[0])
		}
	}
	return allowed
}

func (o options) network() string {
	return cmp.Or(map[string]string{"inet": "tcp4", "inet6": "tcp6"}[o.text("addressfamily")], "tcp")
}

// settings reads the options of a target.
func (r *Resolver) settings(target Target, o options, config *config) (Settings, error) {
	s := Settings{
		HostName: cmp.Or(o.text("hostname"), strings.ToLower(target.Host)),
		User:     cmp.Or(target.User, o.text("user"), r.station.User),
		Port:     cmp.Or(target.Port, o.number("port"), StandardPort),
		Network:  o.network(),
		Methods:  o.methods(),

		ConnectTimeout: time.Duration(o.number("connecttimeout")) * time.Second,
		AliveInterval:  time.Duration(o.number("serveraliveinterval")) * time.Second,
		AliveCount:     o.number("serveralivecountmax"),

		Ciphers: o.list("ciphers"), KeyExchanges: o.list("kexalgorithms"),
		MACs: o.list("macs"), HostKeyAlgorithms: o.list("hostkeyalgorithms"),

		HostKeyAlias: o.text("hostkeyalias"), HashKnownHosts: o.yes("hashknownhosts"),
		NewHosts: o.newHostPolicy(), BatchMode: o.yes("batchmode"), IdentitiesOnly: o.yes("identitiesonly"),

		OtherHome:   r.accountHome() != filepath.Clean(r.station.Home),
		ControlPath: o.text("controlpath"), SendEnv: o["sendenv"], Forks: o.yes("forkafterauthentication"),
		StartsMaster: cmp.Or(o.text("controlmaster"), "false") != "false",
	}
	x := r.expander(target, s, config)
	x.addPaths(&s, o)
	s.ProxyCommand = x.tokens.Replace(o.text("proxycommand"))
	var err error
	s.Jumps, err = parseJumps(x.tokens.Replace(o.text("proxyjump")))
	return s, err
}
