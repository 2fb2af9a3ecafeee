package hostkeys

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/ports"
)

// pin is a key that a server's record names. One given as a fingerprint has no key.
type pin struct {
	fingerprint string
	key         ssh.PublicKey
}

// Pin has only these keys trusted, given one a line, and refuses those that the files contradict.
func (k *Known) Pin(lines string) error {
	for line := range strings.Lines(lines) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "SHA256:") {
			k.pins = append(k.pins, pin{fingerprint: strings.TrimRight(line, "=")})
			continue
		}
		// A host's name before the key, as ssh-keyscan prints it, reads as an option.
		key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(line))
		if err != nil {
			return &ports.ConnectError{
				Failure: ports.Misconfigured, Err: fmt.Errorf("host_keys holds %.40q, which is not a whole public key", line),
				Hints: []string{"Copy the key again from known_hosts or from ssh-keyscan."},
			}
		}
		k.pins = append(k.pins, pin{ssh.FingerprintSHA256(key), key})
	}
	for _, pinned := range k.pins {
		if pinned.key == nil {
			continue
		}
		// While a key is being replaced, the old and the new one are both pinned.
		known := k.ofType(pinned.key)
		if len(known) > 0 && !slices.ContainsFunc(known, func(e entry) bool { return k.isPinned(e.key) }) {
			return k.contradiction(pinned.key, known[0])
		}
	}
	return nil
}

func (k *Known) isPinned(key ssh.PublicKey) bool {
	fingerprint := ssh.FingerprintSHA256(key)
	return slices.ContainsFunc(k.pins, func(pinned pin) bool { return pinned.fingerprint == fingerprint })
}

// ofType gives the lines that can contradict a key, since a host has one of each type.
func (k *Known) ofType(key ssh.PublicKey) []entry {
	return slices.DeleteFunc(slices.Clone(k.entries), func(e entry) bool { return e.marker != plain || e.key.Type() != key.Type() })
}

// pinsType reports whether an algorithm would make the server show a key of a pinned type.
func (k *Known) pinsType(algorithm string) bool {
	return slices.ContainsFunc(k.pins, func(pinned pin) bool { return pinned.key != nil && entry{key: pinned.key}.suits(algorithm) }) ||
		slices.ContainsFunc(k.entries, func(e entry) bool { return e.suits(algorithm) && k.isPinned(e.key) })
}

func (k *Known) checkPinned(key ssh.PublicKey) error {
	if !k.isPinned(key) {
		return rejection(fmt.Errorf("the host key of %s is %s, which is not one of the server's pinned host_keys", k.name, describe(key)),
			"Someone may be intercepting the connection. Check the fingerprint with the server's owner.",
			"If the change is expected, put the new key in host_keys.")
	}
	if known := k.ofType(key); len(known) > 0 && !vouches(known, plain, key) {
		return k.contradiction(key, known[0])
	}
	return nil
}

func (k *Known) contradiction(pinned ssh.PublicKey, known entry) error {
	return rejection(
		fmt.Errorf("host_keys pins the host key %s for %s, which contradicts known_hosts: %s:%d has %s",
			describe(pinned), k.name, known.file, known.line, describe(known.key)),
		"Ask the server's owner which fingerprint is right.",
		fmt.Sprintf("Then correct host_keys, or forget the other key: ssh-keygen -R '%s' -f '%s'", k.name, known.file))
}

// Keys lists the plain keys that the files trust for the host.
func (k *Known) Keys() (keys []string) {
	for _, entries := range [][]entry{k.entries, k.bare} {
		for _, e := range entries {
			if e.marker == plain && !vouches(k.revoked, revoked, e.key) {
				keys = append(keys, strings.TrimSpace(string(ssh.MarshalAuthorizedKey(e.key))))
			}
		}
		if len(keys) > 0 {
			break
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
