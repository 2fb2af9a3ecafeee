package helpcmd

import (
	"bytes"
	"context"

	"github.com/spf13/cobra"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/fault"
)

func completion() *cobra.Command {
	return command.New(command.Spec{
		Use:   "completion SHELL",
		Short: "Print the script that completes commands, flags and ids",
		Long:  "SHELL is bash, zsh, fish or powershell. Bash needs the bash-completion package.",
		Example: `# In ~/.bashrc
			source <(homeboy completion bash)
			# In ~/.zshrc, after compinit
			source <(homeboy completion zsh)
			# Once
			homeboy completion fish > ~/.config/fish/completions/homeboy.fish`,
		Effect:   command.Reads,
		Complete: command.Offer(command.Words("bash", "fish", "powershell", "zsh")),
		Run: func(_ context.Context, call command.Call) (command.Result, error) {
			var script bytes.Buffer
			err := writeCompletion(&script, call.Root, call.Arg(0))
			return command.Result{Raw: script.Bytes()}, err
		},
	})
}

func writeCompletion(script *bytes.Buffer, root *cobra.Command, shell string) error {
	switch shell {
	case "bash":
		return root.GenBashCompletionV2(script, true)
	case "zsh":
		return root.GenZshCompletion(script)
	case "fish":
		return root.GenFishCompletion(script, true)
	case "powershell":
		return root.GenPowerShellCompletionWithDesc(script)
	}
	return fault.Invalid("shell", "there is no completion for %q", shell).Hint("Use bash, zsh, fish or powershell.")
}
