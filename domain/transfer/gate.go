package transfer

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"homeboy/ports"
)

// gate keeps a copy inside its destination whatever the source sends: an entry
// passes only into a folder that the same copy has made, and never over a link.
type gate struct {
	root     kind
	reporter ports.Reporter
	// made holds the root, the folders and the links so far.
	made map[string]kind
	// files counts the files and links that have passed.
	files int
}

func newGate(root kind, reporter ports.Reporter) *gate {
	return &gate{root: root, reporter: reporter, made: map[string]kind{}}
}

// admit reports whether to store an entry, and makes its mode safe.
func (g *gate) admit(e *entry) (bool, error) {
	if !g.belongs(*e) {
		return false, fmt.Errorf("refused %q from the source, since it is not part of what was asked for", e.name)
	}
	if e.kind == special {
		g.reporter.Warn(fmt.Sprintf("left out %q, which is no file, folder or link", e.name))
		return false, nil
	}
	if e.kind != file || e.name == "." {
		g.made[e.name] = e.kind
	}
	e.mode &= fs.ModePerm
	if e.kind == folder {
		e.mode |= 0o700 // Its owner must be able to fill it and move it.
	} else {
		g.files++
	}
	return true, nil
}

func (g *gate) belongs(e entry) bool {
	if _, taken := g.made[e.name]; taken {
		return false
	}
	if e.name == "." {
		return e.kind == g.root
	}
	// fs.ValidPath would refuse names that are not UTF-8.
	strays := slices.ContainsFunc(strings.Split(e.name, "/"), func(part string) bool { return part == "" || part == "." || part == ".." })
	return !strays && g.made[path.Dir(e.name)] == folder
}

func (g *gate) finish() error {
	if len(g.made) == 0 {
		return errors.New("the source sent nothing")
	}
	return nil
}
