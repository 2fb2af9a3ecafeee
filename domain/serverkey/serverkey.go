// Package serverkey chooses the key with which Homeboy logs in to a server, and
// keeps the keys that it manages in the config folder.
package serverkey

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/remote"
	"homeboy/ports"
)

// maxKeyBytes is some hundred times the size of the largest key in use.
const maxKeyBytes = 1 << 20

// Keeper holds the use cases of `server key`. Each takes a server's id or alias.
type Keeper struct {
	Station  ports.Workstation
	Catalog  *catalog.Catalog
	Editor   *catalog.Editor
	Files    ports.Files
	Keys     ports.Keys
	Secrets  ports.Secrets
	Prompter ports.Prompter
	Reporter ports.Reporter
	Clock    ports.Clock
}

// Outcome is what an action did. A string that does not apply is empty.
type Outcome struct {
	ServerID string
	// Entity is the server after a change, as output shows it.
	Entity                  jsondoc.Value
	PublicKey, IdentityFile string
	// Backup is where the key that was replaced has gone.
	Backup string
}

// Generate makes a new managed key, and has the server use it.
func (k *Keeper) Generate(ctx context.Context, ref string) (Outcome, error) {
	record, err := k.Catalog.Server(ctx, ref)
	if err != nil {
		return Outcome{}, err
	}
	pair, err := k.Keys.Generate(comment(record.ID))
	if err != nil {
		return Outcome{}, fault.IO("generate a key", err)
	}
	return k.install(ctx, record.ID, pair)
}

// Import makes a copy of a private key the managed one, and has the server use it.
func (k *Keeper) Import(ctx context.Context, ref, file string) (Outcome, error) {
	record, err := k.Catalog.Server(ctx, ref)
	if err != nil {
		return Outcome{}, err
	}
	pair, err := k.read(ctx, record.ID, k.Station.Abs(file))
	if err != nil {
		return Outcome{}, err
	}
	return k.install(ctx, record.ID, pair)
}

// Use has the server use a key where it is. The file may be a public key whose
// private half is in an agent, so any other content only gets a warning.
func (k *Keeper) Use(ctx context.Context, ref, file string) (Outcome, error) {
	record, err := k.Catalog.Server(ctx, ref)
	if err != nil {
		return Outcome{}, err
	}
	path := k.Station.Abs(file)
	if err := k.requireFile(record.ID, path); err != nil {
		return Outcome{}, err
	}
	k.warnUnlessPrivate(ctx, path)
	return k.point(ctx, record.ID, path)
}

// warnUnlessPrivate asks for no passphrase: a file that needs one is a private key.
func (k *Keeper) warnUnlessPrivate(ctx context.Context, path string) {
	locked := errors.New("the key is locked")
	text, err := k.Files.ReadFile(path, maxKeyBytes)
	if err == nil {
		_, err = k.Keys.PublicKey(ctx, ports.NewSecret(string(text)), "", func(context.Context) (ports.Secret, error) {
			return ports.Secret{}, locked
		})
	}
	if err != nil && !errors.Is(err, locked) {
		k.Reporter.Warn(fmt.Sprintf("%s is not a usable private key (%v); only a private key, or a public one whose private half is in your agent, can log in", path, err))
	}
}

// Unset has the server use the agent and default keys. It deletes no file.
func (k *Keeper) Unset(ctx context.Context, ref string) (Outcome, error) {
	record, err := k.Catalog.Server(ctx, ref)
	if err != nil {
		return Outcome{}, err
	}
	return k.point(ctx, record.ID, "")
}

// Show gives the public half of the managed key.
func (k *Keeper) Show(ctx context.Context, ref string) (Outcome, error) {
	record, err := k.Catalog.Server(ctx, ref)
	if err != nil {
		return Outcome{}, err
	}
	path := k.managedPath(record.ID)
	public, err := k.Files.ReadFile(path+publicSuffix, maxKeyBytes)
	if err == nil {
		return Outcome{ServerID: record.ID, PublicKey: strings.TrimSpace(string(public))}, nil
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return Outcome{}, fault.IO("read "+path+publicSuffix, err)
	}
	pair, err := k.read(ctx, record.ID, path)
	if fault.Is(err, fault.SSHIdentityFileNotFound) {
		return Outcome{}, remote.MissingKeyFile(record.ID, path).Hint("Make a managed key with: homeboy server key generate %s", record.ID)
	}
	return Outcome{ServerID: record.ID, PublicKey: pair.Public}, err
}

// point sets the server's identity_file, or clears it for an empty path.
func (k *Keeper) point(ctx context.Context, serverID, path string) (Outcome, error) {
	field := jsondoc.Member{Key: "identity_file"}
	if path != "" {
		field.Value = jsondoc.NewString(path)
	}
	edited, err := k.Editor.Set(ctx, ports.KindServer, serverID, jsondoc.NewObject(field))
	return Outcome{ServerID: serverID, Entity: edited.Entity, IdentityFile: path}, err
}

func (k *Keeper) requireFile(serverID, path string) error {
	info, err := k.Files.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return remote.MissingKeyFile(serverID, path).Hint("Check the path. Private keys are usually in ~/.ssh.")
	case err != nil:
		return fault.IO("read "+path, err)
	case info.IsDir():
		return fault.Invalid("file", "%s is a folder, not a key", path)
	}
	return nil
}

// read loads a private key, and derives its public half.
func (k *Keeper) read(ctx context.Context, serverID, path string) (ports.KeyPair, error) {
	if err := k.requireFile(serverID, path); err != nil {
		return ports.KeyPair{}, err
	}
	text, err := k.Files.ReadFile(path, maxKeyBytes)
	if errors.Is(err, ports.ErrTooLarge) {
		return ports.KeyPair{}, fault.Invalid("file", "%s is over %d MiB, so it is no private key", path, maxKeyBytes>>20)
	}
	if err != nil {
		return ports.KeyPair{}, fault.IO("read "+path, err)
	}
	pair := ports.KeyPair{Private: ports.NewSecret(string(text))}
	pair.Public, err = k.Keys.PublicKey(ctx, pair.Private, comment(serverID), func(ctx context.Context) (ports.Secret, error) {
		if stored, err := k.Secrets.Get(ctx, ports.PassphraseSecret(path)); err == nil {
			return stored, nil
		}
		return k.Prompter.AskSecret(ctx, "Passphrase for "+path)
	})
	if err != nil {
		return ports.KeyPair{}, fault.Invalid("file", "%s is not a usable private key: %w", path, err).
			Hint("Give a private key in OpenSSH's format, such as ~/.ssh/id_ed25519. `ssh-keygen -p -f FILE` converts an older one.")
	}
	return pair, nil
}

func comment(serverID string) string { return "homeboy-" + serverID }
