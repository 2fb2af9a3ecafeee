// Emptycobra does nothing, as the peer for measuring Homeboy's start-up.
package main

import "github.com/spf13/cobra"

func main() {
	cobra.CheckErr((&cobra.Command{Use: "empty", Run: func(*cobra.Command, []string) {}}).Execute())
}
