//go:build linux

package e2e_test

import (
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"
)

func (r *rig) modified(name string) int64 {
	r.t.Helper()
	info, err := os.Stat(r.Target + "/" + name)
	must(r.t, err)
	return info.ModTime().Unix()
}

func TestASitesLifeOnEveryKindOfHost(t *testing.T) {
	if !isolated(t) {
		return
	}
	for _, kind := range hostMatrix() {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			r := newRig(t, kind)
			release := func(version string) tree {
				files := awkwardFiles()
				maps.Copy(files, tree{"data/index.php": version, "same.css": "same", "cache/.htaccess": "deny"})
				return r.release(version, files)
			}
			// It was installed through WordPress, by the web server.
			adopted := release("0.9.0")
			r.shell(r.Source, fmt.Sprintf("cp -a dist %s && chown -hR %d:%[2]d %[1]s && chmod -R g+w %[1]s", r.Target, webUser))
			owned, reader := map[string]string{}, webUser
			if kind.preserves {
				r.asWeb("mkdir data/uploads && head -c 3000000 /dev/zero >data/uploads/big.jpg && echo key >.env && chmod 600 .env && chmod 700 data/uploads")
				owned = map[string]string{".env": "", "data/uploads": "", "data/uploads/big.jpg": ""}
			}
			if kind.acls {
				r.shell(r.Target, fmt.Sprintf("chmod o= . && setfacl -R -m u:%d:rX -m d:u:%[1]d:rX .", aclUser))
				reader = aclUser
			}
			for name := range owned {
				owned[name] = r.identity(name)
			}
			unchanged, changed := r.modified("same.css"), r.modified("data/index.php")
			expect := func(want tree) {
				t.Helper()
				if wrong := differences(shippedOf(readTree(t, r.Target)), shippedOf(want)); wrong != "" {
					t.Fatal(wrong)
				}
				for name, was := range owned {
					if is := r.identity(name); is != was {
						t.Errorf("%s was %s, and is %s", name, was, is)
					}
				}
				if !r.as(reader, "cat shop.php data/index.php bin/run") || !r.as(webUser, "test -w data -a -w shop.php") {
					t.Errorf("the site has lost its access:\n%s", r.shell(r.Target, "ls -lRn"))
				}
				// Without stat, a host cannot tell that a file is from this very second.
				if now := r.modified("data/index.php"); now < changed || (now == changed && !kind.noStat) || r.modified("same.css") != unchanged {
					t.Errorf("a changed file's time went from %d to %d, and an unchanged one's from %d to %d", changed, now, unchanged, r.modified("same.css"))
				}
				changed = r.modified("data/index.php")
			}

			defer r.fillDisk(1 << 20)() // no room for a copy of the uploads
			var releases []tree
			for _, version := range []string{"1.0.0", "1.1.0", "1.2.0"} {
				releases = append(releases, release(version))
				wantFields(t, r.deploy(0), map[string]string{"switch": map[bool]string{true: "exchange", false: "rename"}[kind.perl || kind.python]})
				expect(releases[len(releases)-1])
			}
			empty := r.fillDisk(0)
			r.rollback(0)
			empty()
			expect(releases[1])
			wantFields(t, r.rollback(0), map[string]string{"warnings": ""})
			expect(releases[0])
			if !exists(r.Target + "/cache/.htaccess") {
				t.Error("what was shipped under volatile has not come back")
			}
			r.rollback(0)
			expect(adopted)
			r.exits(0, "drift", "site")
		})
	}
}

func TestWhoeverMayWriteTheTargetMayUseItsState(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{member: true, perl: true, private: true})
	var releases []tree
	for i, user := range []int{0, deployUser, deployUser + 1, 0, deployUser + 1, deployUser} {
		r.loginAs(t, user)
		want, _ := r.ship(fmt.Sprintf("1.%d.0", i), tree{"lib/same.php": "same", "lib/a.php": fmt.Sprint(i)})
		releases = append(releases, want)
	}
	for i, user := range []int{deployUser + 1, 0, deployUser} {
		r.loginAs(t, user)
		r.rollback(0)
		r.wantLive(releases[len(releases)-2-i])
	}

	// Where the web server may not write the site, it may not write the state either.
	r = newRig(t, host{})
	r.shell(r.Base, fmt.Sprintf("chown %d plugins && chmod 755 plugins", deployUser))
	first, _ := r.ship("1.0.0", nil)
	r.ship("1.1.0", nil)
	if r.as(webUser, "ls ../.homeboy/shop") {
		t.Error("the web server can get into the state")
	}
	r.member = true
	r.loginAs(t, deployUser)
	r.rollback(0)
	r.wantLive(first)
}

func TestWhatCannotBeRemovedIsSetAsideWithOneWarning(t *testing.T) {
	if !isolated(t) {
		return
	}
	for _, preserves := range []bool{false, true} {
		r := newRig(t, host{member: true, perl: true, preserves: preserves})
		r.configure(record{"keep_releases": 1})
		r.ship("1.0.0", nil)
		r.asWeb("mkdir cache && echo page >cache/page.html" + map[bool]string{true: " && echo key >.env"}[preserves])
		warnings := 0
		for minor := range 4 {
			r.release(fmt.Sprintf("1.%d.1", minor), nil)
			warnings += strings.Count(r.deploy(0).Get("warnings").Raw, "set aside")
			if exists(r.Target + "/cache") {
				t.Error("the old cache is still live")
			}
		}
		wantFields(t, r.exits(0, "history", "site").get("data.releases"), map[string]string{"#(kept==true)#.number": "[4]"})
		if warnings != 1 {
			t.Errorf("%d warnings", warnings)
		}
	}
}

func TestACacheThatKeepsComingBackStopsNoSwitch(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{member: true, perl: true, preserves: true, hooks: true})
	r.shipVersion("1.0.0")
	r.asWeb("echo key >.env")
	stop := repeatedly(func(int) { r.as(webUser, "mkdir -p cache && echo page >cache/page") })
	defer stop()
	for minor := range 4 {
		good := r.shipVersion(fmt.Sprintf("1.%d.1", minor))
		r.release(fmt.Sprintf("1.%d.2", minor), tree{"ill": "", "cache/.htaccess": "deny"})
		wantFields(t, r.deploy(1), map[string]string{"rolled_back": "true", "remote_version": good})
	}
	stop()
	r.loginAs(t, 0)
	r.shipVersion("2.0.0")
	if left := r.shell(r.Target, "ls -A"); strings.Contains(left, "aside") {
		t.Errorf("root has left %s", left)
	}
}

// shipVersion deploys a release of one file.
func (r *rig) shipVersion(version string) string {
	r.t.Helper()
	r.release(version, nil)
	r.deploy(0)
	return version
}

func TestAnotherUsersFilesReturnAsNearlyAsTheyCan(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{member: true, perl: true})
	r.edit(tree{"shop.php": "Version: 0.9.0", "settings.php": "key"})
	r.shell(r.Target, fmt.Sprintf("chown -R %d:%[1]d . && chmod -R g+w . && chmod 640 settings.php", webUser))
	r.shipVersion("1.0.0")
	r.shipVersion("1.1.0")
	wantText(t, r.rollback(0, "--to", "1"), "warnings", "could not give the files to 33:33")
	r.asWeb("echo more >>settings.php")

	r = newRig(t, host{member: true, perl: true})
	r.edit(tree{"shop.php": "Version: 0.9.0"})
	r.shell(r.Target, fmt.Sprintf("chown -R %d:%[1]d . && chmod -R g+w .", webUser))
	r.shipVersion("1.0.0")
	r.shipVersion("1.1.0")
	r.loginAs(t, 0)
	r.rollback(0, "--to", "1")
	if got := r.shell(r.Target, "stat -c %u . shop.php"); got != "33\n33" {
		t.Errorf("root gave them to %q", got)
	}
}

func TestFoldersThatCannotBeWritten(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{member: true, perl: true, preserves: true})
	r.ship("1.0.0", tree{"data/index.php": "1", "lib/a.php": "same"})
	r.asWeb("mkdir data/uploads && echo photo >data/uploads/a.jpg")
	r.shell(r.Target, fmt.Sprintf("chmod 555 data && chown -R %d lib && chmod -R g-w lib", webUser))
	want := r.release("1.1.0", tree{"data/index.php": "2", "lib/a.php": "same"})
	r.deploy(0)
	want["data/uploads/a.jpg"] = "photo\n"
	r.wantLive(want)
	if got := r.shell(r.Target, "stat -c '%a %u' data lib"); got != "555 4100\n755 33" {
		t.Errorf("the folders are now %q", got)
	}

	r.release("1.2.0", tree{"data/index.php": "3", "lib/a.php": "changed"})
	refused := r.deploy(1)
	wantText(t, refused, "error", "cannot write to "+r.Target+"/lib")
	wantText(t, refused, "hints", "chmod -R g+w")
	r.wantLive(want)
}

func TestAMountIsRefusedUnlessItIsPreserved(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{perl: true})
	r.ship("1.0.0", nil)
	r.shell(r.Target, "mkdir media && mount -t tmpfs media media && echo photo >media/a.jpg")
	want := r.release("1.1.0", nil)
	wantText(t, r.deploy(1), "hints", "List media under the component's preserve")
	r.configure(record{"preserve": []string{"media"}})
	r.deploy(0)
	want["media/a.jpg"] = "photo\n"
	r.wantLive(want)
}

func TestAFullStatePathStopsADeployButNoProof(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{perl: true})
	r.shell(r.Base, "mkdir state && mount -t tmpfs -o size=400k state state")
	r.set("project", "site", record{"state_path": "state"})
	want, _ := r.ship("1.0.0", tree{"large.bin": noise(200 << 10)})
	fill := "cat /dev/zero >" + r.Base + "/state/filler 2>/dev/null; true"
	r.configure(record{"hooks": hooks(fill), "health_check": record{"command": "echo ill; false", "retries": 0}})
	r.release("1.1.0", nil)
	failed := r.deploy(1)
	wantFields(t, failed, map[string]string{"rolled_back": "true"})
	wantText(t, failed, "error", "exit status 1: ill")
	r.wantLive(want)

	r.configure(record{"hooks": nil, "health_check": nil})
	r.shell(r.Base, fill)
	wantText(t, r.deploy(1), "hints", "Free some room")
	r.wantLive(want)
	r.shell(r.Base, "rm state/filler")
	r.ship("1.1.0", nil)
	r.rollback(0)
	r.wantLive(want)
}

func TestAWriteInTheInstantBeforeTheSwitchIsNotLost(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{perl: true, preserves: true})
	r.ship("1.0.0", tree{"lib/a.php": "a"})
	write := func(name string) {
		r.before("perl", fmt.Sprintf("cd %s; mkdir -p $(echo ./%s | sed 's,/[^/]*$,,'); echo late >%[2]s; touch -t 200001010000 %[2]s", r.Target, name))
	}

	// The first upload ever, while the switch is still for the whole folder.
	write("data/uploads/a.jpg")
	want := r.release("1.1.0", tree{"lib/a.php": "b"})
	wantFields(t, r.deploy(0), map[string]string{"warnings": ""})
	want["data/uploads/a.jpg"] = "late\n"
	r.wantLive(want)

	for _, name := range []string{"lib/orders/1.json", "shop.php"} {
		write(name)
		r.release("1.2.0", tree{"lib/a.php": "c"})
		wantText(t, r.deploy(1), "error", "written during the deploy")
		want[name] = "late\n"
		r.wantLive(want)
		wantFields(t, r.exits(0, "history", "site").get("data.releases"), map[string]string{"#.number": "[2,1]", "0.live": "true"})
		r.configure(record{"preserve": []string{"data/uploads", "lib/orders"}})
	}
}

func TestAnEditThatTimesInWholeSecondsHideIsNoticed(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{busyBox: true, perl: true})
	want, _ := r.ship("1.0.0", tree{"a.php": "same"})
	r.release("1.1.0", tree{"a.php": "same"})
	r.before("find", "echo same | head -c 4 >"+r.Target+"/a.php")
	r.before("perl", "printf edit >"+r.Target+"/a.php")
	wantText(t, r.deploy(1), "error", "written during the deploy: a.php")
	want["a.php"] = "edit"
	r.wantLive(want)
}

func TestASwitchThatIsKilledHalfWayIsFinished(t *testing.T) {
	if !isolated(t) {
		return
	}
	for name, kill := range map[string]string{"its program": "kill -9 $$", "its shell": "kill -9 $PPID $$"} {
		r := newRig(t, host{perl: true, preserves: true})
		first, _ := r.ship("1.0.0", tree{"a.php": "1", "b.php": "1", "gone.php": "1"})
		r.edit(tree{".env": "key"})
		want := r.release("1.1.0", tree{"a.php": "2", "b.php": "2", "new.php": "2"})
		want[".env"], first[".env"] = "key", "key"
		r.before("perl", r.file("real/perl")+` "$1" "$2" "$3" "$4" "$5" "$6" "$7" >/dev/null; `+kill)
		if ended := r.run("deploy", "site", "shop", "--force"); (ended.Status == 0) != (name == "its program") {
			t.Errorf("with %s killed: %s", name, ended.Stdout)
		}
		r.exits(0, "drift", "site")
		r.wantLive(want)
		r.rollback(0)
		r.wantLive(first)
	}
}

func TestAnOverrideWhoseShellIsKilledIsUndoneAtTheNextContact(t *testing.T) {
	if !isolated(t) {
		return
	}
	r := newRig(t, host{perl: true, preserves: true})
	want, _ := r.ship("1.0.0", tree{"a.php": "a"})
	r.edit(tree{"data/uploads/a.jpg": "photo"})
	want["data/uploads/a.jpg"] = "photo"
	r.overrideWith("rm -r {{targetDir}}/data {{targetDir}}/a.php; echo half >{{targetDir}}/new.php; read -r shell <$(ls " + r.stateDir() + "/lock.*); kill -9 $shell")
	r.release("1.1.0", nil)
	r.deploy(1)
	wantFields(t, r.exits(0, "history", "site").get("data.releases"), map[string]string{"#.outcome": `["interrupted","deployed"]`, "1.live": "true"})
	r.wantLive(want)
}
