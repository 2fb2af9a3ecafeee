// Homeboy builds and deploys components across projects, servers and fleets.
package main

import (
	"os"

	"homeboy/apps/cli"
)

func main() { os.Exit(cli.Main()) }
