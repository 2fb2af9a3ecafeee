package openssh

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/ports"
)

// failure sorts what ssh said as it gave up. It ends with the same status for every cause.
func (l *login) failure(output string) error {
	said := complaints(output)
	err := fmt.Errorf("ssh did not log in to %s: %s", l.to.Settings.Address(), said)
	has := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(said, phrase) })
	}
	switch {
	case l.pinned != nil && has(l.path(pinsFile)):
		return l.notPinned(shownKey(output))
	case has("Host key verification failed", "Bad server host key", "revoked", "KnownHostsCommand", "incorrect signature", "Invalid key length"):
		return &ports.ConnectError{Failure: ports.HostKeyRejected, Err: err, Hints: []string{
			"Check the host key's fingerprint with the server's owner, and then correct known_hosts or ssh_config.",
		}}
	case has("Permission denied (", "Too many authentication failures"):
		if l.locked != nil {
			return l.locked
		}
		return l.refusal(err)
	case has("Unable to negotiate", "Bad configuration", "bad configuration", "command-line", "ControlPath"):
		return &ports.ConnectError{Failure: ports.Misconfigured, Err: err, Hints: []string{
			"Check your ssh_config. HOMEBOY_SSH_CONFIG names a file to use in its place.",
		}}
	}
	return unreachable(err)
}

// complaints returns the last lines that are neither debugging nor decoration.
func complaints(output string) string {
	const kept = 12
	var lines []string
	for line := range strings.Lines(output) {
		if line = strings.Trim(line, "@ \r\n"); line != "" && !strings.HasPrefix(line, "debug") && !strings.HasPrefix(line, "OpenSSH_") {
			lines = append(lines, line)
		}
	}
	if len(lines) == 0 {
		return "it gave no reason"
	}
	return strings.Join(lines[max(0, len(lines)-kept):], " ")
}

func (l *login) refusal(err error) error {
	return &ports.ConnectError{Failure: ports.AuthRejected, Err: err, Hints: []string{
		"Check the user name, and that the public key is in that user's ~/.ssh/authorized_keys on the server.",
		fmt.Sprintf("See what ssh tries with: ssh -v -p %d %s@%s", l.to.Settings.Port, l.to.Settings.User, l.to.Host),
	}}
}

func unreachable(err error) error {
	return &ports.ConnectError{Failure: ports.Unreachable, Err: err, Hints: []string{
		"Check the host and port, and that the server is up and lets this machine in.",
	}}
}

func cannotStart(err error) error {
	return &ports.ConnectError{Failure: ports.Misconfigured, Err: fmt.Errorf("cannot start ssh: %w", err), Hints: []string{
		"Check that sh is on PATH, and that /tmp or TMPDIR can be written.",
	}}
}
