//go:build unix

package e2e_test

import (
	"cmp"
	"path/filepath"
	"strings"
	"testing"
)

// gitYard leaves the shell in a component at 1.0.0 that has one fix to release.
const gitYard = `set -e
hook() { printf '#!/bin/sh\n%s\n' "$2" >".git/hooks/$1"; chmod +x ".git/hooks/$1"; }
save() { git add -A; git commit -qm "$1"; }
clash() { git checkout -qb side; printf "$2 side\n" >>$1; save side; git checkout -q main; printf "$2 main\n" >>$1; save main; ! git merge -q side; }
submodule() { git init -q lib; echo 1.0.0 >lib/VERSION; (cd lib; save lib); git submodule -q add ./lib lib; save lib; }
git init -q --bare origin.git; git init -q shop; cd shop; git remote add origin ../origin.git
echo 1.0.0 >VERSION; printf '# Changelog\n\n## [1.0.0] - 2026-01-01\n\n- First\n' >CHANGELOG.md
echo '{"id": "shop", "version_targets": [{"file": "VERSION", "pattern": "(.+)"}]}' >homeboy.json
save start; git tag v1.0.0; git push -qu origin main v1.0.0; echo 1 >a; save 'fix: totals'
`

type gitTrial struct {
	name, setup string
	// command is a release unless it is given.
	command string
	status  int
	says    string
	// check is a script that prints want.
	check, want string
}

func tryInGitYard(t *testing.T, trials []gitTrial) {
	t.Helper()
	const state = "git rev-parse HEAD; git tag; git ls-files --stage; cat VERSION CHANGELOG.md; git ls-remote origin"
	for _, trial := range trials {
		t.Run(trial.name, func(t *testing.T) {
			t.Parallel()
			box := newSandbox(t, "filesystem")
			shop := filepath.Join(box.Home, "shop")
			box.shell(box.Home, gitYard+trial.setup)
			before := box.shell(shop, state)
			ran := box.exits(trial.status, append(strings.Fields(cmp.Or(trial.command, "release shop")), "--path", shop)...)
			if !strings.Contains(ran.Stdout, trial.says) {
				t.Errorf("no word of %q in %s", trial.says, ran.Stdout)
			}
			if after := box.shell(shop, state); trial.status != 0 && after != before {
				t.Errorf("a refusal changed\n%s\nto\n%s", before, after)
			}
			if got := strings.Join(strings.Fields(box.shell(shop, trial.check)), " "); got != trial.want {
				t.Errorf("got %q, want %q", got, trial.want)
			}
		})
	}
}

func TestNoConflictIsCommitted(t *testing.T) {
	t.Parallel()
	const commit = "git commit shop -m done"
	tryInGitYard(t, []gitTrial{
		{name: "merge", setup: "clash a", status: 2, says: "git merge is in progress"},
		{name: "unmerged", setup: "clash a; rm .git/MERGE_HEAD", command: "release shop --recover", status: 2, says: "unmerged files: a"},
		{name: "revert", setup: "git revert -n HEAD", status: 2, says: "git revert is in progress"},
		{name: "bisect", setup: "git bisect start", status: 2, says: "git bisect reset"},
		{name: "added markers", setup: "clash CHANGELOG.md; git add -A; rm .git/MERGE_HEAD", status: 2, says: "conflict markers in CHANGELOG.md"},
		{
			name: "a hook's markers", status: 1, says: "conflict markers in made",
			setup: `sed -i.old 's/}$/, "hooks": {"post:version:bump": ["echo \\"<<<<<<< x\\" >made"]}}/' homeboy.json; rm *.old; save hook`,
		},
		{name: "commit", setup: "clash a", command: commit, status: 2, says: "unresolved conflicts in a"},
		{name: "commit staged", setup: "clash a; git add a; echo mended >a", command: commit + " --staged-only", status: 2, says: "conflicts in a"},
		{name: "commit binary", setup: `clash a '\0'`, command: commit, status: 2, says: "conflicts in a"},
		{name: "commit resolved", setup: `clash a; printf 'Changes\n=======\n' >a`, command: commit, check: "git show HEAD^2:a", want: "1 side"},
		{name: "commit fixture", setup: "echo '<<<<<<< x' >a; save fixture; echo more >>a", command: commit, check: "git status --porcelain"},
	})
}

func TestNoTagLacksItsBump(t *testing.T) {
	t.Parallel()
	const released = "git -C ../origin.git show v1.0.1:VERSION; git status --porcelain"
	tryInGitYard(t, []gitTrial{
		{name: "assume-unchanged", setup: "git update-index --assume-unchanged VERSION", status: 2, says: "--no-assume-unchanged"},
		{
			name: "skip-worktree", setup: "git update-index --skip-worktree VERSION; echo 1.0.1 >VERSION",
			command: "release shop --recover", status: 2, says: "--no-skip-worktree",
		},
		{name: "ignored", setup: "git rm -q --cached VERSION; echo VERSION >.gitignore; save x", status: 2, says: "VERSION is ignored"},
		{name: "submodule", setup: "submodule; ln -sf lib/VERSION .; save link", status: 2, says: "lib/VERSION is in a submodule"},
		{name: "link out", setup: "mv VERSION ..; ln -s ../VERSION .; save link", status: 2, says: "outside the repository"},
		{name: "link within", setup: "mv VERSION real; ln -s real VERSION; save link", check: "git show v1.0.1:real", want: "1.0.1"},
		{name: "untracked", setup: "git rm -q --cached VERSION; git commit -qm x", check: released, want: "1.0.1"},
		{name: "ignored changelog", setup: "git rm -q --cached *.md; echo '*.md' >.gitignore; save x", says: "is ignored", check: released, want: "1.0.1"},
		{
			name: "filter", setup: "git config filter.old.clean 'sed s/1.0.1/1.0.0/'; echo 'VERSION filter=old' >.gitattributes; save x",
			status: 1, says: "lacks version 1.0.1 in VERSION",
		},
		{name: "hook drops notes", setup: "hook pre-commit 'git reset -q CHANGELOG.md'", status: 1, says: "lacks version 1.0.1 in CHANGELOG.md"},
		{name: "hook stages", setup: "hook pre-commit 'cp VERSION a; echo >>CHANGELOG.md; git add -u'", check: released, want: "1.0.1"},
		{name: "bad tag", setup: "git tag v1.0.1; echo 1.0.1 >VERSION", command: "release shop --recover", status: 2, says: "git tag -d v1.0.1"},
		{
			name: "bad commit", setup: "echo 2 >a; save 'release: v1.0.1'; echo 1.0.1 >VERSION; save mended",
			command: "release shop --recover", check: released, want: "1.0.1",
		},
		{name: "git tag", setup: "echo 1.0.1 >VERSION", command: "git tag shop", status: 2, says: "still has 1.0.0"},
	})
}

func TestGitsSettingsChangeNoRelease(t *testing.T) {
	t.Parallel()
	const (
		strays   = "git branch other; git push -q origin other; git branch -f other v1.0.0; git tag -am x stray; git init -q --bare ../fork; git remote add fork ../fork;"
		refs     = "git -C ../origin.git for-each-ref --format='%(refname:short) %(subject)'; git ls-remote fork; git tag -l stray"
		released = "main release: v1.0.1 other fix: totals v1.0.0 start v1.0.1 Release v1.0.1 stray"
		renamed  = "git branch -m work;"
	)
	trials := []gitTrial{
		{name: "another name", setup: renamed, status: 2, says: "could not tell where to push"},
		{name: "hidden submodule", setup: "submodule; git -C lib commit -qm x --allow-empty; git config diff.ignoreSubmodules all", status: 2, says: "changes: lib"},
		{
			name: "commit a submodule", setup: "submodule; git -C lib commit -qm x --allow-empty; git config diff.ignoreSubmodules all",
			command: "git commit shop -m moved", check: "git log -1 --format=%s", want: "moved",
		},
		{
			name: "tag refspec", setup: "git tag stray; git config fetch.prune true; git config --add remote.origin.fetch 'refs/tags/*:refs/tags/*'",
			command: "git pull shop", check: "git tag -l stray", want: "stray",
		},
		{name: "status", setup: "touch new; git config status.showUntrackedFiles no", command: "git status shop", says: "?? new"},
		{
			name: "pull", setup: "git tag stray; git config fetch.prune true; git config fetch.pruneTags true",
			command: "git pull shop", check: "git tag -l stray", want: "stray",
		},
	}
	for name, settings := range map[string]string{
		"nothing":     "git config push.default nothing; git config push.followTags true; git config remote.pushDefault fork",
		"refspecs":    "git config remote.origin.push '+refs/*:refs/*'; git config branch.main.pushRemote fork; git config push.recurseSubmodules only",
		"mirror":      "git config remote.origin.mirror true; git config fetch.prune true; git config fetch.pruneTags true",
		"upstream":    renamed + "git config push.default upstream",
		"no upstream": "git branch --unset-upstream; git config push.default matching",
	} {
		trials = append(trials, gitTrial{name: name, setup: strays + settings, check: refs, want: released})
	}
	tryInGitYard(t, trials)
}

func TestARevertedMergeLeavesASubfoldersRelease(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	box.shell(box.Home, gitYard+`mkdir plugin; git mv VERSION homeboy.json plugin; save 'fix: move'; git config log.follow true
		for style in false true; do
			git checkout -qb cards-$style; touch plugin/$style; save 'feat: cards'; git checkout -q main
			git merge -q --no-ff cards-$style -m 'Cards'; git -c revert.reference=$style revert --no-edit -m 1 HEAD
		done`)
	plan := box.exits(0, "release", "plan", "shop", "--path", filepath.Join(box.Home, "shop", "plugin"))
	if got := plan.get("data.result.plan.semver_recommendation.commits.#.subject").String(); got != `["fix: move"]` {
		t.Errorf("got %s", got)
	}
}

func TestAHooksRepositoryIsLeftAlone(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	got := box.shell(box.Home, gitYard+`git init -q ../notes
		sed -i.old 's|}$|, "build_command": "git log -1 --format=%s >../seen", "hooks": {"post:release": ["git describe >>../seen"]}}|' homeboy.json
		rm *.old; save 'fix: hooks'
		GIT_DIR=~/notes/.git GIT_WORK_TREE=~/notes GIT_INDEX_FILE=~/notes/.git/index GIT_LITERAL_PATHSPECS=1 homeboy release shop --path . >/dev/null 2>&1
		cat ../seen; git -C ../notes for-each-ref; git -C ../notes ls-files`)
	if strings.TrimSpace(got) != "fix: hooks\nv1.0.1" {
		t.Errorf("got %q", got)
	}
}
