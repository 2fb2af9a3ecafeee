package ssh

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/adapters/ssh/internal/wildcard"
)

// chooseAlgorithms keeps the library's algorithms that ssh_config allows. Their
// order is the library's, which puts the cheap ones first: X25519 and AES-GCM.
func chooseAlgorithms(settings sshconfig.Settings) (ssh.Algorithms, error) {
	safe, weak := ssh.SupportedAlgorithms(), ssh.InsecureAlgorithms()
	safe.KeyExchanges = append(safe.KeyExchanges, "curve25519-sha256@libssh.org")
	// Ed25519 costs a server a fraction of what RSA does.
	safe.HostKeys = append([]string{ssh.CertAlgoED25519v01, ssh.KeyAlgoED25519, ssh.KeyAlgoECDSA256}, safe.HostKeys...)

	var problems []error
	choose := func(keyword string, safe, weak, configured []string) []string {
		chosen := allowed(safe, weak, configured)
		if len(chosen) == 0 {
			problems = append(problems, fmt.Errorf("ssh_config's %s allows none that Homeboy has: %s", keyword, strings.Join(safe, ", ")))
		}
		return chosen
	}
	chosen := ssh.Algorithms{
		KeyExchanges: choose("KexAlgorithms", safe.KeyExchanges, weak.KeyExchanges, settings.KeyExchanges),
		Ciphers:      choose("Ciphers", safe.Ciphers, weak.Ciphers, settings.Ciphers),
		MACs:         choose("MACs", safe.MACs, weak.MACs, settings.MACs),
		HostKeys:     choose("HostKeyAlgorithms", safe.HostKeys, weak.HostKeys, settings.HostKeyAlgorithms),
	}
	return chosen, errors.Join(problems...)
}

// allowed applies a configured list. ssh -G prints whole lists, but without ssh a
// list may still start with +, ^ or -, to add to the defaults or take from them.
func allowed(safe, weak, configured []string) []string {
	patterns := safe
	if len(configured) > 0 {
		patterns = slices.Clone(configured)
		patterns[0] = strings.TrimLeft(patterns[0], "+^-")
		switch configured[0][0] {
		case '+', '^':
			patterns = append(patterns, safe...)
		case '-':
			patterns = append(strings.Split("!"+strings.Join(patterns, ",!"), ","), safe...)
		}
	}
	var chosen []string
	for _, name := range slices.Concat(safe, weak) {
		if wildcard.MatchList(patterns, name) && !slices.Contains(chosen, name) {
			chosen = append(chosen, name)
		}
	}
	return chosen
}
