//go:build unix

package sshtest

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/crypto/ssh"
)

// NewKey writes an ed25519 key and its .pub, and returns the public line. An
// empty passphrase means none.
func NewKey(tb testing.TB, path, passphrase string) string {
	tb.Helper()
	_, key, err := ed25519.GenerateKey(rand.Reader)
	check(tb, err)
	return writeKey(tb, path, key, passphrase)
}

func newECDSAKey(tb testing.TB, path string) {
	tb.Helper()
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(tb, err)
	writeKey(tb, path, key, "")
}

func writeKey(tb testing.TB, path string, key crypto.Signer, passphrase string) string {
	tb.Helper()
	block, err := ssh.MarshalPrivateKey(key, "")
	if passphrase != "" {
		block, err = ssh.MarshalPrivateKeyWithPassphrase(key, "", []byte(passphrase))
	}
	check(tb, err)
	public, err := ssh.NewPublicKey(key.Public())
	check(tb, err)
	line := string(ssh.MarshalAuthorizedKey(public))
	Write(tb, path, string(pem.EncodeToMemory(block)))
	Write(tb, path+".pub", line)
	return line
}

// Read returns a file's text.
func Read(tb testing.TB, path string) string {
	tb.Helper()
	text, err := os.ReadFile(path)
	check(tb, err)
	return string(text)
}

// Write makes or replaces a private file, and its folders.
func Write(tb testing.TB, path, text string) {
	tb.Helper()
	check(tb, os.MkdirAll(filepath.Dir(path), 0o755))
	check(tb, os.WriteFile(path, []byte(text), 0o600))
}

// Append adds text to a file, which it makes if need be.
func Append(tb testing.TB, path, text string) {
	tb.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	check(tb, err)
	_, err = file.WriteString(text)
	check(tb, errors.Join(err, file.Close()))
}
