package checks

import (
	"slices"
	"testing"

	"homeboy/domain/component"
)

func TestWholeFoldersStandForTheirFiles(t *testing.T) {
	r := &run{scope: component.Scope{Exclude: []string{"src/old"}}}
	all := []string{"a.php", "lib/b.php", "lib/deep/c.php", "src/d.php", "src/new/e.php", "src/old/f.php"}
	if got, want := r.byFolder(r.inScope(all), all), []string{"a.php", "lib", "src/d.php", "src/new"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
