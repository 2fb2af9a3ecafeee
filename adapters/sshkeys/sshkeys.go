// Package sshkeys makes and reads SSH keys, behind ports.Keys.
package sshkeys

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"encoding/pem"
	"fmt"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/internal/keyfile"
	"homeboy/ports"
)

const rsaBits = 4096

// Keys implements ports.Keys.
type Keys struct{}

// New returns the adapter.
func New() *Keys { return &Keys{} }

// Generate implements ports.Keys.
func (*Keys) Generate(comment string) (ports.KeyPair, error) {
	key, err := rsa.GenerateKey(rand.Reader, rsaBits)
	if err != nil {
		return ports.KeyPair{}, err
	}
	block, err := ssh.MarshalPrivateKey(key, comment)
	if err != nil {
		return ports.KeyPair{}, err
	}
	public, err := ssh.NewPublicKey(key.Public())
	if err != nil {
		return ports.KeyPair{}, err
	}
	return ports.KeyPair{Private: ports.NewSecret(string(pem.EncodeToMemory(block))), Public: line(public, comment)}, nil
}

// PublicKey implements ports.Keys.
func (*Keys) PublicKey(ctx context.Context, private ports.Secret, comment string, passphrase func(context.Context) (ports.Secret, error)) (string, error) {
	key, err := keyfile.Parse([]byte(private.Reveal()))
	if err != nil {
		return "", err
	}
	if key.Public != nil {
		return line(key.Public, comment), nil
	}
	secret, err := passphrase(ctx)
	if err != nil {
		return "", fmt.Errorf("its passphrase is needed: %w", err)
	}
	signer, err := key.Unlock(secret.Reveal())
	if err != nil {
		return "", fmt.Errorf("the passphrase does not open it: %w", err)
	}
	return line(signer.PublicKey(), comment), nil
}

func line(key ssh.PublicKey, comment string) string {
	return strings.TrimSpace(string(ssh.MarshalAuthorizedKey(key))) + " " + comment
}
