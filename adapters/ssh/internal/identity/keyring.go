// Package identity finds the user's keys and passwords, and offers them to a server in order.
package identity

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"

	"homeboy/adapters/internal/keyfile"
	"homeboy/adapters/ssh/internal/agentlink"
	"homeboy/adapters/ssh/internal/memo"
	"homeboy/ports"
)

// agentTime bounds each request to an agent, which may wait for a touch or a click.
const agentTime = time.Minute

// Keyring reads each key and lists each agent once. It is safe for parallel use.
type Keyring struct {
	secrets   ports.Secrets
	prompter  ports.Prompter
	reporter  ports.Reporter
	files     memo.Map[string, keyfile.Key]
	unlocked  memo.Map[string, ssh.Signer]
	agents    memo.Map[string, []ssh.PublicKey]
	passwords memo.Map[guess, ports.Secret]
}

// NewKeyring returns a keyring that touches secrets only for a key that needs one.
func NewKeyring(secrets ports.Secrets, prompter ports.Prompter, reporter ports.Reporter) *Keyring {
	return &Keyring{secrets: secrets, prompter: prompter, reporter: reporter}
}

// agentKeys lists the keys of the agent at socket, if there is one.
func (k *Keyring) agentKeys(ctx context.Context, socket string) ([]ssh.PublicKey, error) {
	if socket == "" {
		return nil, nil
	}
	return k.agents.Get(ctx, socket, func() ([]ssh.PublicKey, error) {
		listed, err := withAgent(ctx, socket, agent.ExtendedAgent.List)
		var keys []ssh.PublicKey
		for _, entry := range listed {
			if key, err := ssh.ParsePublicKey(entry.Blob); err == nil {
				keys = append(keys, key)
			}
		}
		return keys, err
	})
}

func agentSign(ctx context.Context, socket string, key ssh.PublicKey, data []byte, algorithm string) (*ssh.Signature, error) {
	flags := map[string]agent.SignatureFlags{
		ssh.KeyAlgoRSASHA256: agent.SignatureFlagRsaSha256, ssh.KeyAlgoRSASHA512: agent.SignatureFlagRsaSha512,
	}[algorithm]
	return withAgent(ctx, socket, func(client agent.ExtendedAgent) (*ssh.Signature, error) {
		return client.SignWithFlags(key, data, flags)
	})
}

// withAgent makes one request on a connection of its own, which ctx can end.
func withAgent[T any](ctx context.Context, socket string, request func(agent.ExtendedAgent) (T, error)) (result T, err error) {
	ctx, cancel := context.WithTimeout(ctx, agentTime)
	defer cancel()
	conn, err := agentlink.Dial(ctx, socket)
	if err == nil {
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		result, err = request(agent.NewClient(conn))
	}
	if err != nil {
		return result, fmt.Errorf("the agent at %s failed: %w", socket, err)
	}
	return result, nil
}
