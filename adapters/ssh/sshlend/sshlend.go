// Package sshlend lends a private key through an agent inside this process, so
// that the key ends with the process, however that ends.
package sshlend

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"

	"homeboy/adapters/internal/keyfile"
	"homeboy/ports"
)

// Lender implements ports.SSHLender.
type Lender struct {
	Station ports.Workstation
}

// Check implements ports.SSHLender.
func (Lender) Check(key ports.Secret) error {
	switch parsed, err := keyfile.Parse(asFile(key.Reveal())); {
	case err != nil:
		return fmt.Errorf("not a usable private key (%w); give the whole file, with its BEGIN and END lines", err)
	case parsed.Locked():
		return errors.New("the key has a passphrase, which a job cannot type; make one for deploys with: ssh-keygen -t ed25519 -N '' -f deploy_key")
	}
	return nil
}

// asFile undoes what pasting does to a file's lines.
func asFile(text string) []byte {
	var file []byte
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		file = append(file, strings.TrimSpace(line)+"\n"...)
	}
	return file
}

// Lend implements ports.SSHLender. The agent is named in an ssh_config of its
// own, and not in SSH_AUTH_SOCK, so that a build's ssh and git do not pick it up.
func (l Lender) Lend(ctx context.Context, key ports.Secret, knownHosts string, work func(env []string)) (err error) {
	dir, err := os.MkdirTemp("/tmp", "homeboy-ssh-") // A socket's path must be short.
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	config, files := "", map[string][]byte{}
	if key.Reveal() != "" {
		// The agent lasts through a cancelled deploy's way back, which may have to log in again.
		serving, stop := context.WithCancel(context.WithoutCancel(ctx))
		defer stop()
		if files["key.pub"], err = serve(serving, filepath.Join(dir, "agent"), key); err != nil {
			return fmt.Errorf("cannot start an SSH agent: %w", err)
		}
		config += fmt.Sprintf("IdentityAgent %[1]s/agent\nIdentityFile %[1]s/key.pub\nForwardAgent no\n", dir)
	}
	if knownHosts != "" {
		files["known_hosts"] = asFile(knownHosts)
		config += fmt.Sprintf("UserKnownHostsFile %s/known_hosts\nStrictHostKeyChecking yes\n", dir)
	}
	files["config"] = []byte(config + l.includes())
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			return err
		}
	}
	work([]string{"HOMEBOY_SSH_CONFIG=" + filepath.Join(dir, "config")})
	return nil
}

// includes keeps the settings that would have applied, such as a jump host.
func (l Lender) includes() (lines string) {
	paths := []string{filepath.Join(l.Station.Home, ".ssh", "config"), "/etc/ssh/ssh_config"}
	if chosen := l.Station.Getenv("HOMEBOY_SSH_CONFIG"); chosen == "none" {
		return ""
	} else if chosen != "" {
		paths = []string{l.Station.Abs(chosen)}
	}
	for _, path := range paths {
		lines += `Include "` + path + "\"\n"
	}
	return lines
}

// serve answers at a socket until ctx ends, and returns the public key's line.
func serve(ctx context.Context, socket string, key ports.Secret) ([]byte, error) {
	private, err := ssh.ParseRawPrivateKey(asFile(key.Reveal()))
	if err != nil {
		return nil, err
	}
	keyring := agent.NewKeyring()
	if err := keyring.Add(agent.AddedKey{PrivateKey: private}); err != nil {
		return nil, err
	}
	held, err := keyring.List()
	if err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "unix", socket)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = listener.Close() })
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			context.AfterFunc(ctx, func() { _ = conn.Close() })
			go func() {
				_ = agent.ServeAgent(keyring, conn) // It ends with an error whenever the client leaves.
				_ = conn.Close()
			}()
		}
	}()
	return ssh.MarshalAuthorizedKey(held[0]), nil
}
