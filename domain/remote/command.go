package remote

import (
	"context"
	"path"
	"strings"

	"homeboy/domain/server"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// CommandLine turns typed words into a line for sh. One word is a line already,
// and several arrive as those exact arguments.
func CommandLine(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	// Bare, such a first word would be an assignment.
	if strings.Contains(words[0], "=") {
		return "'" + shell.InSingleQuotes(words[0]) + "' " + shell.Join(words[1:]...)
	}
	return shell.Join(words...)
}

// RunIn runs a script in a folder of a server, such as a project's base path, and
// returns its exit status. With no folder it runs in the login folder.
func (s *Servers) RunIn(ctx context.Context, record server.Server, dir string, script ports.Script) (int, error) {
	host, err := s.Connect(ctx, record)
	if err != nil {
		return 0, err
	}
	script.Text = InFolder(dir, script.Text)
	status, err := host.Run(ctx, script)
	return status, Fault(err)
}

// InFolder makes a script start in a folder, and run no further if it cannot. It
// reads the path as Absolute does, but costs no round trip.
func InFolder(dir, script string) string {
	var word string
	switch {
	case dir == "":
		return script
	case dir == "~" || strings.HasPrefix(dir, "~/"):
		word = `"${HOME:-$PWD}"` + shell.Quote("/"+strings.TrimPrefix(dir[1:], "/"))
	case path.IsAbs(dir):
		word = shell.Quote(dir)
	default:
		word = shell.Quote("./" + dir) // Neither an option, nor looked up in CDPATH.
	}
	return "cd " + word + " || exit\n" + script
}
