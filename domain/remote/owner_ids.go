package remote

import (
	_ "embed" // for the script

	"homeboy/domain/shell"
)

//go:embed owner_ids.sh
var ownerIDsScript string

// FindOwner returns shell text that sets $uid and $gid to those of a user or else
// of the owner of a site's folder, as AsOwner would choose them. It leaves them
// empty if the site has no owner but root, and ends the script if the user has no account.
func FindOwner(siteDir, user string) string {
	return ownerScript + ownerIDsScript + "owner_ids " + shell.Join(siteDir, user) + "\n"
}
