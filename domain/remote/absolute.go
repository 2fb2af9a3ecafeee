package remote

import (
	"context"
	"path"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// Absolute cleans a path on a server. One that starts with ~ is under the home
// folder there, and any other relative one under the login folder.
func Absolute(ctx context.Context, host ports.Host, name string) (string, error) {
	if path.IsAbs(name) {
		return path.Clean(name), nil
	}
	script := `printf %s "$PWD"`
	if name == "~" || strings.HasPrefix(name, "~/") {
		script, name = `printf %s "${HOME:-$PWD}"`, name[1:]
	}
	var start strings.Builder
	if _, err := host.Run(ctx, ports.Script{Text: script, Stdout: &start}); err != nil {
		return "", Fault(err)
	}
	if !path.IsAbs(start.String()) {
		return "", fault.New(fault.RemoteCommandFailed, "the server did not say where its login folder is").Hint("Use an absolute path.")
	}
	return path.Join(start.String(), name), nil
}
