//go:build unix

package e2e_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"homeboy/adapters/ssh/sshtest"
)

// TestSoak interrupts deploys and rollbacks at SOAK_POINTS points, drawn from SOAK_SEED.
func TestSoak(t *testing.T) {
	t.Parallel()
	points, seed := numberFromEnv(t, "SOAK_POINTS", "8"), numberFromEnv(t, "SOAK_SEED", "1")
	counts := []map[string]int{{}, {}}
	for host, method := range []string{"exchange", "rename"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			k := newSoak(t, method, counts[host])
			lines := map[bool]timeline{false: k.measure(false), true: k.measure(true)}
			for _, at := range drawPoints(rand.New(rand.NewPCG(uint64(seed), uint64(host))), (points+host)/2) {
				for !k.survives(at, lines[at.rollback]) {
					at.cue, at.share = byTime, at.share*0.8 // The command was over too soon.
				}
			}
			t.Log(k.counts)
		})
	}
	t.Cleanup(func() {
		sum := func(name string) int { return counts[0][name] + counts[1][name] }
		t.Logf("seed %d: of %d points, %d ended wholly old and %d wholly new; %d killed the server's shell",
			seed, sum("old")+sum("new"), sum("old"), sum("new"), sum("shell killed"))
	})
}

func numberFromEnv(t *testing.T, name, otherwise string) int {
	t.Helper()
	number, err := strconv.Atoi(cmp.Or(os.Getenv(name), otherwise))
	must(t, err)
	return number
}

// drawPoints spreads points evenly over each cue's scale. The worst one always comes first.
func drawPoints(random *rand.Rand, count int) []point {
	cues := []cue{atSwitch, bySent, byStep, byReceived, byTime, byStep, byStep, byStep, byTime, byStep}
	blows := []blow{
		{killClient: true, killShell: true},
		{cutLink: true, killShell: true},
		{cutLink: true},
		{cutLink: true},
		{killClient: true},
		{killClient: true},
	}
	rounds := (count + len(cues) - 1) / len(cues)
	points := make([]point, count)
	for i := range points {
		round := i / len(cues)
		points[i] = point{
			rollback: (i%len(cues)/2+round)%2 == 1, cue: cues[i%len(cues)], share: (float64(round) + random.Float64()) / float64(rounds),
			blow: blows[random.IntN(len(blows))], hasty: random.IntN(4) == 0,
		}
		if i == 0 {
			points[i].blow, points[i].hasty = blows[0], false
		}
	}
	return points
}

// soak is a site that lives through one interruption after another.
type soak struct {
	*shop
	method string
	tap    *tap
	steps  stepper
	counts map[string]int
	// owned holds the preserved files, and releases the shipped ones by version.
	owned       tree
	releases    map[string]tree
	shellKilled bool
}

func newSoak(t *testing.T, method string, counts map[string]int) *soak {
	t.Helper()
	k := &soak{method: method, counts: counts, releases: map[string]tree{}, owned: tree{".env": "secret", "uploads/2020/a.jpg": "a"}}
	if method == "rename" {
		k.steps = newStepper(t, "mv", "ln", "rm")
	} else {
		k.steps = newStepper(t, "mv", "rm", "sha256sum", "perl")
	}
	k.shop = newShop(t, sshtest.Options{BusyBox: method == "rename", Shell: k.steps.file("login")})
	k.tap = k.newTap()
	k.configure(record{
		"preserve":     []string{"uploads", ".env"},
		"hooks":        hooks("step; echo made >{{install_dir}}/by-hook; step"),
		"health_check": record{"command": "step; test -s {{install_dir}}/shop.php", "retries": 0},
	})
	k.shipNext()
	k.edit(k.owned)
	return k
}

// nextVersion releases files that are partly the same as before, changed, moved and new.
func (k *soak) nextVersion() string {
	number := len(k.releases)
	version := fmt.Sprintf("1.%d.0", number)
	noise := make([]byte, 30<<10)
	_, _ = rand.NewChaCha8([32]byte{byte(number), byte(number >> 8)}).Read(noise)
	files := tree{"noise.bin": "x" + string(noise), "only-" + version + "/a.php": "a"}
	for i := range 6 {
		files[fmt.Sprintf("same/%d.php", i)], files[fmt.Sprintf("lib/%d.php", i)] = "same", version
	}
	k.releases[version] = k.release(version, files)
	return version
}

func (k *soak) shipNext() string {
	k.t.Helper()
	version := k.nextVersion()
	k.deploy(0)
	return version
}

// prepare returns a command that would take the site from one version to another.
func (k *soak) prepare(rollback bool) (args []string, from, to string) {
	if first := k.shipNext(); !rollback {
		args, from, to = []string{"deploy", "site", "shop", "--force"}, first, k.nextVersion()
	} else {
		args, from, to = []string{"rollback", "site", "shop"}, k.shipNext(), first
	}
	k.wantTidy()
	return args, from, to
}

func (k *soak) measure(rollback bool) timeline {
	args, _, _ := k.prepare(rollback)
	k.tap.sent.after(0, nil)
	k.tap.received.after(0, nil)
	k.steps.holdAt(k.t, -1)
	began := time.Now()
	wantFields(k.t, k.exits(0, args...).get("data.results.0"), map[string]string{"switch": k.method})
	return timeline{k.tap.sent.total(), k.tap.received.total(), time.Since(began), strings.Split(strings.TrimSpace(sshtest.Read(k.t, k.steps.file("steps"))), "\n")}
}

// survives judges one point, or reports false if its blow came too late.
func (k *soak) survives(at point, line timeline) bool {
	args, from, to := k.prepare(at.rollback)
	k.shellKilled = false
	ended, struck := k.strike(at, line, args)
	k.steps.holdAt(k.t, -1)
	if !struck {
		return false
	}
	defer func() {
		if k.t.Failed() {
			k.t.Logf("from %s to %s, at %+v, the command gave\n%s", from, to, at, ended.Stdout)
		}
	}()
	began, seen := time.Now(), ""
	if !at.hasty {
		seen = k.observe()
	}
	k.wantWhole(k.shipNext())
	if waited := time.Since(began); waited > 45*time.Second {
		k.t.Fatalf("the next deploy had to wait out a lock, for %s", waited)
	}
	k.wantTidy()

	left := k.replacedVersion()
	if (left != from && left != to) || (seen != "" && seen != left) || (ended.Status == 0 && left != to) {
		k.t.Fatalf("the site showed %q, and the records say %q", seen, left)
	}
	k.wantRollbackTo(from)
	if at.rollback || left == to {
		k.wantRollbackTo(to)
	}
	k.counts[map[string]string{from: "old", to: "new"}[left]]++
	if k.shellKilled {
		k.counts["shell killed"]++
	}
	return true
}

// observe returns the version that is wholly live once the server has done what
// it can. After a killed shell that takes one more contact, of any kind.
func (k *soak) observe() string {
	// A rename that a killed shell had begun still happens.
	waitFor(k.t, "the server's processes to end", k.steps.idle)
	if k.shellKilled {
		k.exits(0, "history", "site")
	} else {
		k.wantTidy()
	}
	version := versionOf(readTree(k.t, k.Target))
	k.wantWhole(version)
	return version
}

func versionOf(files tree) string {
	return strings.TrimSpace(strings.TrimPrefix(files["shop.php"], "<?php // Version:"))
}

// wantWhole checks that exactly one version's files and the preserved ones are live.
func (k *soak) wantWhole(version string) {
	k.t.Helper()
	live, want := readTree(k.t, k.Target), maps.Clone(k.owned)
	delete(live, "by-hook")
	maps.Copy(want, k.releases[version])
	if wrong := differences(live, want); wrong != "" || len(live) == 0 {
		k.t.Fatalf("the target is not whole:\n%s", wrong)
	}
}

func differences(got, want tree) string {
	var wrong []string
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(got)), maps.Keys(want))))) {
		if got[name] != want[name] {
			wrong = append(wrong, fmt.Sprintf("%s is %.30q, want %.30q", name, got[name], want[name]))
		}
	}
	return strings.Join(wrong, "\n")
}

// replacedVersion is the one that the last deploy found live.
func (k *soak) replacedVersion() string { return versionOf(readTree(k.t, k.twin())) }

func (k *soak) wantRollbackTo(version string) {
	k.t.Helper()
	records := k.exits(0, "history", "site").get("data.releases").Array()
	at := slices.IndexFunc(records, func(record gjson.Result) bool { return record.Get("version").Str == version })
	if at < 0 {
		k.t.Fatalf("the server has forgotten %s", version)
	}
	k.rollback(0, "--to", records[at].Get("number").Raw)
	k.wantWhole(version)
}
