// Package deploycmd holds the commands that build components and change what is live.
package deploycmd

import (
	"context"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/build"
	"homeboy/domain/bulk"
	"homeboy/domain/catalog"
	"homeboy/domain/deploy"
	"homeboy/domain/overview"
	"homeboy/ports"
)

// Commands builds the top-level commands of this area.
type Commands struct {
	Catalog  *catalog.Catalog
	Builder  *build.Builder
	Deployer *deploy.Service
	Overview *overview.Service
}

// All returns the commands.
func (c Commands) All() []*cobra.Command {
	return []*cobra.Command{c.build(), c.deploy(), c.promote(), c.rollback(), c.history(), c.drift(), c.unlock()}
}

// ids offers the ids of several kinds to the shell.
func (c Commands) ids(kinds ...ports.Kind) command.IDs {
	return func(ctx context.Context) ([]string, error) {
		var all []string
		for _, kind := range kinds {
			ids, err := c.Catalog.IDs(ctx, kind)
			if err != nil {
				return nil, err
			}
			all = append(all, ids...)
		}
		return all, nil
	}
}

// componentIDs reads the --json flag, which may be empty.
func componentIDs(call command.Call, spec string) ([]string, error) {
	if !call.Flags.Changed("json") {
		return nil, nil
	}
	text, err := call.ReadSpec(spec)
	if err != nil {
		return nil, err
	}
	return bulk.ParseIDs(text)
}
