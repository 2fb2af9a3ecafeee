// Package keyfile parses SSH private keys as people really save them.
package keyfile

import (
	"bytes"
	"errors"

	"golang.org/x/crypto/ssh"
)

// Key is a private key, which may be locked by a passphrase.
type Key struct {
	// Signer is nil for a locked key.
	Signer ssh.Signer
	// Public is nil for a locked key in the old PEM format.
	Public ssh.PublicKey

	locked []byte
}

// Parse reads a private key in the OpenSSH or PEM format.
func Parse(text []byte) (Key, error) {
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	if bytes.HasPrefix(text, []byte("PuTTY-User-Key-File")) {
		return Key{}, errors.New("it is in PuTTY's format; convert it with: puttygen FILE -O private-openssh -o NEW")
	}
	if bytes.HasPrefix(text, []byte("\xff\xfe")) || bytes.HasPrefix(text, []byte("\xfe\xff")) {
		return Key{}, errors.New("it is saved as UTF-16; save it as UTF-8")
	}
	if _, _, _, _, err := ssh.ParseAuthorizedKey(text); err == nil {
		return Key{}, errors.New("it is a public key; the private one is usually the file without .pub")
	}
	signer, err := ssh.ParsePrivateKey(text)
	if missing, ok := errors.AsType[*ssh.PassphraseMissingError](err); ok {
		return Key{Public: missing.PublicKey, locked: text}, nil
	}
	if err != nil {
		return Key{}, err
	}
	return Key{Signer: signer, Public: signer.PublicKey()}, nil
}

// Locked reports whether the key needs a passphrase.
func (k Key) Locked() bool { return k.locked != nil }

// Unlock decrypts a locked key. A wrong passphrase is x509.IncorrectPasswordError.
func (k Key) Unlock(passphrase string) (ssh.Signer, error) {
	return ssh.ParsePrivateKeyWithPassphrase(k.locked, []byte(passphrase))
}
