package target

import (
	"fmt"
	"strings"
	"testing"
)

// describe makes a listing of words such as lib/a.php=1. Folders are implied.
func describe(words string) listing {
	files := listing{".": {kind: folder, mode: usualFolder}}
	for word := range strings.FieldsSeq(words) {
		name, content, _ := strings.Cut(word, "=")
		files[name] = item{kind: regular, content: content, mode: usualFile}
	}
	files.addParents(nil)
	return files
}

// treeOf is a tree of the user 1000, but for some folders that the web server has locked.
func treeOf(words string, locked ...string) *tree {
	found := newTree("/www/shop")
	for name, is := range describe(words) {
		is.owner = "1000:33"
		found.entries[name] = entry{item: is}
	}
	for _, name := range locked {
		found.entries[name] = entry{item: item{kind: folder, mode: usualFolder, owner: "33:33"}, locked: true}
	}
	return found
}

func member() account { return parseAccount("1000 1000 33") }

func TestTheSwitchGoesAroundWhatTheServerOwns(t *testing.T) {
	place := Place{Dir: "/www/shop", Preserve: []string{"data/uploads", "**/*.log"}, Volatile: []string{"cache"}}
	for name, test := range map[string]struct {
		live, staged string
		locked       []string
		want         string
	}{
		"nothing owned":          {"a=1 cache/x=1", "a=2", nil, "[.]"},
		"only what differs":      {"a=1 same=1 lib/x/a=1 lib/b=1 e.log=1", "a=2 same=1 lib/x/a=2 lib/b=1", nil, "[a lib]"},
		"new first, gone last":   {"gone=1 b=1 e.log=1", "b=2 new/a=1", nil, "[new b gone]"},
		"beside a deep one":      {"data/uploads/p=1 data/a=1 data/b=1", "data/a=2 data/b=1", nil, "[data/a]"},
		"a folder of the site's": {"data/uploads/p=1 data/old=1", "a=1", nil, "[a data/old] making [data]"},
		"no seed over it":        {"data/uploads/p=1", "data/uploads/seed=1", nil, "[]"},
		"caches go last":         {"cache/x=1 gone=1 e.log=1", "", nil, "[gone cache]"},
		"but not their logs":     {"cache/x=1 cache/e.log=1", "", nil, "[cache/x] making [cache]"},
		"a cache that is stuck":  {"cache/x=1 e.log=1", "", []string{"cache"}, "[cache]"},
		"through a stuck folder": {"lib/x/a=1 e.log=1", "lib/x/a=1", []string{"lib"}, "[]"},
		"a change in one":        {"lib/a=1 e.log=1", "lib/a=2", []string{"lib"}, "cannot write to /www/shop/lib"},
		"a stuck target":         {"a=1", "a=2", []string{"."}, "cannot write to /www/shop"},
	} {
		live := treeOf(test.live, test.locked...)
		live.setApart(place.matcher())
		plan, err := stepper{place: place, live: live, staged: describe(test.staged), me: member(), owner: "1000:33"}.plan()
		got := fmt.Sprint(plan.paths)
		if len(plan.scaffold) > 0 {
			got += fmt.Sprint(" making ", plan.scaffold)
		}
		if (err == nil && got != test.want) || (err != nil && !strings.HasSuffix(err.Error(), test.want)) {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, test.want)
		}
	}
}

func TestATwinIsPatchedWhereItDiffers(t *testing.T) {
	for name, test := range map[string]struct {
		twin, want string
		locked     []string
		asIs       bool
		plan       string
	}{
		"a changed file":            {"a=1 b=1", "a=2 b=1", nil, false, "[a] without []"},
		"a folder that goes":        {"lib/a=1 lib/b=1", "a=1", nil, false, "[a] without [lib]"},
		"a file for a folder":       {"a/b=1", "a=1", nil, false, "[a] without [a]"},
		"a stuck cache":             {"cache/x=1", "", []string{"cache"}, false, "impossible"},
		"a stuck folder":            {"lib/a=1", "lib/a=1", []string{"lib"}, false, "impossible"},
		"which a rollback can keep": {"lib/a=1", "lib/a=1", []string{"lib"}, true, "[] without []"},
		"unless it must change":     {"lib/a=1", "lib/a=2", []string{"lib"}, true, "impossible"},
	} {
		plan, possible := planner{want: describe(test.want), live: treeOf(""), me: member(), owner: "1000:33", asIs: test.asIs}.patch(treeOf(test.twin, test.locked...))
		got := fmt.Sprint(sorted(plan.fresh), " without ", plan.removals)
		if !possible {
			got = "impossible"
		}
		if got != test.plan {
			t.Errorf("%s: got %s, want %s", name, got, test.plan)
		}
	}
}

func TestTheFilesTellHowFarASwitchGot(t *testing.T) {
	const old, staged = "a=1 lib/b=1 gone=1", "new=2 a=2 lib/b=2"
	for name, test := range map[string]struct{ twin, live, want string }{
		"not begun":             {staged, old, "[new a lib gone] false"},
		"half done":             {"a=1 lib/b=2", "new=2 a=2 lib/b=1 gone=1", "[lib gone] true"},
		"done":                  {old, staged, "[] true"},
		"done, and then edited": {old, "new=2 a=9 lib/b=2", "[] true"},
		"its stage removed":     {"", old, "[gone] false"},
	} {
		left, started := remainingSteps([]string{"new", "a", "lib", "gone"}, Place{}.matcher(),
			sides{staged: describe(staged), old: describe(old), twin: describe(test.twin), live: describe(test.live)})
		if got := fmt.Sprint(left, started); got != test.want {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}

func TestChangeTimesAreTrustedByFilesystem(t *testing.T) {
	mounts := parseMounts("/dev/a / ext4 rw 0 0\nx /mnt/my\\040sites fuse.sshfs rw 0 0\ny /mnt/my\\040sites/a xfs rw 0 0\n")
	for dir, want := range map[string]bool{"/www": true, "/mnt/my sites/b": false, "/mnt/my sites/a/shop": true, "/mnt/my sites2": true} {
		if got := keepsChangeTimes(mounts, dir); got != want {
			t.Errorf("%s: got %v", dir, got)
		}
	}
}
