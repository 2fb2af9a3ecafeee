package cirun

import (
	"errors"
	"path/filepath"
	"strings"
)

const workspaceFile = "homeboy.workspace.json"

func (r *run) scratchConfig() string { return filepath.Join(r.scratch, "config") }

// configEnv leads commands to their records: the job's own config or a scratch one, and the workspace.
func (r *run) configEnv() (env []string) {
	if r.Station.Getenv("HOMEBOY_CONFIG_DIR") == "" {
		env = []string{"HOMEBOY_CONFIG_DIR=" + r.scratchConfig(), "HOMEBOY_STORAGE=filesystem", "HOMEBOY_SECRETS=file"}
	}
	// Commands find the file themselves, unless the repository was checked out into a subfolder.
	if file := filepath.Join(r.top, workspaceFile); r.top != r.Station.WorkDir && r.Station.Getenv("HOMEBOY_WORKSPACE") == "" && r.exists(file) {
		env = append(env, "HOMEBOY_WORKSPACE="+file)
	}
	return env
}

// leaveConfig removes the scratch config, unless making it for later steps was the whole task.
func (r *run) leaveConfig() (err error) {
	if len(r.inputs.Commands) > 0 {
		return r.Files.RemoveAll(r.scratchConfig())
	}
	for _, pair := range r.configEnv() {
		name, value, _ := strings.Cut(pair, "=")
		err = errors.Join(err, r.Workflow.Export(name, value))
	}
	return err
}

func (r *run) exists(path string) bool {
	_, err := r.Files.Stat(path)
	return err == nil
}
