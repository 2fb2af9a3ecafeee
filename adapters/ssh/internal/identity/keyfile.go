package identity

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"os"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/keyfile"
	"homeboy/ports"
)

// passphraseTries is how often a person may get a passphrase wrong, as with ssh.
const passphraseTries = 3

// read parses a key file once. If the file holds a public key, or a kind that
// only an agent can use, the result has just the public half.
func (k *Keyring) read(ctx context.Context, path string) (keyfile.Key, error) {
	return k.files.Get(ctx, path, func() (keyfile.Key, error) {
		text, err := os.ReadFile(path)
		if err != nil {
			if public := readPublic(path+".pub", path+"-cert.pub"); public != nil {
				return keyfile.Key{Public: public}, nil
			}
			return keyfile.Key{}, err
		}
		key, err := keyfile.Parse(text)
		if key.Public == nil {
			key.Public = readPublic(path, path+".pub")
		}
		if err != nil && key.Public == nil {
			return key, fmt.Errorf("%s is not a usable private key: %w", path, err)
		}
		return key, nil
	})
}

// readPublic returns the public key or certificate in the first file that has one.
func readPublic(paths ...string) ssh.PublicKey {
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		if key, _, _, _, err := ssh.ParseAuthorizedKey(text); err == nil {
			return key
		}
	}
	return nil
}

// unlock decrypts a key once for all connections, so a person is asked once.
func (k *Keyring) unlock(ctx context.Context, path string, key keyfile.Key, mayAsk bool) (ssh.Signer, error) {
	return k.unlocked.Get(ctx, path, func() (ssh.Signer, error) {
		problem := "is not stored"
		stored, err := k.secrets.Get(ctx, ports.PassphraseSecret(path))
		if err == nil {
			signer, err := key.Unlock(stored.Reveal())
			if !errors.Is(err, x509.IncorrectPasswordError) {
				return signer, err
			}
			problem = "is stored, but wrong"
		} else if !errors.Is(err, ports.ErrNoSecret) {
			problem = fmt.Sprintf("cannot be looked up (%v)", err)
		}
		signer, err := k.ask(ctx, path, key, mayAsk)
		if errors.Is(err, ports.ErrNoTerminal) {
			err = fmt.Errorf("the passphrase of %s %s, and there is %w", path, problem, err)
		}
		if err != nil {
			return nil, &ports.ConnectError{Failure: ports.AuthRejected, Err: err, Hints: []string{
				"Run the command once at a terminal, to be asked for the passphrase and have it stored.",
				fmt.Sprintf("Or supply the secret %s, or load the key into your agent with ssh-add.", ports.PassphraseSecret(path)),
			}}
		}
		return signer, nil
	})
}

func (k *Keyring) ask(ctx context.Context, path string, key keyfile.Key, mayAsk bool) (ssh.Signer, error) {
	if !mayAsk {
		return nil, fmt.Errorf("%w, by BatchMode", ports.ErrNoTerminal)
	}
	question := "Passphrase for " + path
	for range passphraseTries {
		answer, err := k.prompter.AskSecret(ctx, question)
		if err != nil {
			return nil, err
		}
		if answer.Reveal() == "" {
			break
		}
		signer, err := key.Unlock(answer.Reveal())
		if errors.Is(err, x509.IncorrectPasswordError) {
			question = "That is not it. Passphrase for " + path
			continue
		}
		if err == nil {
			k.store(ctx, path, answer)
		}
		return signer, err
	}
	return nil, fmt.Errorf("the right passphrase of %s was not given", path)
}

func (k *Keyring) store(ctx context.Context, path string, passphrase ports.Secret) {
	if err := k.secrets.Set(ctx, ports.PassphraseSecret(path), passphrase); err != nil {
		k.reporter.Warn(fmt.Sprintf("the passphrase of %s was not stored, and will be asked for again: %v", path, err))
	}
}
