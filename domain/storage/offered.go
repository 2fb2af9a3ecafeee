package storage

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/ports"
)

// insideVariable names the back end whose script is running.
const insideVariable = "HOMEBOY_STORAGE_SCRIPT"

// Offered implements Backends: the built-in ones, then those of extensions.
type Offered struct {
	Builtin    Builtin
	Extensions *extension.Registry
	// Contexts needs no catalog and no secrets, since a script serves no project.
	Contexts *execution.Builder
	// Connect makes a store of a script.
	Connect func(ports.StoreScript) ports.Store
}

// Open implements Backends. It reads no manifest for a built-in name.
func (o Offered) Open(ctx context.Context, name string) (ports.Store, error) {
	if store, builtin := o.Builtin[name]; builtin {
		return store, nil
	}
	if o.Contexts.Station.Getenv(insideVariable) == name && name != "" {
		return nil, fmt.Errorf("the script of the back end %q called Homeboy, which would call the script again", name)
	}
	offering := slices.DeleteFunc(o.Extensions.All(), func(found extension.Extension) bool {
		return !found.OffersStorage() || found.StorageBackend != name
	})
	switch len(offering) {
	case 0:
		return nil, o.unknown(name)
	case 1:
		process, err := o.process(ctx, offering[0])
		if err != nil {
			return nil, err
		}
		return o.Connect(ports.StoreScript{Name: name, Process: process}), nil
	}
	return nil, fmt.Errorf("the extensions %q and %q both offer the storage back end %q: change one's storage_backend", offering[0].ID, offering[1].ID, name)
}

func (o Offered) process(ctx context.Context, found extension.Extension) (ports.Process, error) {
	args := []string{"storage"}
	built, err := o.Contexts.Build(ctx, execution.Request{Extension: found, Args: args})
	if err != nil {
		return ports.Process{}, err
	}
	env, err := built.Env(ctx)
	if err != nil {
		return ports.Process{}, err
	}
	process := ports.Process{Dir: found.Dir, Env: append(env, insideVariable+"="+found.StorageBackend)}
	switch runtime := found.Executable.Runtime; {
	case runtime.RunCommand != "":
		command, err := built.Command(ctx, runtime.RunCommand)
		process.Line = command.Line
		return process, err
	case filepath.IsAbs(runtime.Entrypoint):
		process.Args = slices.Insert(args, 0, runtime.Entrypoint)
	case runtime.Entrypoint != "":
		process.Args = slices.Insert(args, 0, filepath.Join(found.Dir, runtime.Entrypoint))
	default:
		return process, fmt.Errorf("%s offers the storage back end %q, but has no run_command", found.File, found.StorageBackend)
	}
	return process, nil
}

// unknown also names the manifests that do not load, since one may be the back end's.
func (o Offered) unknown(name string) error {
	names := slices.Collect(maps.Keys(o.Builtin))
	ids, err := o.Extensions.IDs()
	var problems []string
	if err != nil {
		problems = append(problems, err.Error())
	}
	for _, id := range ids {
		if found, err := o.Extensions.Get(id); err != nil {
			problems = append(problems, fmt.Sprintf("extension %q does not load: %v", id, err))
		} else if found.OffersStorage() {
			names = append(names, found.StorageBackend)
		}
	}
	slices.Sort(names)
	choice := fmt.Sprintf("there is no storage back end %q: choose %s", name, strings.Join(slices.Compact(names), " or "))
	return errors.New(strings.Join(slices.Insert(problems, 0, choice), "; "))
}
