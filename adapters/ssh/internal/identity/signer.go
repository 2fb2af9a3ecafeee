package identity

import (
	"io"

	"golang.org/x/crypto/ssh"
)

type signFunc func(random io.Reader, data []byte, algorithm string) (*ssh.Signature, error)

// signer is a key on offer. The library asks it to sign only once the server has
// said that it would accept the key, so no passphrase is asked for in vain.
type signer struct {
	login  *Login
	name   string
	public ssh.PublicKey
	sign   signFunc
	// older offers an RSA key with SHA-256, once a server has refused it with SHA-512.
	older bool
}

// Algorithms implements ssh.MultiAlgorithmSigner. Like ssh, it puts SHA-512 first.
func (s signer) Algorithms() []string {
	switch kind := s.plainKey().Type(); {
	case kind != ssh.KeyAlgoRSA:
		return []string{kind}
	case s.older:
		return []string{ssh.KeyAlgoRSASHA256}
	}
	return []string{ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256, ssh.KeyAlgoRSA}
}

func (s signer) plainKey() ssh.PublicKey {
	if certificate, certified := s.public.(*ssh.Certificate); certified {
		return certificate.Key
	}
	return s.public
}

func (s signer) PublicKey() ssh.PublicKey { return s.public }

func (s signer) Sign(random io.Reader, data []byte) (*ssh.Signature, error) {
	return s.SignWithAlgorithm(random, data, "")
}

func (s signer) SignWithAlgorithm(random io.Reader, data []byte, algorithm string) (*ssh.Signature, error) {
	defer s.login.pause()()
	signature, err := s.sign(random, data, algorithm)
	s.login.note(err)
	return signature, err
}

// signWith signs with a private key that is fetched only when it is needed.
func signWith(fetch func() (ssh.Signer, error)) signFunc {
	return func(random io.Reader, data []byte, algorithm string) (*ssh.Signature, error) {
		key, err := fetch()
		if err != nil {
			return nil, err
		}
		if chooser, ok := key.(ssh.AlgorithmSigner); ok {
			return chooser.SignWithAlgorithm(random, data, algorithm)
		}
		return key.Sign(random, data)
	}
}
