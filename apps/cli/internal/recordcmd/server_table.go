package recordcmd

import (
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/jsondoc"
)

func serverColumns() []string { return []string{"id", "host", "user", "port"} }

// WriteServers lays servers out as `server list` does.
func WriteServers(page *render.Page, servers []jsondoc.Value) {
	writeTable(page, serverColumns(), servers, "No servers yet. See `homeboy server create --help`.")
}
