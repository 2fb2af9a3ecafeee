package ports

import "context"

// SSHLender lets commands log in with a private key that is written to no file and no variable.
type SSHLender interface {
	// Check says why a key cannot be lent, if it cannot.
	Check(key Secret) error
	// Lend runs work with the variables under which Homeboy offers the key and
	// trusts just the knownHosts. Either may be empty. Nothing outlasts the call.
	Lend(ctx context.Context, key Secret, knownHosts string, work func(env []string)) error
}
