package action_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"homeboy/adapters/github/githubtest"
)

// step runs the shell steps of action.yml as a runner would.
func (j *job) step(want int, with map[string]string) {
	j.Helper()
	var definition struct {
		Inputs map[string]struct{ Default string }
		Runs   struct {
			Steps []struct {
				Run string
				Env map[string]string
			}
		}
	}
	text, err := os.ReadFile("action.yml")
	j.must(err)
	j.must(yaml.Unmarshal(text, &definition))
	values := map[string]string{"github.token": githubtest.Token, "github.action_repository": githubtest.Repository, "github.action_ref": "v1"}
	for name, input := range definition.Inputs {
		values["inputs."+name] = input.Default
	}
	for name, value := range with {
		values["inputs."+name] = value
	}
	here, err := os.Getwd()
	j.must(err)
	for _, step := range definition.Runs.Steps {
		if strings.Contains(step.Run, "${{") {
			j.Errorf("an expression reaches the shell in %q", step.Run)
		}
		env := []string{"GITHUB_ACTION_PATH=" + here}
		for name, expression := range step.Env {
			value, known := values[strings.Trim(expression, "${} ")]
			if !known {
				j.Errorf("%s has the unknown value %s", name, expression)
			}
			env = append(env, name+"="+value)
		}
		if step.Run != "" {
			j.start(exec.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run), want, env)
		}
	}
}

// addRelease publishes an archive of links to this binary, with the checksum of its content and extra.
func (j *job) addRelease(version, extra string) {
	j.program("packed/homeboy")
	j.program("packed/homeboy-action")
	j.shell("tar -czf archive -C packed homeboy homeboy-action")
	content, err := os.ReadFile(j.path("archive"))
	j.must(err)
	name := fmt.Sprintf("homeboy_%s_%s_%s.tar.gz", version, runtime.GOOS, runtime.GOARCH)
	j.github.AddRelease(githubtest.Release{Tag: "v" + version, Assets: []githubtest.Asset{
		{Name: name, Content: string(content)},
		{Name: "checksums.txt", Content: fmt.Sprintf("%x  %s\n", sha256.Sum256(append(content, extra...)), name)},
	}})
}

func TestTheStepDownloadsARelease(t *testing.T) {
	j := newJob(t)
	j.addRelease("0.9.0", "damage")
	j.addRelease("1.0.0", "")
	j.step(0, map[string]string{"commands": "test -- '$(exit 1)'"})
	j.want(j.outputs, `"pass"`, "binary-source=release")
	j.step(1, map[string]string{"version": "v0.9.0"})
	j.want(j.log, "does not match its checksum")
	j.step(0, map[string]string{"commands": "test", "source": "absent", "version": "1.0.0"})
	j.want(j.outputs, "binary-source=fallback")
	j.want(j.summary, "fallback binary", "Action: `v1`")
}

func TestTheStepTakesAPrebuiltBinary(t *testing.T) {
	j := newJob(t)
	j.step(1, map[string]string{"binary-path": "absent\n::stop"})
	j.want(j.log, "::error::The input binary-path: absent%0A::stop is not a file")
	j.program("given/homeboy-action")
	j.step(0, map[string]string{"commands": "test", "binary-path": j.program("given/homeboy")})
	j.want(j.outputs, `{"test":"pass"}`, "binary-source=prebuilt")
}

func TestTheStepBuildsFromSource(t *testing.T) {
	j := newJob(t)
	// Linking the real programs is slow, so the source is a small one with their layout.
	j.write("source/go.mod", "module source\n")
	for _, main := range []string{"apps/cli/cmd/homeboy", "apps/action/cmd/homeboy-action"} {
		j.write("source/"+main+"/main.go", `package main; import "os"; func main() { println("built, as", os.Getenv("HOMEBOY_BINARY_SOURCE")) }`)
	}
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	j.must(err)
	j.env = append(j.env, "GOCACHE="+strings.TrimSpace(string(cache)), "GOPROXY=off", "GOTOOLCHAIN=local", "XDG_CONFIG_HOME="+os.DevNull)
	j.step(0, map[string]string{"source": j.path("source")})
	j.want(j.log, "built, as source")

	script, err := os.ReadFile("run.sh")
	j.must(err)
	j.write("source/apps/action/run.sh", string(script))
	own := j.path("source/apps/action")
	j.start(exec.Command(filepath.Join(own, "run.sh")), 0, []string{"GITHUB_ACTION_PATH=" + own, "HOMEBOY_ACTION_REPOSITORY=" + githubtest.Repository})
	j.want(j.log, "builds its own checkout", "built, as source")
}
