package openssh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"homeboy/adapters/ssh/internal/identity"
	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// question is a secret that a person is asked for, and how many wrong answers came before.
type question struct {
	secret string
	wrong  int
}

// answer replies to one of ssh's prompts. An error ends the login.
func (l *login) answer(ctx context.Context, asked prompt) (string, error) {
	text := strings.TrimSpace(asked.Text)
	path, forKey := strings.CutPrefix(text, "Enter passphrase for key '")
	switch {
	case asked.Kind == "none":
		l.dialer.tools.Reporter.Progress(l.to.Host, text)
		return "", nil
	case forKey:
		return l.passphrase(ctx, strings.TrimSuffix(path, "':")), nil
	case asked.Kind == "confirm", !strings.HasPrefix(text, "(") && strings.Contains(text, "(yes/no"):
		return l.consent(ctx, text)
	}
	var answer ports.Secret
	var err error
	hint := "Run the command at a terminal, to be asked."
	if name := l.passwordSecret(text); name != "" {
		answer, _, err = l.secret(ctx, name, text)
		hint = fmt.Sprintf("Run the command at a terminal, or store the password with: homeboy secret set %s", name)
	} else {
		answer, err = l.ask(ctx, text)
	}
	if err != nil {
		return "", cmp.Or(ctx.Err(), l.locked, error(&ports.ConnectError{
			Failure: ports.AuthRejected, Err: fmt.Errorf("ssh asks %q: %w", text, err), Hints: []string{hint},
		}))
	}
	return answer.Reveal(), nil
}

// consent answers a question about a host key.
func (l *login) consent(ctx context.Context, text string) (string, error) {
	if l.pinned != nil && l.atServer() {
		if fingerprint := fingerprintIn(text); !l.isPinned(ctx, fingerprint) {
			return "", l.notPinned(fingerprint)
		}
		return "yes", nil
	}
	text, _, _ = strings.Cut(text, "Are you sure")
	trusted, err := false, ports.ErrNoTerminal
	if l.mayAsk() {
		trusted, err = l.dialer.tools.Prompter.Confirm(ctx, text+"Trust it and connect?")
	}
	if trusted {
		return "yes", nil
	}
	return "", &ports.ConnectError{
		Failure: ports.HostKeyRejected,
		Err:     fmt.Errorf("%s (%w)", strings.Join(strings.Fields(text), " "), cmp.Or(err, errors.New("you did not trust it"))),
		Hints:   []string{"If that fingerprint is right, run the command once at a terminal, or pin it in the server's host_keys."},
	}
}

// atServer tells the server's turn from a jump host's: only then has our own ssh been shown a key.
func (l *login) atServer() bool {
	return shownKey(contents(l.log)) != ""
}

// passwordSecret names the secret that answers a prompt, if it asks for the password of the account being logged in to.
func (l *login) passwordSecret(text string) string {
	hops := l.to.Jumps
	if l.atServer() {
		hops = []sshconfig.Settings{l.to.Settings}
	}
	for _, hop := range hops {
		host := cmp.Or(hop.HostKeyAlias, hop.HostName)
		challenge, interactive := strings.CutPrefix(text, fmt.Sprintf("(%s@%s) ", hop.User, host))
		if text == fmt.Sprintf("%.30s@%.128s's password:", hop.User, host) || text == fmt.Sprintf("%s@%s's password:", hop.User, host) ||
			interactive && identity.AsksForPassword(challenge) {
			return ports.PasswordSecret(hop.User + "@" + hop.HostName)
		}
	}
	return ""
}

// passphrase returns nothing if there is none to give, which makes ssh go on to the next key.
func (l *login) passphrase(ctx context.Context, path string) string {
	const shown = 100 // ssh cuts a path to this length.
	for _, hop := range append([]sshconfig.Settings{l.to.Settings}, l.to.Jumps...) {
		if at := slices.IndexFunc(hop.IdentityFiles, func(whole string) bool { return strings.HasPrefix(whole, path) }); at >= 0 && len(path) == shown {
			path = hop.IdentityFiles[at]
		}
	}
	name := ports.PassphraseSecret(path)
	answer, typed, err := l.secret(ctx, name, "Passphrase for "+path)
	if delete(l.given, path); typed {
		l.given[path] = answer
	}
	if err != nil {
		l.locked = &ports.ConnectError{Failure: ports.AuthRejected, Err: fmt.Errorf("the passphrase of %s is needed: %w", path, err), Hints: []string{
			"Run the command once at a terminal, to be asked for the passphrase and have it stored.",
			fmt.Sprintf("Or supply the secret %s, or load the key into your agent with ssh-add.", name),
		}}
	}
	return answer.Reveal()
}

// storePassphrase keeps a typed passphrase once its key has logged in.
func (l *login) storePassphrase(ctx context.Context, log string) {
	for path, passphrase := range l.given {
		if !strings.HasPrefix(usedKey(log), path+" ") {
			continue
		}
		if err := l.dialer.tools.Secrets.Set(ctx, ports.PassphraseSecret(path), passphrase); err != nil {
			l.dialer.tools.Reporter.Warn(fmt.Sprintf("the passphrase of %s was not stored, and will be asked for again: %v", path, err))
		}
	}
}

// secret gives the stored value the first time that ssh asks, and after that a person's.
func (l *login) secret(ctx context.Context, name, text string) (answer ports.Secret, typed bool, err error) {
	// A jump host may unlock the same key as the server, which is no sign of a wrong answer.
	turn := fmt.Sprint(name, l.atServer())
	wrong := l.asked[turn]
	l.asked[turn]++
	problem := "is wrong"
	stored, err := l.dialer.tools.Secrets.Get(ctx, name)
	switch {
	case err == nil && wrong == 0:
		return stored, false, nil
	case errors.Is(err, ports.ErrNoSecret):
		problem = "is not stored"
	case err != nil:
		problem = fmt.Sprintf("cannot be looked up (%v)", err)
	}
	if err = ports.ErrNoTerminal; l.mayAsk() {
		answer, err = l.dialer.typed.Get(ctx, question{name, wrong}, func() (ports.Secret, error) { return l.ask(ctx, text) })
	}
	if err != nil {
		return answer, false, fmt.Errorf("the secret %s %s, and asking failed: %w", name, problem, err)
	}
	return answer, true, nil
}

func (l *login) ask(ctx context.Context, text string) (ports.Secret, error) {
	if !l.mayAsk() {
		return ports.Secret{}, ports.ErrNoTerminal
	}
	return l.dialer.tools.Prompter.AskSecret(ctx, identity.Printable(text))
}

func (l *login) mayAsk() bool { return !l.to.Settings.BatchMode && !l.to.SecondTry }
