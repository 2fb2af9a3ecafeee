//go:build unix

package e2e_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// releaseYard makes a component whose every step calls trip, which fails or
// kills the release at the point that the file "armed" names, and logs the others.
const releaseYard = `
cat >trip <<'END'
#!/bin/sh
if [ "$(cat "$HOME/armed" 2>/dev/null)" = "$1" ]; then
	rm "$HOME/armed"
	[ ! -e "$HOME/victim" ] || kill -KILL "$(cat "$HOME/victim")"
	exit 1
fi
echo "$1" >>"$HOME/log"
END
chmod +x trip
for id in a b; do
	mkdir $id
	cat >$id/$id.json <<END
{"name": "$id", "version": "1.0.0", "actions": [
 {"id": "release.package", "type": "command", "command": "~/trip package && mkdir -p target/distrib && touch target/distrib/x && echo '[{\"path\": \"target/distrib/x\"}]'"},
 {"id": "release.publish", "type": "command", "command": "test -e target/distrib/x && ~/trip publish-$id"}]}
END
	homeboy extension install "$HOME/$id"
done
git init -q --bare origin.git
git clone -q origin.git shop
cd shop
echo 1.0.0 >VERSION
echo target >.gitignore
cat >homeboy.json <<'END'
{"id": "shop", "build_command": "~/trip build", "extensions": {"a": {}, "b": {}},
 "version_targets": [{"file": "VERSION", "pattern": "(.+)"}],
 "hooks": {"pre:version:bump": ["~/trip pre-bump"], "post:version:bump": ["cp VERSION STAMP", "~/trip post-bump"], "post:release": ["~/trip announce"]}}
END
git add -A; git commit -qm start; git tag v1.0.0; git push -q -u origin main v1.0.0
hook() { printf '#!/bin/sh\n%s\n' "$2" >"$1"; chmod +x "$1"; }
for name in pre-commit post-commit pre-push; do hook .git/hooks/$name "~/trip $name"; done
hook .git/hooks/reference-transaction '[ "$1" != prepared ] || ! grep -q refs/tags/ || ~/trip tag'
# This git lets a push land, and only then fails.
mkdir ../bin
hook ../bin/git "'$(command -v git)' \"\$@\" || exit; [ \"\$3\" != push ] || ~/trip landed"
`

// killedRelease runs a release that trip may kill, and waits for the programs that outlive it.
func killedRelease(t *testing.T, box *sandbox) {
	t.Helper()
	ended, held, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", `echo $$ >victim; exec homeboy release shop --path shop`)
	cmd.Dir, cmd.Env, cmd.ExtraFiles = box.Home, box.Env, []*os.File{held}
	if status, err := statusOf(cmd.Run()); status != -1 {
		t.Fatalf("the release was not killed: status %d, %v", status, err)
	}
	_ = held.Close()
	_, _ = io.Copy(io.Discard, ended)
	_ = ended.Close()
}

func TestReleaseStoppedAnywhereIsUndoneOrFinished(t *testing.T) {
	t.Parallel()
	points := map[string][]string{
		"killed": {"pre-bump", "post-bump", "build", "pre-commit", "post-commit", "package", "tag", "pre-push", "landed", "publish-a", "publish-b", "announce"},
		"failed": {"pre-bump", "post-bump", "build", "pre-commit", "package", "tag", "pre-push", "landed", "publish-a", "publish-b"},
	}
	for i, mode := range []string{"killed", "failed"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			box := newSandbox(t, stores()[i])
			atHome := func(script string) string { return box.shell(box.Home, "set -e\n"+script) }
			atHome(releaseYard)
			box.Env = append(box.Env, "PATH="+filepath.Join(box.Home, "bin")+":"+os.Getenv("PATH"))
			release := []string{"release", "shop", "--path", filepath.Join(box.Home, "shop")}
			for n, point := range points[mode] {
				atHome(fmt.Sprintf("git -C shop commit -q --allow-empty -m 'fix: %s'; : >log; echo %[1]s >armed", point))
				if mode == "killed" {
					killedRelease(t, box)
				} else {
					box.exits(1, release...)
				}
				version := fmt.Sprintf("1.0.%d", n+1)
				if log := atHome("cat log"); !strings.Contains(log, "build") && atHome("git -C origin.git tag -l v"+version) != "" {
					t.Fatalf("%s: the tag is public before the build", point)
				}
				finish := slices.Concat(release, []string{"--recover"})
				if mode == "failed" && point == "pre-bump" {
					if dirt := atHome("git -C shop status --porcelain; ls shop/docs 2>/dev/null || true"); dirt != "" {
						t.Fatalf("%s left %s", point, dirt)
					}
					finish = release
				} else if refusal := box.exits(2, release...); mode == "killed" && !strings.Contains(refusal.Stdout, "--recover") {
					t.Fatalf("%s: %s", point, refusal.Stdout)
				}
				box.exits(0, finish...)
				got := atHome(fmt.Sprintf(`git -C shop status --porcelain; ls shop/.git/homeboy; grep 'publish\|announce' log
					git -C origin.git log -2 --format=%%s main; git -C origin.git describe main; git -C origin.git show v%s:STAMP`, version))
				want := fmt.Sprintf("publish-a\npublish-b\nannounce\nrelease: v%s\nfix: %s\nv%[1]s\n%[1]s", version, point)
				if got != want {
					t.Fatalf("after %s:\n%s\nwant:\n%s", point, got, want)
				}
			}
		})
	}
}
