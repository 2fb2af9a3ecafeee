package hostkeys

import (
	"context"
	"errors"
	"fmt"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"homeboy/adapters/ssh/internal/sshconfig"
	"homeboy/ports"
)

// admit decides on a host that no file knows, once for all who connect to it.
func (k *Known) admit(ctx context.Context, key ssh.PublicKey) error {
	admitted, err := k.store.admitted.Get(ctx, k.name, func() (ssh.PublicKey, error) {
		if err := k.consent(ctx, key); err != nil {
			return nil, err
		}
		k.remember(key)
		return key, nil
	})
	if err == nil && !(entry{key: admitted}).holds(key) {
		return rejection(fmt.Errorf("the host key of %s has changed: it is now %s, but was just %s", k.name, describe(key), describe(admitted)))
	}
	return err
}

func (k *Known) consent(ctx context.Context, key ssh.PublicKey) error {
	switch {
	case k.settings.NewHosts == sshconfig.Accept:
		return nil
	case k.settings.NewHosts == sshconfig.Refuse, k.settings.BatchMode:
		return k.unknown(key)
	}
	trusted, err := k.store.prompter.Confirm(ctx, fmt.Sprintf("The host %s is not known. Its key is %s.\nTrust it and connect?", k.name, describe(key)))
	switch {
	case errors.Is(err, ports.ErrNoTerminal):
		return k.unknown(key)
	case err != nil:
		return rejection(fmt.Errorf("cannot ask about the host key of %s: %w", k.name, err))
	case !trusted:
		return rejection(fmt.Errorf("you did not trust the host key of %s (%s)", k.name, describe(key)))
	}
	return nil
}

func (k *Known) unknown(key ssh.PublicKey) error {
	file := "known_hosts"
	if len(k.settings.UserKnownHosts) > 0 {
		file = k.settings.UserKnownHosts[0]
	}
	return rejection(
		fmt.Errorf("the host %s is not known, so its host key (%s) cannot be checked", k.name, describe(key)),
		fmt.Sprintf("If that fingerprint is right, trust it by adding this line to %s: %s", file, knownhosts.Line([]string{k.name}, key)),
		"Or set StrictHostKeyChecking in ssh_config: ask, to be asked at a terminal, or accept-new, to trust a host's first key.")
}

func (k *Known) remember(key ssh.PublicKey) {
	if len(k.settings.UserKnownHosts) == 0 {
		return
	}
	name, path := k.name, k.settings.UserKnownHosts[0]
	if k.settings.HashKnownHosts {
		name = knownhosts.HashHostname(name)
	}
	if err := appendLine(path, name+" "+string(ssh.MarshalAuthorizedKey(key))); err != nil {
		k.store.reporter.Warn(fmt.Sprintf("the host key of %s is trusted for this run only: %v", k.name, err))
		return
	}
	k.store.reporter.Warn(fmt.Sprintf("added the host key of %s (%s) to %s", k.name, describe(key), path))
}
