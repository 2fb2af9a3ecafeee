// Package e2e_test runs the homeboy program as users do.
//
// Each testdata/AREA/*.txtar is a testscript, run once on each store in a
// scratch HOME. Scripts also have these commands and conditions:
//
//	homeboy ARGS...        the same as "exec homeboy"
//	exits N PROGRAM ARGS   runs a program, which must exit with status N
//	[!] json PATH VALUE    the gjson PATH of the last stdout is VALUE: a string's text, or else JSON
//	[!] json PATH          the last stdout has that path
//	[filesystem] [bolt]    the store under test; $CONFIG is the config folder
//
// Go tests use newSandbox to run the same program.
package e2e_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"homeboy/apps/cli"
)

// TestMain puts the test binary on PATH as homeboy, so the race detector covers the program too.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"homeboy": func() { os.Exit(cli.Main()) }})
}

func stores() []string { return []string{"filesystem", "bolt"} }

func TestScripts(t *testing.T) {
	t.Parallel()
	areas, err := os.ReadDir("testdata")
	if err != nil {
		t.Fatal(err)
	}
	for _, area := range areas {
		for _, store := range stores() {
			t.Run(area.Name()+"/"+store, func(t *testing.T) {
				t.Parallel()
				testscript.Run(t, scriptParams(filepath.Join("testdata", area.Name()), store))
			})
		}
	}
}

func scriptParams(dir, store string) testscript.Params {
	return testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exitsCommand, "json": jsonCommand},
		Setup: func(env *testscript.Env) error {
			home := filepath.Join(env.WorkDir, "home")
			env.Vars = append(env.Vars, scratchEnv(home, store)...)
			return os.MkdirAll(home, 0o700)
		},
		Condition: func(name string) (bool, error) {
			if name != "filesystem" && name != "bolt" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return name == store, nil
		},
	}
}

// scratchEnv keeps a run away from the user's config, keychain, SSH settings and git settings.
func scratchEnv(home, store string) []string {
	return []string{
		"HOME=" + home,
		"USER=tester",
		"CONFIG=" + filepath.Join(home, ".config", "homeboy"),
		"HOMEBOY_STORAGE=" + store,
		"HOMEBOY_SECRETS=file",
		"HOMEBOY_SSH_CONFIG=" + os.DevNull,
		"GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=Test", "GIT_AUTHOR_EMAIL=test@example.test",
		"GIT_COMMITTER_NAME=Test", "GIT_COMMITTER_EMAIL=test@example.test",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=init.defaultBranch", "GIT_CONFIG_VALUE_0=main",
		// By default the race detector sleeps for a second at each exit.
		"GORACE=atexit_sleep_ms=0",
	}
}
