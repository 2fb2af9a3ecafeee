// Package posixsh starts this machine's POSIX shell. On Windows that is Git's, since
// Homeboy quotes values for sh, and cmd would take parts of them for commands.
package posixsh

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Command prepares sh to run a line, with exactly the environment env.
func Command(ctx context.Context, line string, env []string) (*exec.Cmd, error) {
	if runtime.GOOS == "windows" {
		return onWindows(ctx, line, env)
	}
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	cmd.Args[0], cmd.Env = "sh", env
	return cmd, nil
}

// onWindows hands the line over in a variable. Git's sh splits its own command line,
// and does not read quotes and backslashes as Go writes them.
func onWindows(ctx context.Context, line string, env []string) (*exec.Cmd, error) {
	places := placesOnWindows(env)
	at := slices.IndexFunc(places, isFile)
	if at < 0 {
		return nil, errors.New("local commands need sh, and none was found: install Git for Windows, or put its bin folder on PATH")
	}
	cmd := exec.CommandContext(ctx, places[at], "-c", `eval "unset HOMEBOY_LINE; $HOMEBOY_LINE"`)
	cmd.Env = append(slices.Clone(env), "HOMEBOY_LINE="+line)
	return cmd, nil
}

// placesOnWindows lists where sh may be, best first. The one in Git's bin folder puts
// its tools on PATH, but Git's installer adds only the folder cmd beside it.
func placesOnWindows(env []string) []string {
	var ofGit, onPath []string
	for _, dir := range filepath.SplitList(getenv(env, "PATH")) {
		if isFile(filepath.Join(dir, "git.exe")) {
			ofGit = append(ofGit, filepath.Join(dir, "..", "bin", "sh.exe"), filepath.Join(dir, "..", "..", "bin", "sh.exe"))
		}
		onPath = append(onPath, filepath.Join(dir, "sh.exe"))
	}
	installed := []string{
		filepath.Join(getenv(env, "ProgramFiles"), "Git", "bin", "sh.exe"),
		filepath.Join(getenv(env, "LocalAppData"), "Programs", "Git", "bin", "sh.exe"),
	}
	// A checkout must not be able to supply its own.
	return slices.DeleteFunc(slices.Concat(ofGit, installed, onPath), func(path string) bool { return !filepath.IsAbs(path) })
}

// getenv ignores the case of names, as Windows does.
func getenv(env []string, name string) string {
	for _, entry := range slices.Backward(env) {
		if key, value, _ := strings.Cut(entry, "="); strings.EqualFold(key, name) {
			return value
		}
	}
	return ""
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
