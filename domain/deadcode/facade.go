package deadcode

import (
	"homeboy/domain/corpus"
	"homeboy/ports"
)

// group is the functions of a file that have one owner, or none, and one visibility.
type group struct {
	file       *corpus.File
	owner      string
	visibility ports.Visibility
}

// isFacade reports whether a function is one of many beside it that have no caller
// here, as template tags, a client's methods and handlers picked by name are.
// So many are seldom forgotten. A file of which nothing at all is used is dead.
func (s *surface) isFacade(function declared) bool {
	file := function.file
	many, share := 5, 4
	switch {
	case file.Language == ports.LanguagePython && function.Owner != "" && function.Visibility == ports.Private:
		many, share = 3, len(file.Functions)
	case file.Language != ports.LanguagePHP:
		return false
	case function.Owner == "":
		many, share = 8, 2
	}
	key := group{file, function.Owner, function.Visibility}
	return remembered(s.facades, key, func() bool {
		members, uncalled := 0, 0
		for i := range file.Functions {
			if sibling := (declared{&file.Functions[i], file}); key == (group{file, sibling.Owner, sibling.Visibility}) {
				if members++; !s.uses.anywhere(sibling) {
					uncalled++
				}
			}
		}
		return uncalled >= many && share*uncalled > members && uncalled < len(file.Functions)
	})
}
