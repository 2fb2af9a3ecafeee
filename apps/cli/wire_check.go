package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/apps/cli/internal/checkcmd"
	"homeboy/domain/baseline"
	"homeboy/domain/changedfiles"
	"homeboy/domain/checks"
	"homeboy/ports"
)

// checkSet provides test and lint.
var checkSet = wire.NewSet(
	gitChanges,
	wire.Struct(new(changedfiles.Finder), "*"),
	wire.Struct(new(baseline.Store), "*"),
	wire.Struct(new(checks.Service), "*"),
	wire.Struct(new(checkcmd.Commands), "*"),
)

func gitChanges(client *git.Client) ports.GitChanges { return client }
