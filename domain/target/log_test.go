package target

import (
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func anyListing() *rapid.Generator[listing] {
	name := joined([]string{"a", " ", "\n", "%2F", "%", "é", "\xff", "x/y", `"`}, "", 3)
	one := rapid.Custom(func(t *rapid.T) item {
		return item{
			kind: rapid.SampledFrom([]kind{regular, folder, link}).Draw(t, "kind"), content: name.Draw(t, "content"),
			mode: fs.FileMode(rapid.IntRange(0, 0o7777).Draw(t, "mode")), owner: rapid.SampledFrom([]string{"", "33:33"}).Draw(t, "owner"),
		}
	})
	return rapid.Map(rapid.MapOfN(name, one, 0, 60), func(items map[string]item) listing { return items })
}

// writeLog returns a log with a release for each listing, and where each of its lines ends.
func writeLog(listings []listing) (log string, ends []int) {
	book, like := newLedger(), 0
	for i, files := range listings {
		like = book.number(files, like)
		log += "\n" + book.add(change{Releases: []storedRelease{{Release: Release{Number: i + 1}, Record: like}}})
		log, ends = log+"\n", append(ends, len(log))
	}
	return log, ends
}

func wantReleases(t *rapid.T, log string, want []listing) *ledger {
	book, err := parseLedger(log)
	if err != nil || len(book.releases) != len(want) {
		t.Fatalf("got %v, want %d releases", err, len(want))
	}
	for i, files := range want {
		if got := book.listing(book.releases[i+1].Record); !maps.Equal(got, files) {
			t.Fatalf("release %d lists %v, want %v", i+1, got, files)
		}
	}
	return book
}

func TestALogThatIsCutAnywhereSaysWhatItsWholeLinesDo(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		listings := rapid.SliceOfN(anyListing(), 1, 4).Draw(r, "listings")
		log, ends := writeLog(listings)
		cut := rapid.IntRange(0, len(log)).Draw(r, "cut")
		whole, _ := slices.BinarySearch(ends, cut+1)
		book := wantReleases(r, log[:cut], listings[:whole])

		// The next deploy writes on from there.
		next := book.add(change{Releases: []storedRelease{{Release: Release{Number: whole + 1}, Record: book.number(listings[0], 0)}}})
		book = wantReleases(r, log[:cut]+"\n"+next+"\n", append(slices.Clone(listings[:whole]), listings[0]))
		wantReleases(r, book.compacted(nil), append(slices.Clone(listings[:whole]), listings[0]))
	})
}

func TestADamagedLogIsRefused(t *testing.T) {
	for log, complaint := range map[string]string{
		"\n{\"sequence\":1}\n{\"sequence\":3}":                                    "line 2",
		"not a log":                                                               "line 1",
		`{"sequence":1,"twins":{"../../shop":{}}}`:                                "outside",
		`{"sequence":1,"packs":{"a/b.tar":1}}`:                                    "outside",
		`{"sequence":1,"begin":{"twin":"t","steps":["..%2Fx"]}}`:                  "outside",
		`{"sequence":1,"listings":{"1":{"set":["- 644  abc ../wp-config.php"]}}}`: "damaged",
		`{"sequence":1,"listings":{"1":{"base":1}}}`:                              "no base",
	} {
		if _, err := parseLedger(log); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%s gave %v", log, err)
		}
	}
}

func TestAFileIsSealedOnlyFromTheSecondAfterItsChange(t *testing.T) {
	const second = 1_000_000_000
	for name, test := range map[string]struct {
		trusts       bool
		changed, now int64
		sealed       bool
	}{
		"earlier":            {true, 5*second + 900, 6 * second, true},
		"in the same second": {true, 5*second + 1, 6*second - 1, false},
		"in the future":      {true, 7 * second, 6 * second, false},
		"with no time":       {true, 0, 6 * second, false},
		"with made-up times": {false, 5 * second, 9 * second, false},
	} {
		l := &Locked{State: State{book: newLedger()}, host: abilities{trustsTimes: test.trusts}, newSeals: map[seal]bool{}, sealsInUse: map[seal]bool{}}
		file := entry{item: item{kind: regular, content: "hash"}, inode: 1, size: 4, changed: test.changed}
		l.seal([]entry{file}, test.now)
		file.content = ""
		later, other, longer := file, file, file
		later.changed, other.inode, longer.size = file.changed+1, 2, 5
		found := &tree{entries: map[string]entry{"same": file, "later": later, "other": other, "longer": longer}}
		was := item{kind: regular, content: "hash"}
		l.unseal(found, []listing{{"same": was, "later": was, "other": was, "longer": was}})
		for path, is := range found.entries {
			if (is.content != "") != (test.sealed && path == "same") {
				t.Errorf("%s: %s is taken for %q", name, path, is.content)
			}
		}
	}
}

func TestCompactionKeepsWhatArrivedApartFromTheWorkOfHooks(t *testing.T) {
	arrived := listing{"a": {kind: regular, content: "1"}}
	worked := listing{"a": {kind: regular, content: "2"}, "b": {kind: regular, content: "3"}}
	book := newLedger()
	release := storedRelease{Release: Release{Number: 1}, Record: book.number(arrived, 0)}
	release.amend(book.number(listing{}, release.Record))
	release.amend(book.number(worked, release.Record))
	book.add(change{Releases: []storedRelease{release}})
	again, err := parseLedger(book.compacted(nil))
	if err != nil {
		t.Fatal(err)
	}
	if got := again.releases[1]; !maps.Equal(again.listing(got.arrival()), arrived) || !maps.Equal(again.listing(got.Record), worked) {
		t.Errorf("it arrived as %v, and is recorded as %v", again.listing(got.arrival()), again.listing(got.Record))
	}
	if got := (&State{book: again}).DigestOf(release.Release); got != arrived.contentDigest() {
		t.Errorf("a record with no digest gives %q", got)
	}
}
