package cli

import (
	"github.com/google/wire"

	"homeboy/adapters/git"
	"homeboy/adapters/github"
	"homeboy/domain/extensionrun"
	"homeboy/domain/publish"
	"homeboy/ports"
)

// publishSet provides the builtin actions of the github and homebrew extensions.
var publishSet = wire.NewSet(
	gitHubAPI,
	gitPublisher,
	wire.Struct(new(publish.GitHub), "*"),
	wire.Struct(new(publish.Homebrew), "*"),
	publishers,
)

func gitHubAPI(web ports.Web) ports.GitHub { return github.New(web) }

func gitPublisher(client *git.Client) ports.GitPublisher { return git.Publisher{Client: client} }

func publishers(hub *publish.GitHub, brew *publish.Homebrew) extensionrun.Publishers {
	return extensionrun.Publishers{"github-release": hub, "homebrew-tap": brew}
}
