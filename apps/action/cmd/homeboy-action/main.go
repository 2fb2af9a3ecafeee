// Homeboy-action runs Homeboy's commands as a step of a GitHub workflow.
package main

import (
	"os"

	"homeboy/apps/action"
)

func main() { os.Exit(action.Main()) }
