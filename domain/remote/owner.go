package remote

import (
	_ "embed" // for the script

	"homeboy/domain/shell"
)

//go:embed owner.sh
var ownerScript string

// AsOwner returns a shell command that, over a root login, runs another as a
// user or else as the owner of a site's folder. So the site's code never runs as
// root, and what it writes stays the site's. Over any other login it just runs.
func AsOwner(siteDir, user, command string) string {
	return ownerScript + "as_owner " + shell.Join(siteDir, user, command)
}
