package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/apps/cli/internal/gitcmd"
	"homeboy/domain/repository"
	"homeboy/ports"
)

// gitSet provides the commands that show and change repositories.
var gitSet = wire.NewSet(
	gitActions,
	wire.Struct(new(repository.Service), "*"),
	wire.Struct(new(gitcmd.Commands), "*"),
)

func gitActions(client *git.Client) ports.GitActions { return client }
