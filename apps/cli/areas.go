package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/apicmd"
	"homeboy/apps/cli/internal/auditcmd"
	"homeboy/apps/cli/internal/checkcmd"
	"homeboy/apps/cli/internal/configcmd"
	"homeboy/apps/cli/internal/dbcmd"
	"homeboy/apps/cli/internal/deploycmd"
	"homeboy/apps/cli/internal/extensioncmd"
	"homeboy/apps/cli/internal/filecmd"
	"homeboy/apps/cli/internal/gitcmd"
	"homeboy/apps/cli/internal/helpcmd"
	"homeboy/apps/cli/internal/overviewcmd"
	"homeboy/apps/cli/internal/recordcmd"
	"homeboy/apps/cli/internal/refactorcmd"
	"homeboy/apps/cli/internal/releasecmd"
	"homeboy/apps/cli/internal/secretcmd"
	"homeboy/apps/cli/internal/setupcmd"
	"homeboy/apps/cli/internal/sshcmd"
	"homeboy/apps/cli/internal/transfercmd"
	"homeboy/apps/cli/internal/upgradecmd"
	"homeboy/apps/cli/internal/versioncmd"
	"homeboy/apps/cli/internal/workspacecmd"
)

// areas holds the commands of each part of the product. An area adds a field
// here, a line to commands, and its provider set to wire.go.
type areas struct {
	API       apicmd.Commands
	Audit     auditcmd.Commands
	Check     checkcmd.Commands
	Config    configcmd.Commands
	DB        dbcmd.Commands
	Deploy    deploycmd.Commands
	Extension extensioncmd.Commands
	File      filecmd.Commands
	Git       gitcmd.Commands
	Help      helpcmd.Commands
	Overview  overviewcmd.Commands
	Record    recordcmd.Commands
	Refactor  refactorcmd.Commands
	Release   releasecmd.Commands
	Secret    secretcmd.Commands
	Setup     setupcmd.Commands
	SSH       sshcmd.Commands
	Transfer  transfercmd.Commands
	Upgrade   upgradecmd.Commands
	Version   versioncmd.Commands
	Workspace workspacecmd.Commands
}

// commands builds area after area, and stops at the one that has the command
// word, to save time at start-up. So the quick, everyday areas come first, and
// Help, whose commands describe the whole tree, comes last.
func (a areas) commands(word string) []*cobra.Command {
	var built []*cobra.Command
	for _, build := range []func() []*cobra.Command{
		a.Record.All,
		a.Overview.All,
		a.Git.All,
		a.Deploy.All,
		a.API.All,
		a.Audit.All,
		a.Check.All,
		a.Config.All,
		a.DB.All,
		a.Extension.All,
		a.File.All,
		a.Refactor.All,
		a.Release.All,
		a.Secret.All,
		a.Setup.All,
		a.SSH.All,
		a.Transfer.All,
		a.Upgrade.All,
		a.Version.All,
		a.Workspace.All,
		a.Help.All,
	} {
		built = append(built, build()...)
		if slices.ContainsFunc(built, func(cmd *cobra.Command) bool { return cmd.Name() == word }) {
			break
		}
	}
	return built
}
