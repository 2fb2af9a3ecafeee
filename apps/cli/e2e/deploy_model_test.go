//go:build linux

package e2e_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
)

// TestModel takes sites on every kind of host through MODEL_STEPS random steps,
// drawn from MODEL_SEED, and holds each to a simple model after every step.
func TestModel(t *testing.T) {
	if !isolated(t) {
		return
	}
	const longest = 42
	hosts := hostMatrix()
	steps, seed := numberFromEnv(t, "MODEL_STEPS", "56"), numberFromEnv(t, "MODEL_SEED", "1")
	sequences := len(hosts) * ((steps + longest*len(hosts) - 1) / (longest * len(hosts)))
	var counting sync.Mutex
	counts := map[string]int{}
	for i := range sequences {
		t.Run(fmt.Sprintf("%d:%s", i, hosts[i%len(hosts)]), func(t *testing.T) {
			t.Parallel()
			m := newModel(t, hosts[i%len(hosts)], rand.New(rand.NewPCG(uint64(seed), uint64(i))), (i+i/len(hosts))%3 == 1)
			for range (steps + i) / sequences {
				m.step()
			}
			m.visitKeptReleases()
			counting.Lock()
			defer counting.Unlock()
			for name, count := range m.counts {
				counts[name] += count
			}
		})
	}
	t.Cleanup(func() { t.Logf("seed %d, %d steps: %v", seed, steps, counts) })
}

// model is what a site should look like.
type model struct {
	*rig
	random *rand.Rand
	// released holds the shipped files by version, and kept those that each had when it was last live.
	released, kept map[string]tree
	live           tree
	// owned holds the identity of each path of the server's.
	owned map[string]string
	// justDeployed is true while the twin must be the previous good release.
	justDeployed bool
	trail        []string
	counts       map[string]int
}

func newModel(t *testing.T, kind host, random *rand.Rand, fromFormat1 bool) *model {
	t.Helper()
	m := &model{
		rig: newRig(t, kind), random: random, released: map[string]tree{}, kept: map[string]tree{}, owned: map[string]string{}, counts: map[string]int{},
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the steps were:\n%s", strings.Join(m.trail, "\n"))
		}
	})
	if fromFormat1 {
		releases := []tree{m.nextRelease(), m.nextRelease(), m.nextRelease()}
		m.writeFormat1(releases...)
		m.shell(m.Base, fmt.Sprintf("chown -hR %d:%d plugins/shop plugins/.homeboy && chmod -R g+w plugins", deployUser, webUser))
		m.live, m.counts["from format 1"] = releases[2], 1
	} else {
		m.live = m.nextRelease()
		m.deploy(0)
	}
	if kind.acls {
		m.shell(m.Target, fmt.Sprintf("chmod o= . && setfacl -R -m u:%d:rX -m d:u:%[1]d:rX .", aclUser))
	}
	if fromFormat1 {
		m.kill() // a step of the upgrade, as likely as not
	}
	m.check()
	return m
}

// nextRelease keeps some files, changes others, and takes some back to an earlier content.
func (m *model) nextRelease() tree {
	version := fmt.Sprintf("1.%d.0", len(m.released))
	files := tree{"same/a.php": "same", "lib/it's here.php": version, "only-" + version + "/a.php": "a", "cache/.htaccess": "deny", "data/index.php": "index"}
	for _, name := range []string{"lib/a.php", "lib/deep/b.php", "data/list.csv", "top.php", "same/b.php"} {
		if choice := m.random.IntN(4); choice > 0 {
			files[name] = strings.Repeat(fmt.Sprint(choice), 3000*choice)
		}
	}
	maps.Copy(files, []tree{{"shifts": "file"}, {"shifts/in": "folder"}, {"shifts": linkTo + "lib"}, {"shifts": executable + "file"}}[m.random.IntN(4)])
	m.released[version] = shippedOf(m.release(version, files))
	m.kept[version] = m.released[version]
	return m.released[version]
}

// shippedOf leaves out what is preserved, volatile or the hook's.
func shippedOf(files tree) tree {
	files = maps.Clone(files)
	maps.DeleteFunc(files, func(name, _ string) bool {
		return strings.HasPrefix(name, "cache") || strings.HasPrefix(name, "data/uploads") || strings.HasPrefix(name, ".homeboy-aside.") ||
			name == ".env" || name == "by-hook" || strings.HasSuffix(name, ".log")
	})
	return files
}

func (m *model) note(format string, args ...any) {
	m.trail = append(m.trail, fmt.Sprintf(format, args...))
}

func (m *model) step() {
	choices := []func(){m.change, m.change, m.change, m.editLive, m.siteWrites, m.fullDisk, m.refuse, m.kill, m.kill}
	choices[m.random.IntN(len(choices))]()
	m.check()
}

// edits lists the live files that are drift.
func (m *model) edits() []string {
	released := m.released[versionOf(m.live)]
	return slices.DeleteFunc(slices.Sorted(maps.Keys(m.live)), func(name string) bool { return m.live[name] == released[name] })
}

// pick returns a deploy or a rollback, and the tree that it should put live.
func (m *model) pick() (args []string, to tree) {
	kept := m.exits(0, "history", "site").get("data.releases.#(kept==true)#").Array()
	if len(kept) > 0 && m.random.IntN(3) == 0 {
		chosen := kept[m.random.IntN(len(kept))]
		args, to = []string{"rollback", "site", "shop", "--to", chosen.Get("number").Raw}, m.kept[chosen.Get("version").Str]
	} else {
		args, to = []string{"deploy", "site", "shop", "--force"}, m.nextRelease()
	}
	if len(m.edits()) > 0 {
		wantFields(m.t, m.exits(1, args...).get("data.results.0"), map[string]string{"error_code": "deploy.drift"})
		m.check()
		args = append(args, "--overwrite-drift")
	}
	return args, to
}

// settle takes the outcome of a command. Only one that was killed may fail with the new tree live.
func (m *model) settle(args []string, ended outcome, to tree, killed bool) {
	m.t.Helper()
	m.note("  %s: %d %s %s", args, ended.Status, ended.get("data.results.0.error"), ended.get("data.results.0.warnings"))
	went := ended.Status == 0 || (killed && versionOf(readTree(m.t, m.Target)) == versionOf(to))
	if m.justDeployed = false; went {
		m.kept[versionOf(m.live)], m.live = m.live, to
	}
	m.counts[fmt.Sprintf("%s ending %s", args[0], map[bool]string{true: "new", false: "old"}[went])]++
	m.check()
}

func (m *model) mustWork(args []string, to tree) {
	m.t.Helper()
	ended := m.exits(0, args...)
	wantFields(m.t, ended.get("data.results.0"), map[string]string{"status": "deployed", "remote_version": versionOf(to)})
	m.settle(args, ended, to, false)
	if got := readTree(m.t, m.Target); got["cache/page/index.html"] != "" || (got["cache/.htaccess"] == "" && m.counts["from format 1"] == 0) {
		m.t.Fatalf("the cache is not as it was shipped: %q", slices.Sorted(maps.Keys(got)))
	}
}

// deployAgain is the next deploy after trouble, which must need no help.
func (m *model) deployAgain() {
	m.t.Helper()
	args := []string{"deploy", "site", "shop", "--force"}
	if len(m.edits()) > 0 {
		args = append(args, "--overwrite-drift")
	}
	m.mustWork(args, m.nextRelease())
}

func (m *model) change() {
	m.note("change")
	args, to := m.pick()
	if m.hooks && args[0] == "deploy" && m.random.IntN(3) == 0 {
		writeTree(m.t, m.Source, tree{"dist/ill": ""})
		ended := m.exits(1, args...)
		wantFields(m.t, ended.get("data.results.0"), map[string]string{"rolled_back": "true", "remote_version": versionOf(m.live)})
		m.settle(args, ended, to, false)
		return
	}
	wasGood := m.exits(0, "history", "site").get("data.releases.#(live==true).outcome").Str == "deployed"
	m.mustWork(args, to)
	m.justDeployed = args[0] == "deploy" && wasGood
}

func (m *model) editLive() {
	name := []string{"same/a.php", "lib/hotfix.php", "hotfix.php"}[m.random.IntN(3)]
	m.note("edit %s", name)
	// The same size and time as before, where there was a before.
	content := fmt.Sprintf("%04d", len(m.trail))
	m.shell(m.Target, fmt.Sprintf("touch -r same/a.php ../time && printf %s >%s && touch -r ../time %[2]s && chmod 664 %[2]s && chgrp %d %[2]s", content, name, webUser))
	m.live, m.justDeployed = maps.Clone(m.live), false
	m.live[name] = content
	m.counts["live edits"]++
}

func (m *model) siteWrites() {
	m.note("the site writes")
	m.asWeb("mkdir -p cache/page && echo page >cache/page/index.html")
	if m.counts["site writes"]++; !m.preserves {
		return
	}
	name := []string{".env", "lib/deep.log", "data/uploads/2026/" + fmt.Sprint(len(m.trail))}[m.random.IntN(3)]
	m.asWeb(fmt.Sprintf("mkdir -p %s && echo %d >>%s", filepath.Dir(name), len(m.trail), name))
	for ; name != "." && name != "data" && name != "lib"; name = filepath.Dir(name) {
		m.owned[name] = m.identity(name)
	}
}

func (m *model) fullDisk() {
	free := int64(m.random.IntN(4) * m.random.IntN(40<<10))
	m.note("a full disk, but for %d bytes", free)
	m.counts["full disks"]++
	if previous := m.run("rollback", "site", "shop", "--dry-run").get("data.results.0"); m.justDeployed && previous.Get("status").Str == "planned" {
		defer m.fillDisk(0)()
		m.mustWork([]string{"rollback", "site", "shop"}, m.kept[previous.Get("planned_version").Str])
		return
	}
	args, to := m.pick()
	empty := m.fillDisk(free)
	ended := m.run(args...)
	m.awaitIdle()
	empty()
	if m.settle(args, ended, to, false); ended.Status != 0 {
		wantText(m.t, ended.get("data.results.0"), "hints", "Free some room")
		m.deployAgain()
	}
}

// refuse closes a folder to the deploying user, or has one program fail.
func (m *model) refuse() {
	args, to := m.pick()
	closed, reopen := []string{"..", ".", "lib", "same"}[m.random.IntN(4)], ":"
	if m.counts["refusals"]++; m.member && m.random.IntN(2) == 0 {
		m.note("no permission in %s", closed)
		m.shell(m.Target, fmt.Sprintf("chown %d %s && chmod g-w %[2]s", webUser, closed))
		reopen = "chmod g+w " + closed
	} else {
		step := m.random.IntN(m.mostSteps())
		m.note("step %d is refused", step)
		writeTree(m.t, m.dir, tree{"plan": fmt.Sprintln(step, "refuse")})
	}
	ended := m.run(args...)
	m.awaitIdle()
	writeTree(m.t, m.dir, tree{"plan": ""})
	m.shell(m.Target, reopen)
	m.settle(args, ended, to, false)
	m.deployAgain()
}

// mostSteps is about how many programs a change runs.
func (m *model) mostSteps() int {
	if m.preserves && !m.perl {
		return 40
	}
	return 22
}

func (m *model) kill() {
	args, to := m.pick()
	step, victims := m.random.IntN(m.mostSteps()), []string{"client", "shell", "client and shell", "link"}[m.random.IntN(4)]
	m.note("kill the %s at step %d", victims, step)
	writeTree(m.t, m.dir, tree{"plan": fmt.Sprintln(step, "hold")})
	client, wait := m.start(args...)
	struck := false
	stop := repeatedly(func(int) {
		if !exists(m.file("held")) {
			return
		}
		if !struck && strings.Contains(victims, "shell") {
			m.killShell()
		}
		if !struck && strings.Contains(victims, "client") {
			_ = client.Kill() // It may have just ended.
		}
		if !struck && victims == "link" {
			m.server.Cut()
		}
		struck = true
		_ = os.Remove(m.file("held"))
	})
	ended := wait()
	m.awaitIdle()
	stop()
	writeTree(m.t, m.dir, tree{"plan": ""})
	if struck {
		m.counts["kills"]++
	}
	if strings.Contains(victims, "shell") {
		contact := [][]string{{"history", "site"}, {"deploy", "site", "--check"}, {"rollback", "site", "shop", "--dry-run"}, {"unlock", "site", "shop"}}[m.random.IntN(4)]
		m.note("  then %s: %d", contact, m.run(contact...).Status)
	}
	m.settle(args, ended, to, true)
	m.deployAgain()
}

// visitKeptReleases shows that each release which is said to be kept still is.
func (m *model) visitKeptReleases() {
	for _, kept := range m.exits(0, "history", "site").get("data.releases.#(kept==true)#").Array() {
		if m.exits(0, "history", "site").get("data.releases.#(number==" + kept.Get("number").Raw + ").kept").Bool() {
			m.mustWork([]string{"rollback", "site", "shop", "--overwrite-drift", "--to", kept.Get("number").Raw}, m.kept[kept.Get("version").Str])
		}
	}
}

func (m *model) check() {
	m.t.Helper()
	if got := shippedOf(readTree(m.t, m.Target)); !maps.Equal(got, m.live) {
		m.t.Fatalf("the target is not %s:\n%s", versionOf(m.live), differences(got, m.live))
	}
	for name, was := range m.owned {
		if is := m.identity(name); is != was {
			m.t.Fatalf("the server's %s was %s, and is %s", name, was, is)
		}
	}
	reader := map[bool]int{false: webUser, true: aclUser}[m.acls]
	if !m.as(reader, "cat shop.php same/a.php lib/*.php only-*/a.php") || !m.as(webUser, "test -w . -a -w lib") {
		m.t.Fatalf("the site has lost its access:\n%s", m.shell(m.Target, "ls -lRn"))
	}
	must(m.t, filepath.Walk(m.Target, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().IsRegular() && info.Sys().(*syscall.Stat_t).Nlink > 1 {
			return fmt.Errorf("%s shares its inode", path)
		}
		return err
	}))
	report := m.exits(0, "deploy", "site", "--check").get("data.results.0")
	var drift []string
	for _, path := range report.Get(`drift.#(path!="by-hook")#.path`).Array() {
		drift = append(drift, path.Str)
	}
	if report.Get("remote_version").Str != versionOf(m.live) || !slices.Equal(drift, m.edits()) || report.Get("missing_files").Exists() {
		m.t.Fatalf("%s is live with the edits %q, but the report is\n%s", versionOf(m.live), m.edits(), report.Raw)
	}
}
