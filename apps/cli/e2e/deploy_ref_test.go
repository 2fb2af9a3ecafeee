//go:build linux

package e2e_test

import (
	"path/filepath"
	"testing"
)

func TestARefIsBuiltAwayFromTheUsersRepository(t *testing.T) {
	t.Parallel()
	s := newLocalShop(t)
	repository := filepath.Join(s.Dir, "all")
	s.Env = append(s.Env, "GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=protocol.file.allow", "GIT_CONFIG_VALUE_0=always")
	s.shell(s.Dir, `set -e
		git init -q lib && echo 1 >lib/lib.php && git -C lib add . && git -C lib commit -qm one
		git init -q --bare -b main origin.git && git init -q -b main all && cd all && git remote add origin ../origin.git
		git commit -q --allow-empty -m empty && git tag bare
		mkdir shop && git submodule -q add ../lib shop/lib && printf 'dist\nnode_modules\n' >.gitignore
		echo 'Version: 1.0.0' >shop/shop.php
		echo '{"id": "shop", "build_command": "mkdir dist && cp shop.php lib/lib.php dist"}' >shop/homeboy.json
		git add . && git commit -qm one && git tag -a v1.0.0 -m one
		echo '{"id": "shop", "build_command": "node_modules/pack"}' >shop/homeboy.json
		git commit -qam two && git push -q origin main v1.0.0
		git clone -q ../origin.git ../theirs && cd ../theirs && git checkout -qb next v1.0.0
		echo 'Version: 2.0.0' >shop/shop.php && git commit -qam three && git push -q origin next
		cd ../all && echo 'Version: 9.9.9' >shop/shop.php && echo edited >shop/lib/lib.php
		mkdir shop/node_modules shop/dist && touch shop/node_modules/pack && echo stale >shop/dist/stale`)
	s.configure(record{"local_path": filepath.Join(repository, "shop"), "build_artifact": filepath.Join(repository, "shop/dist")})
	const everything = "find . -printf '%p %s %T@\\n' | sort"
	before := s.shell(repository, everything)
	at := func(status int, ref string, flags ...string) outcome {
		return s.exits(status, append([]string{"deploy", "site", "shop", "--ref", ref}, flags...)...)
	}

	wantFields(t, at(0, "v1.0.0", "--dry-run").get("data.results.0"), map[string]string{"status": "planned", "local_version": "1.0.0"})
	wantFields(t, at(0, "v1.0.0").get("data.results.0"), map[string]string{"deployed_ref": "v1.0.0"})
	s.wantLive(tree{"shop.php": "Version: 1.0.0\n", "lib.php": "1\n"})
	wantFields(t, s.latest("site"), map[string]string{"origin": "ref:v1.0.0", "commit": s.shell(repository, "git rev-parse v1.0.0^{commit}")})
	wantText(t, at(1, "main").get("data.results.0"), "hints.0", "node_modules/")
	wantText(t, at(2, "bare").get("error"), "message", "no folder shop")
	at(2, "next", "--no-pull")
	at(2, "nowhere")
	at(2, "")
	for _, ref := range []string{"next", "origin/next", s.shell(s.Dir, "git -C theirs rev-parse --short HEAD")} {
		wantFields(t, at(0, ref).get("data.results.0"), map[string]string{"remote_version": "2.0.0"})
	}
	if s.shell(repository, everything) != before {
		t.Error("the repository was touched")
	}

	// As on a CI runner: one commit, and no submodule yet.
	s.shell(s.Dir, "git clone -q --depth 1 file://$PWD/origin.git shallow")
	s.configure(record{"local_path": filepath.Join(s.Dir, "shallow/shop"), "build_artifact": "dist"})
	at(0, "v1.0.0", "--allow-downgrade")
	s.wantLive(tree{"shop.php": "Version: 1.0.0\n", "lib.php": "1\n"})
}
