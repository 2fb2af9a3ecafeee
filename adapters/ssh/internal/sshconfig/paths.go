package sshconfig

import (
	"cmp"
	"crypto/sha1"
	"encoding/hex"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"homeboy/adapters/ssh/internal/agentlink"
	"homeboy/ports"
)

// expander fills in the tokens, variables and ~ that ssh -G leaves as they are.
type expander struct {
	station     ports.Workstation
	accountHome string
	config      *config
	tokens      *strings.Replacer
}

func (r *Resolver) expander(target Target, s Settings, config *config) expander {
	port := strconv.Itoa(s.Port)
	short, _, _ := strings.Cut(r.station.Hostname, ".")
	hash := sha1.Sum([]byte(r.station.Hostname + s.HostName + port + s.User))
	return expander{station: r.station, accountHome: r.accountHome(), config: config, tokens: strings.NewReplacer(
		"%%", "%", "%C", hex.EncodeToString(hash[:]), "%d", r.station.Home, "%h", s.HostName,
		"%i", strconv.Itoa(os.Getuid()), "%k", cmp.Or(s.HostKeyAlias, target.Host), "%L", short, "%l", r.station.Hostname,
		"%n", target.Host, "%p", port, "%r", s.User, "%u", r.station.User,
	)}
}

func (x expander) addPaths(s *Settings, o options) {
	s.UserKnownHosts = x.paths(splitPaths(o.text("userknownhostsfile")))
	s.GlobalKnownHosts = x.paths(splitPaths(o.text("globalknownhostsfile")))
	s.IdentityFiles = x.paths(o["identityfile"])
	s.CertificateFiles = x.paths(o["certificatefile"])
	s.DefaultIdentities = slices.ContainsFunc(o["identityfile"], func(path string) bool {
		return slices.Contains(defaultIdentities(), path) && !x.config.mentions(path)
	})

	s.Agent = cmp.Or(x.station.Getenv("SSH_AUTH_SOCK"), agentlink.Default(runtime.GOOS))
	if len(o["identityagent"]) > 0 {
		s.Agent = x.socket(o.text("identityagent"))
	}
	switch forward := o.text("forwardagent"); {
	case o.yes("forwardagent"):
		s.ForwardedAgent = s.Agent
	case !strings.EqualFold(forward, "no") && !strings.EqualFold(forward, "false"):
		s.ForwardedAgent = x.socket(forward)
	}
}

func (x expander) socket(value string) string {
	switch {
	case value == "":
		return ""
	case value == "SSH_AUTH_SOCK", strings.HasPrefix(value, "$") && !strings.HasPrefix(value, "${"):
		return x.station.Getenv(strings.TrimPrefix(value, "$"))
	}
	return x.path(value)
}

func (x expander) paths(values []string) []string {
	var paths []string
	for _, value := range values {
		if value != "none" {
			paths = append(paths, x.path(value))
		}
	}
	return paths
}

func (x expander) path(value string) string {
	// ssh takes ~ for the account's home; here it is $HOME, as everywhere in Homeboy.
	rest, inAccount := strings.CutPrefix(value, x.accountHome+"/")
	if inAccount && x.accountHome != "" && !strings.HasPrefix(value, x.station.Home+"/") && !x.config.mentions(value) {
		return filepath.Join(x.station.Home, rest)
	}
	value = x.tokens.Replace(value)
	if strings.Contains(value, "${") {
		value = os.Expand(value, x.station.Getenv)
	}
	return x.station.Abs(value)
}

// splitPaths undoes the joining by spaces of paths that may hold spaces.
func splitPaths(joined string) []string {
	var paths []string
	for word := range strings.FieldsSeq(joined) {
		if len(paths) == 0 || strings.ContainsAny(word[:1], "/~%$") || filepath.IsAbs(word) {
			paths = append(paths, word)
		} else {
			paths[len(paths)-1] += " " + word
		}
	}
	return paths
}

func defaultIdentities() []string {
	return []string{"~/.ssh/id_rsa", "~/.ssh/id_ecdsa", "~/.ssh/id_ecdsa_sk", "~/.ssh/id_ed25519", "~/.ssh/id_ed25519_sk"}
}
