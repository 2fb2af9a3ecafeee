package identity

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/crypto/ssh"

	"homeboy/ports"
)

const (
	byKey       = "publickey"
	byQuestions = "keyboard-interactive"
	byPassword  = "password"
)

// guess is one of the passwords tried for an account. The first is the stored one.
type guess struct {
	account string
	number  int
}

// account is the name under which a password is kept.
func (l *Login) account() string { return l.settings.User + "@" + l.settings.HostName }

func (l *Login) mayUse(method string) bool {
	return slices.Contains(l.methods, method) && slices.Contains(l.settings.Methods, method)
}

// nextWithoutKey follows ssh in answering a server's questions before sending a plain password.
func (l *Login) nextWithoutKey(ctx context.Context) ssh.AuthMethod {
	switch {
	case l.unanswerable != nil:
		return nil
	case l.mayUse(byQuestions) && (l.rounds == 0 || l.questioned) && l.rounds <= passphraseTries:
		l.rounds++
		return ssh.KeyboardInteractive(func(_, instruction string, questions []string, _ []bool) ([]string, error) {
			return l.answer(ctx, instruction, questions)
		})
	case l.mayUse(byPassword):
		if password, err := l.password(ctx); err == nil {
			return ssh.Password(password.Reveal())
		}
	}
	return nil
}

// answer gives the password where a question asks for it, and puts any other, such as one for a code, to the user.
func (l *Login) answer(ctx context.Context, instruction string, questions []string) (answers []string, err error) {
	for _, question := range questions {
		l.questioned = true
		var answer ports.Secret
		if AsksForPassword(question) {
			answer, err = l.password(ctx)
		} else if answer, err = l.ask(ctx, l.account()+" asks: "+Printable(instruction+" "+question)); err != nil {
			l.unanswerable = fmt.Errorf("it asks %q, and there is %w", Printable(question), err)
		}
		if err != nil {
			return nil, err
		}
		answers = append(answers, answer.Reveal())
	}
	return answers, nil
}

// AsksForPassword reports whether a server's question is for the account's present password.
func AsksForPassword(question string) bool {
	asked := strings.ToLower(question)
	return strings.Contains(asked, "password") && !strings.Contains(asked, "new ") && !strings.Contains(asked, "one-time")
}

// Printable keeps a server's text from steering the terminal.
func Printable(text string) string {
	return strings.TrimRight(strings.Join(strings.FieldsFunc(text, func(char rune) bool { return !unicode.IsGraphic(char) || char == ' ' }), " "), ":")
}

// password gives the stored password, then those that the user types. All connections to an account share them.
func (l *Login) password(ctx context.Context) (ports.Secret, error) {
	for l.guesses <= passphraseTries {
		next := guess{l.account(), l.guesses}
		l.guesses++
		resume := l.pause()
		password, err := l.keyring.passwords.Get(ctx, next, func() (ports.Secret, error) {
			if next.number == 0 {
				return l.keyring.secrets.Get(ctx, ports.PasswordSecret(next.account))
			}
			return l.ask(ctx, "Password for "+next.account)
		})
		resume()
		switch {
		case err == nil:
			l.sentPassword = true
			return password, nil
		case next.number > 0 && !l.sentPassword:
			l.unanswerable = fmt.Errorf("it takes a password, but none is stored and there is %w", err)
			return password, l.unanswerable
		case next.number > 0:
			l.guesses = passphraseTries + 1
		}
	}
	l.unanswerable = errors.New("it refused the password")
	return ports.Secret{}, l.unanswerable
}

func (l *Login) ask(ctx context.Context, question string) (ports.Secret, error) {
	if l.settings.BatchMode {
		return ports.Secret{}, fmt.Errorf("%w, by BatchMode", ports.ErrNoTerminal)
	}
	defer l.pause()()
	return l.keyring.prompter.AskSecret(ctx, question)
}
