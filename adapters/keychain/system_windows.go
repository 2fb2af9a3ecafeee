package keychain

import (
	"context"
	"strings"

	"github.com/danieljoos/wincred"

	"homeboy/ports"
)

func checkSession(context.Context, ports.Workstation) error { return nil }

// listNames relies on go-keyring naming each credential SERVICE:NAME.
func listNames(context.Context) ([]string, error) {
	credentials, err := wincred.List()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, credential := range credentials {
		if name, ours := strings.CutPrefix(credential.TargetName, service+":"); ours {
			names = append(names, name)
		}
	}
	return names, nil
}
