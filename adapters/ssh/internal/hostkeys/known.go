// Package hostkeys decides whether a server's key is to be trusted, from the
// user's known_hosts files.
//
// The library's knownhosts package cannot tell which kinds of key are known for
// a host, which decides the kind to ask the server for, so lines are matched here.
package hostkeys

import (
	"cmp"
	"context"
	"crypto/rsa"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/memo"
	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// Store reads each file once. It is safe for parallel use.
type Store struct {
	prompter ports.Prompter
	reporter ports.Reporter
	files    memo.Map[string, []entry]
	// admitted holds the key taken for each new host, or the refusal.
	admitted memo.Map[string, ssh.PublicKey]
}

// NewStore returns a store that asks the prompter about new hosts.
func NewStore(prompter ports.Prompter, reporter ports.Reporter) *Store {
	return &Store{prompter: prompter, reporter: reporter}
}

// Known is what the files say about one host.
type Known struct {
	store    *Store
	settings sshconfig.Settings
	// name is the host as known_hosts spells it, and principal as a certificate does.
	name, principal string
	// entries name the host. bare ones name it without its port.
	entries, bare, revoked []entry
	pins                   []pin
}

// Lookup gathers the lines that concern a host.
func (s *Store) Lookup(ctx context.Context, settings sshconfig.Settings) (*Known, error) {
	k := &Known{store: s, settings: settings, principal: strings.ToLower(cmp.Or(settings.HostKeyAlias, settings.HostName))}
	k.name = k.principal
	if settings.HostKeyAlias == "" && settings.Port != sshconfig.StandardPort {
		k.name = fmt.Sprintf("[%s]:%d", k.principal, settings.Port)
	}
	for _, path := range slices.Concat(settings.UserKnownHosts, settings.GlobalKnownHosts) {
		entries, err := s.files.Get(ctx, path, func() ([]entry, error) { return readFile(path) })
		if err != nil {
			return nil, &ports.ConnectError{Failure: ports.Misconfigured, Err: err}
		}
		for _, e := range entries {
			k.consider(e)
		}
	}
	return k, nil
}

func (k *Known) consider(e entry) {
	switch {
	case e.marker == revoked:
		k.revoked = append(k.revoked, e)
	case e.names(k.name):
		k.entries = append(k.entries, e)
	case k.name != k.principal && e.names(k.principal):
		k.bare = append(k.bare, e)
	}
}

// Prefer orders host key algorithms so that the server shows a key that can be
// checked: the pinned kinds, certificates if an authority is known, then the known kinds.
func (k *Known) Prefer(algorithms []string) []string {
	ranks := map[string]int{}
	for _, algorithm := range algorithms {
		suits := func(e entry) bool { return e.suits(algorithm) }
		switch {
		case slices.ContainsFunc(k.entries, suits):
			ranks[algorithm] = -4
		case slices.ContainsFunc(k.bare, suits):
			ranks[algorithm] = -2
		case isCertificate(algorithm):
			ranks[algorithm] = 2
		}
		if isCertificate(algorithm) {
			ranks[algorithm]--
		}
		if k.pinsType(algorithm) {
			ranks[algorithm] -= 8
		}
	}
	return slices.SortedStableFunc(slices.Values(algorithms), func(a, b string) int { return cmp.Compare(ranks[a], ranks[b]) })
}

func isCertificate(algorithm string) bool { return strings.Contains(algorithm, "-cert-") }

func (e entry) suits(algorithm string) bool {
	if e.marker == authority {
		return isCertificate(algorithm)
	}
	if algorithm == ssh.KeyAlgoRSASHA256 || algorithm == ssh.KeyAlgoRSASHA512 {
		algorithm = ssh.KeyAlgoRSA
	}
	return e.key.Type() == algorithm
}

// Check accepts the key that the server showed, or returns a *ports.ConnectError.
// It may wait for a person's answer.
func (k *Known) Check(ctx context.Context, shown ssh.PublicKey) error {
	key := shown
	certificate, certified := shown.(*ssh.Certificate)
	if certified {
		key = certificate.Key
	}
	for _, e := range k.revoked {
		if e.holds(key) || certified && e.holds(certificate.SignatureKey) {
			return rejection(fmt.Errorf("the host key of %s is revoked at %s:%d", k.name, e.file, e.line))
		}
	}
	if tooShort(key) {
		return rejection(fmt.Errorf("the host key of %s is an RSA key of under %d bits", k.name, leastRSABits))
	}
	if len(k.pins) > 0 {
		return k.checkPinned(key)
	}
	var badCertificate error
	if certified && (vouches(k.entries, authority, certificate.SignatureKey) || vouches(k.bare, authority, certificate.SignatureKey)) {
		if badCertificate = k.checkCertificate(certificate); badCertificate == nil {
			return nil
		}
	}
	if vouches(k.entries, plain, key) {
		return nil
	}
	if at := slices.IndexFunc(k.entries, func(e entry) bool { return e.marker == plain }); at >= 0 {
		return k.changed(key, k.entries[at])
	}
	if vouches(k.bare, plain, key) {
		return nil
	}
	if badCertificate != nil {
		return rejection(fmt.Errorf("the host certificate of %s is not valid: %w", k.name, badCertificate))
	}
	return k.admit(ctx, key)
}

// leastRSABits is the default of RequiredRSASize.
const leastRSABits = 1024

func tooShort(key ssh.PublicKey) bool {
	plain, able := key.(ssh.CryptoPublicKey)
	if !able {
		return false
	}
	public, isRSA := plain.CryptoPublicKey().(*rsa.PublicKey)
	return isRSA && public.N.BitLen() < leastRSABits
}

func vouches(entries []entry, marker string, key ssh.PublicKey) bool {
	return slices.ContainsFunc(entries, func(e entry) bool { return e.marker == marker && e.holds(key) })
}

func (k *Known) checkCertificate(certificate *ssh.Certificate) error {
	if certificate.CertType != ssh.HostCert {
		return fmt.Errorf("%q is a user's certificate", certificate.KeyId)
	}
	if format := certificate.Signature.Format; format == ssh.KeyAlgoRSA || strings.HasPrefix(format, "ssh-dss") || tooShort(certificate.SignatureKey) {
		return fmt.Errorf("its authority's key or signature (%s) is too weak", format)
	}
	return new(ssh.CertChecker).CheckCert(k.principal, certificate)
}

func (k *Known) changed(key ssh.PublicKey, old entry) error {
	return rejection(
		fmt.Errorf("the host key of %s has changed: it is now %s, but %s:%d has %s", k.name, describe(key), old.file, old.line, describe(old.key)),
		"Someone may be intercepting the connection. Check the new fingerprint with the server's owner.",
		fmt.Sprintf("If the change is expected, forget the old key: ssh-keygen -R '%s' -f '%s'", k.name, old.file))
}

func describe(key ssh.PublicKey) string { return key.Type() + " " + ssh.FingerprintSHA256(key) }

func rejection(err error, hints ...string) error {
	return &ports.ConnectError{Failure: ports.HostKeyRejected, Err: err, Hints: hints}
}
