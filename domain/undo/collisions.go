package undo

import (
	"cmp"
	"slices"

	"homeboy/domain/fault"
)

// Collision is a target that a change cannot take.
type Collision struct {
	Target, Reason string
}

// Collisions foretells which targets Apply would refuse. It changes nothing.
func (s *Store) Collisions(root string, changes []Change) ([]Collision, error) {
	return newLayout(s.Files, root).collisions(changes)
}

func (l *layout) collisions(changes []Change) ([]Collision, error) {
	leaving, arriving := map[string]bool{}, map[string]string{}
	for _, change := range changes {
		leaving[change.Path] = change.moves()
		if change.moves() {
			arriving[change.MoveTo] = change.Path
		}
	}
	var found []Collision
	for _, change := range changes {
		target := change.target()
		entry, entryErr := l.entry(target)
		obstacle, err := l.obstacle(target)
		if err := cmp.Or(entryErr, err); err != nil {
			return nil, fault.IO("look at "+target, err)
		}
		var reason string
		switch rival := arriving[target]; {
		case obstacle != "" && !leaving[obstacle]:
			reason = obstacle + " is a file or a link, and not a folder"
		case slices.ContainsFunc(parents(target), func(dir string) bool { return arriving[dir] != "" }):
			reason = "another file would take the path of its folder"
		case change.moves() && entry != nil && !leaving[target]:
			reason = "it exists, and " + change.Path + " would replace it"
		case rival != "" && rival != change.Path && (change.moves() || entry == nil):
			reason = "both " + change.Path + " and " + rival + " would have that path"
		default:
			continue
		}
		found = append(found, Collision{Target: target, Reason: reason})
	}
	return found, nil
}
