package openssh

import (
	"context"
	"fmt"
	"os"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/ports"
)

// writePins makes the known_hosts of a server with pins. A fingerprint has no
// place there, so with one the file stays empty and ssh asks about the key.
func (l *login) writePins(ctx context.Context) (err error) {
	if l.to.HostKeys == "" {
		return nil
	}
	if l.pinned, err = l.dialer.tools.HostKeys.Lookup(ctx, l.to.Settings); err != nil {
		return err
	}
	if err := l.pinned.Pin(l.to.HostKeys); err != nil {
		return err
	}
	var lines []byte
	for _, key := range parseKeys(l.to.HostKeys) {
		if l.pinned.Check(ctx, key) == nil && !strings.Contains(l.to.HostKeys, "SHA256:") {
			lines = fmt.Appendf(lines, "* %s", ssh.MarshalAuthorizedKey(key))
		}
	}
	if err := os.WriteFile(l.path(pinsFile), lines, 0o600); err != nil {
		return cannotStart(err)
	}
	return nil
}

// isPinned reports whether a fingerprint is that of a pin.
func (l *login) isPinned(ctx context.Context, fingerprint string) bool {
	for _, key := range parseKeys(l.to.HostKeys) {
		if ssh.FingerprintSHA256(key) == fingerprint {
			return l.pinned.Check(ctx, key) == nil
		}
	}
	return fingerprint != "" && strings.Contains(strings.ReplaceAll(l.to.HostKeys, "=", ""), fingerprint+"\n")
}

// checkPins holds the key that ssh took against the pins and the user's known_hosts.
// A KnownHostsCommand may have vouched for another.
func (l *login) checkPins(ctx context.Context, log string) error {
	if l.pinned == nil {
		return nil
	}
	shown := shownKey(log)
	taken, _ := os.ReadFile(l.path(pinsFile)) // Without it no key matches.
	for _, key := range parseKeys(l.to.HostKeys + string(taken)) {
		if ssh.FingerprintSHA256(key) == shown {
			return l.pinned.Check(ctx, key)
		}
	}
	return l.notPinned(shown)
}

func (l *login) notPinned(fingerprint string) error {
	return &ports.ConnectError{
		Failure: ports.HostKeyRejected,
		Err:     fmt.Errorf("the host key of %s is %s, which is revoked or not one of the server's pinned host_keys", l.to.Settings.Address(), fingerprint),
		Hints: []string{
			"Someone may be intercepting the connection. Check the fingerprint with the server's owner.",
			"If the change is expected, put the new key in host_keys.",
		},
	}
}

// parseKeys reads whole keys, one a line. A host's name before one reads as an option.
func parseKeys(lines string) (keys []ssh.PublicKey) {
	for line := range strings.Lines(lines) {
		if key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(line)); err == nil {
			keys = append(keys, key)
		}
	}
	return keys
}

// shownKey returns the fingerprint of the server's key, once the log has it.
func shownKey(log string) string {
	return fingerprintIn(lastLine(log, "debug1: Server host key: ", "debug1: Server host certificate: "))
}

func fingerprintIn(text string) string {
	for word := range strings.FieldsSeq(text) {
		if strings.HasPrefix(word, "SHA256:") {
			return strings.TrimRight(word, ".,")
		}
	}
	return ""
}
