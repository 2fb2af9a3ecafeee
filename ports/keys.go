package ports

import "context"

// Keys makes and reads SSH keys. It touches no file.
type Keys interface {
	// Generate makes an RSA 4096 key with no passphrase, in OpenSSH's format.
	Generate(comment string) (KeyPair, error)
	// PublicKey returns the authorized_keys line for a private key, or an error
	// that says what else the text is. It calls passphrase only for a key whose
	// format hides the public half.
	PublicKey(ctx context.Context, private Secret, comment string, passphrase func(context.Context) (Secret, error)) (string, error)
}

// KeyPair is a private key's file, and its line for authorized_keys.
type KeyPair struct {
	Private Secret
	Public  string
}

// PassphraseSecret names the secret that holds the passphrase of a key file.
func PassphraseSecret(path string) string { return "ssh-key:" + path }

// PasswordSecret names the secret that holds the password of an account, written USER@HOST.
func PasswordSecret(account string) string { return "ssh-password:" + account }
