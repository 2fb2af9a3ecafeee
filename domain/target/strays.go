package target

import (
	"context"
	"path"
	"slices"
)

// strays are paths in a twin that no release put there. The site wrote them in
// the instant of a switch, or through a file that it still had open.
type strays struct {
	root                       string
	preserved, added, modified []string
}

func (l *Locked) findStrays(found *tree, expected ...listing) strays {
	known := func(name string) bool {
		return slices.ContainsFunc(expected, func(files listing) bool { return files[name].kind != 0 })
	}
	preserved, added, modified := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for name, one := range found.entries {
		verdict := l.rules.judge(name)
		// A file that cannot be read is taken for what it should be.
		accounted := slices.ContainsFunc(expected, func(files listing) bool {
			return files[name].kind == one.kind && (files[name].content == one.content || one.content == "")
		})
		top := name
		for top != verdict.owned && path.Dir(top) != "." && !known(path.Dir(top)) {
			top = path.Dir(top)
		}
		switch {
		case accounted:
		case verdict.owned != "":
			preserved[top] = true
		case verdict.volatile != "" || !one.hasContent():
		case known(top):
			modified[top] = true
		default:
			added[top] = true
		}
	}
	return strays{found.root, topmost(preserved), topmost(added), topmost(modified)}
}

// rescue returns the calls that take strays out. Preserved ones go back to the
// live tree. Added ones may too, as drift. The rest is kept in the vault, since
// it must never go live unseen.
func (s strays) rescue(returnAdded bool) string {
	var calls []string
	for i, name := range slices.Concat(s.preserved, s.added, s.modified) {
		if i < len(s.preserved) || (returnAdded && i < len(s.preserved)+len(s.added)) {
			calls = append(calls, call("take_stray", s.root, name, "return"))
		} else {
			calls = append(calls, call("take_stray", s.root, name))
		}
	}
	return steps(calls...)
}

// rescue sends those calls. A twin that keeps a stray is never patched or removed.
func (l *Locked) rescue(ctx context.Context, calls ...string) error {
	if steps(calls...) == "" {
		return nil
	}
	reply, err := l.ask(ctx, calls...)
	for name := range l.book.twins {
		l.precious[name] = l.precious[name] || slices.Contains(reply["stuck"], l.Place.root(l.slot(name)))
	}
	return err
}
