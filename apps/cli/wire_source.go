package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/adapters/treesitter"
	"homeboy/domain/corpus"
	"homeboy/domain/sourcetree"
	"homeboy/ports"
)

// sourceSet provides the walker and the fingerprints that audit, docs and refactor share.
var sourceSet = wire.NewSet(
	gitIgnores,
	builtInParsers,
	wire.Struct(new(sourcetree.Walker), "*"),
	wire.Struct(new(corpus.Loader), "*"),
)

func gitIgnores(client *git.Client) ports.GitIgnores { return client }

func builtInParsers() ports.Fingerprinter { return treesitter.New() }
