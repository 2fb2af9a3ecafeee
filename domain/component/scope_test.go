package component_test

import (
	"testing"

	"homeboy/domain/component"
)

func TestAScopeLiesOverTheDefaults(t *testing.T) {
	defaults := &component.Scope{Include: []string{"./src/"}, Exclude: []string{"**/*.min.js"}}
	own := &component.Scope{Include: []string{"lib/*"}, Exclude: []string{"lib/old"}}
	for _, test := range []struct {
		scope *component.Scope
		file  string
		want  bool
	}{
		{nil, "src/deep/a.js", true},
		{nil, "lib/a.js", false},
		{own, "src/a.js", false},
		{own, "lib/new/a.js", true},
		{own, "lib/old/a.js", false},
		{own, "lib/a.min.js", false},
	} {
		if joined := test.scope.Over(defaults); joined.Admits(test.file) != test.want {
			t.Errorf("%+v admits %s: want %v", joined, test.file, test.want)
		}
	}
}
