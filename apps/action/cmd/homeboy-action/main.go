// Homeboy-action runs Homeboy's commands as a step of a GitHub workflow.
package main

import (
	"os"

	"homeboy/apps/action"
	"homeboy/apps/cli"
)

func main() { os.Exit(cli.AsProcess(action.Run)) }
