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

	"homeboy/adapters/github/githubtest"
)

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
	own := map[string]string{"github.action_path": j.path("source/apps/action")}
	j.step(0, own)
	j.want(j.log, "builds its own checkout", "built, as source")

	// A later job has no working Go, so only the cache can serve it, and only while the source is the same.
	j.shell("rm -r homeboy-*")
	j.write("broken/go", "#!/bin/sh\nexit 1\n")
	j.env = append(j.env, "PATH="+j.path("broken")+":"+os.Getenv("PATH"))
	j.step(0, own)
	j.want(j.log, "built, as source")
	j.write("source/new.go", "package source\n")
	j.start(exec.Command(j.path("source/apps/action/run.sh")), 1, []string{"GITHUB_ACTION_PATH=" + own["github.action_path"]})
	j.want(j.log, "Cannot build Homeboy")
}

func TestTheActionsOwnTagIsTheDefaultVersion(t *testing.T) {
	j := newJob(t)
	j.addRelease("1.0.0", "")
	j.addRelease("2.0.0", "damage")
	j.step(0, map[string]string{"commands": "none", "github.action_ref": "v1.0.0"})
	j.step(1, map[string]string{"commands": "none", "github.action_ref": "v1.0.0", "version": "latest"})
	j.want(j.log, "homeboy_2.0.0")

	script, err := os.ReadFile("run.sh")
	j.must(err)
	for ref, builds := range map[string]bool{"v1.0.0": false, "v2": false, "main": false, "v1": true, "v1.1.0": true, strings.Repeat("a", 40): true} {
		own := filepath.Join("_actions", githubtest.Repository, ref, "apps/action")
		j.write(own+"/run.sh", string(script))
		j.start(exec.Command("bash", j.path(own+"/run.sh"), "plan"), 0, []string{"GITHUB_ACTION_PATH=" + j.path(own), "HOMEBOY_ACTION_REF=outer"})
		if strings.Contains(j.outputs, "key=") != builds {
			t.Errorf("for %s, the plan is %q", ref, j.outputs)
		}
	}
}
