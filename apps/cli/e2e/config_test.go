package e2e_test

import (
	"fmt"
	"sync"
	"testing"
)

func TestParallelConfigSetsAllCount(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	var group sync.WaitGroup
	for i := range 20 {
		group.Go(func() { box.run("config", "set", fmt.Sprintf("/notes/key%d", i), "true") })
	}
	group.Wait()
	if notes := box.exits(0, "config", "show").get("data.config.notes"); len(notes.Map()) != 20 {
		t.Errorf("of 20 changes there are %s", notes.Raw)
	}
}

func TestWritesDuringMigrationsAllCount(t *testing.T) {
	t.Parallel()
	const writers, each = 4, 5
	box := newSandbox(t, "") // The setting chooses the store.
	box.exits(0, "project", "create", "first")
	var group sync.WaitGroup
	for writer := range writers {
		group.Go(func() {
			for i := range each {
				box.run("project", "create", fmt.Sprintf("site-%d-%d", writer, i))
			}
		})
	}
	group.Go(func() {
		for _, to := range []string{"bolt", "filesystem", "bolt", "filesystem", "bolt"} {
			if got := box.run("config", "migrate", "--to", to); got.Status != 0 {
				t.Errorf("migrating to %s: %s", to, got.Stdout)
			}
		}
	})
	group.Wait()
	if ids := box.exits(0, "project", "list").get("data.projects.#.id"); len(ids.Array()) != 1+writers*each {
		t.Errorf("the projects are %s", ids.Raw)
	}
}
