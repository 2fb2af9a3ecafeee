package transfer

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
)

// settled is the age from which a file's size and time vouch for its bytes. Times
// count whole seconds, so two versions of a file that is being worked on can share one.
const settled = 24 * time.Hour

// surveyor tells what a side holds, without sending it. Names are those of entries.
type surveyor interface {
	// list gives a source's entries without their contents.
	list(ctx context.Context, source spot, skip excludes) ([]entry, error)
	// describe gives the named entries that exist.
	describe(ctx context.Context, root spot, names []string) (map[string]entry, error)
	// digest gives the SHA-256 of each file and the text of each link that can be read.
	digest(ctx context.Context, root spot, entries []entry) (map[string]string, error)
}

// difference is what a destination lacks.
type difference struct {
	// folders are those that are missing or lead to something wanted, each after its parent.
	folders, wanted []entry
	skipped         int
}

func (d difference) isEmpty() bool { return len(d.folders)+len(d.wanted) == 0 }

func (d difference) size() (total int64) {
	for _, e := range d.wanted {
		total += e.size
	}
	return total
}

func (d difference) send(ctx context.Context, from side, source spot, to emit) error {
	for _, e := range d.folders {
		if err := to(e); err != nil {
			return err
		}
	}
	if len(d.wanted) == 0 {
		return nil
	}
	return from.sendOnly(ctx, source, d.wanted, to)
}

// compare reads contents only where sizes and times leave a doubt.
func (j job) compare(ctx context.Context, source spot, target string) (difference, error) {
	listed, err := j.from.list(ctx, source, j.skip)
	if err != nil {
		return difference{}, err
	}
	destination := spot{kind: source.kind, resolved: target}
	existing, err := j.to.describe(ctx, destination, namesOf(listed))
	if err != nil {
		return difference{}, err
	}
	same, doubtful := glance(listed, existing, time.Now())
	var ours, theirs map[string]string
	var theirErr error
	var both sync.WaitGroup
	both.Go(func() { theirs, theirErr = j.to.digest(ctx, destination, doubtful) })
	ours, err = j.from.digest(ctx, source, doubtful)
	both.Wait()
	for name, digest := range ours {
		if other, known := theirs[name]; known {
			same[name] = digest == other
		}
	}
	return differenceOf(listed, same), cmp.Or(err, theirErr)
}

// glance judges by kind, size and time, and names the entries whose contents should overrule that.
func glance(listed []entry, existing map[string]entry, now time.Time) (same map[string]bool, doubtful []entry) {
	same = make(map[string]bool, len(listed))
	for _, e := range listed {
		old := existing[e.name]
		switch {
		case old.kind != e.kind, e.kind == special:
		case e.kind == folder:
			same[e.name] = true
		case e.kind == link:
			doubtful = append(doubtful, e)
		case old.size == e.size:
			same[e.name] = old.modified.Unix() == e.modified.Unix()
			if !same[e.name] || now.Sub(e.modified) < settled {
				doubtful = append(doubtful, e)
			}
		}
	}
	return same, doubtful
}

func differenceOf(listed []entry, same map[string]bool) (d difference) {
	needed := map[string]bool{}
	for _, e := range listed {
		for name := e.name; !same[e.name] && !needed[name]; name = path.Dir(name) {
			needed[name] = true
		}
	}
	for _, e := range listed {
		switch {
		case e.kind == folder && needed[e.name]:
			d.folders = append(d.folders, e)
		case needed[e.name]:
			d.wanted = append(d.wanted, e)
		case e.kind != folder:
			d.skipped++
		}
	}
	slices.SortStableFunc(d.folders, func(a, b entry) int { return depth(a.name) - depth(b.name) })
	return d
}

func depth(name string) int {
	if name == "." {
		return 0
	}
	return 1 + strings.Count(name, "/")
}

func namesOf(entries []entry) []string {
	names := make([]string, len(entries))
	for at, e := range entries {
		names[at] = e.name
	}
	return names
}
