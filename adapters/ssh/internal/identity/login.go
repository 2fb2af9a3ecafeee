package identity

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// Login is one attempt to authenticate. Keys are found one at a time, so those
// after the right one are never read.
type Login struct {
	keyring  *Keyring
	settings sshconfig.Settings
	// pause stops the connection's clock while a person may be deciding.
	pause func() (resume func())

	// sources give the next keys to offer, and ready holds those already found.
	sources []func(context.Context)
	ready   []signer

	begun    bool
	methods  []string
	offered  []signer
	problems []error

	// rounds counts keyboard-interactive tries, and guesses passwords.
	rounds, guesses          int
	questioned, sentPassword bool
	// unanswerable is why the server's wish for a password or a code could not be met.
	unanswerable error
}

// Login starts an attempt. pause stops the connection's clock.
func (k *Keyring) Login(settings sshconfig.Settings, pause func() (resume func())) *Login {
	l := &Login{keyring: k, settings: settings, pause: pause}
	l.sources = []func(context.Context){l.plan}
	return l
}

// plan orders the keys. Servers hang up after six, so the likeliest go first:
// configured ones that the agent holds, then the other configured ones and the
// agent's by turns. Default keys come after the agent's.
func (l *Login) plan(ctx context.Context) {
	var held, files, agent []func(context.Context)
	for _, path := range l.settings.IdentityFiles {
		find := func(ctx context.Context) { l.findInFile(ctx, path) }
		if len(l.settings.IdentityFiles) > 1 && !l.settings.DefaultIdentities && l.agentHolds(ctx, path) {
			held = append(held, find)
		} else {
			files = append(files, find)
		}
	}
	switch {
	case l.settings.IdentitiesOnly:
	case l.settings.DefaultIdentities:
		held = append(held, l.findInAgent)
	case len(files) <= 1: // The agent is asked only if that one fails.
		files = append(files, l.findInAgent)
	default:
		for _, key := range l.agentKeys(ctx) {
			agent = append(agent, func(ctx context.Context) { l.addAgentKey(ctx, key) })
		}
	}
	l.sources = held
	for i := range max(len(files), len(agent)) {
		l.sources = slices.Concat(l.sources, files[min(i, len(files)):min(i+1, len(files))], agent[min(i, len(agent)):min(i+1, len(agent))])
	}
	l.sources = append(l.sources, l.retryRSA)
}

func (l *Login) agentHolds(ctx context.Context, path string) bool {
	key, err := l.keyring.read(ctx, path)
	return err == nil && key.Public != nil &&
		slices.ContainsFunc(l.agentKeys(ctx), func(held ssh.PublicKey) bool { return sameKey(held, key.Public) })
}

func (l *Login) retryRSA(context.Context) {
	for _, key := range l.offered {
		if key.older = true; key.plainKey().Type() == ssh.KeyAlgoRSA {
			l.ready = append(l.ready, key)
		}
	}
}

// Next returns the next key or password to offer, or nil if there is none.
func (l *Login) Next(ctx context.Context, allowedMethods []string) ssh.AuthMethod {
	l.begun, l.methods = true, allowedMethods
	for l.mayUse(byKey) && len(l.ready)+len(l.sources) > 0 {
		if len(l.ready) == 0 {
			find := l.sources[0]
			l.sources = l.sources[1:]
			find(ctx)
			continue
		}
		next := l.ready[0]
		l.ready = l.ready[1:]
		if !slices.ContainsFunc(l.offered, func(earlier signer) bool { return sameKey(earlier.public, next.public) && earlier.older == next.older }) {
			l.offered = append(l.offered, next)
			return ssh.PublicKeys(next)
		}
	}
	return l.nextWithoutKey(ctx)
}

// Begun reports whether the handshake got as far as authentication.
func (l *Login) Begun() bool { return l.begun }

// Refusal explains why the login failed.
func (l *Login) Refusal() *ports.ConnectError {
	// A key that could not be unlocked says more than the refusal of the others.
	if locked, ok := errors.AsType[*ports.ConnectError](errors.Join(l.problems...)); ok {
		return locked
	}
	var names []string
	for _, key := range l.offered {
		if !key.older {
			names = append(names, key.name)
		}
	}
	account := l.settings.User + "@" + l.settings.Address()
	message := fmt.Sprintf("%s accepted no key (offered: %s)", account, strings.Join(slices.Compact(names), ", "))
	if len(names) == 0 {
		message = "there is no usable key to offer to " + account
	}
	if !l.mayUse(byKey) {
		message = fmt.Sprintf("%s asks for %s", account, strings.Join(l.methods, " or "))
	}
	hints := []string{
		"Check the user name, and that the public key is in that user's ~/.ssh/authorized_keys on the server.",
		"Choose a key with: homeboy server key use SERVER FILE",
	}
	if l.note(l.unanswerable); l.guesses > 0 {
		hints = append(hints, "To log in with a password, run this at a terminal, or store it: homeboy secret set "+ports.PasswordSecret(l.account()))
	}
	for _, problem := range l.problems {
		message += "; " + problem.Error()
	}
	return &ports.ConnectError{Failure: ports.AuthRejected, Err: errors.New(message), Hints: hints}
}

func (l *Login) note(problem error) {
	if problem != nil && !slices.ContainsFunc(l.problems, func(noted error) bool { return errors.Is(noted, problem) }) {
		l.problems = append(l.problems, problem)
	}
}

func (l *Login) agentKeys(ctx context.Context) []ssh.PublicKey {
	defer l.pause()()
	keys, err := l.keyring.agentKeys(ctx, l.settings.Agent)
	l.note(err)
	return keys
}

func (l *Login) findInAgent(ctx context.Context) {
	for _, key := range l.agentKeys(ctx) {
		l.addAgentKey(ctx, key)
	}
}

func (l *Login) addAgentKey(ctx context.Context, key ssh.PublicKey) {
	l.add("the agent's keys", key, l.throughAgent(ctx, key), l.settings.CertificateFiles)
}

func (l *Login) findInFile(ctx context.Context, path string) {
	key, err := l.keyring.read(ctx, path)
	if err != nil {
		if !l.settings.DefaultIdentities || !errors.Is(err, fs.ErrNotExist) {
			l.note(err)
		}
		return
	}
	certificates := append([]string{path + "-cert.pub"}, l.settings.CertificateFiles...)
	if key.Signer != nil {
		l.add(path, key.Public, signWith(func() (ssh.Signer, error) { return key.Signer, nil }), certificates)
		return
	}
	if l.addFromAgent(ctx, path, key.Public, certificates) {
		return
	}
	if !key.Locked() {
		l.note(fmt.Errorf("%s has no private key that Homeboy can read, and no agent holds it", path))
		return
	}
	unlock := func() (ssh.Signer, error) { return l.keyring.unlock(ctx, path, key, !l.settings.BatchMode) }
	if key.Public == nil {
		// The old PEM format hides even the public half.
		resume := l.pause()
		unlocked, err := unlock()
		resume()
		if l.note(err); err != nil {
			return
		}
		key.Public = unlocked.PublicKey()
	}
	l.add(path, key.Public, signWith(unlock), certificates)
}

// addFromAgent offers a file's key through the agent, which needs no passphrase.
func (l *Login) addFromAgent(ctx context.Context, path string, public ssh.PublicKey, certificates []string) (found bool) {
	for _, held := range l.agentKeys(ctx) {
		if public != nil && (sameKey(held, public) || certifies(held, public)) {
			l.add(path, held, l.throughAgent(ctx, held), certificates)
			found = true
		}
	}
	return found
}

func (l *Login) throughAgent(ctx context.Context, key ssh.PublicKey) signFunc {
	return func(_ io.Reader, data []byte, algorithm string) (*ssh.Signature, error) {
		return agentSign(ctx, l.settings.Agent, key, data, algorithm)
	}
}

// add queues a key, after those of the certificate files that are for it.
func (l *Login) add(name string, public ssh.PublicKey, sign signFunc, certificates []string) {
	for _, path := range certificates {
		if certificate := readPublic(path); certifies(certificate, public) {
			l.ready = append(l.ready, signer{login: l, name: path, public: certificate, sign: sign})
		}
	}
	l.ready = append(l.ready, signer{login: l, name: name, public: public, sign: sign})
}

func sameKey(a, b ssh.PublicKey) bool { return bytes.Equal(a.Marshal(), b.Marshal()) }

func certifies(certificate, key ssh.PublicKey) bool {
	parsed, ok := certificate.(*ssh.Certificate)
	return ok && sameKey(parsed.Key, key)
}
