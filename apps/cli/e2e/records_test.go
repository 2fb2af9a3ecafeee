package e2e_test

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"unicode/utf16"
)

func TestTwentyParallelSetsAllCount(t *testing.T) {
	t.Parallel()
	const writers = 20
	for _, place := range append(stores(), "repository") {
		t.Run(place, func(t *testing.T) {
			t.Parallel()
			var box *sandbox
			if place == "repository" {
				box = newSandbox(t, "filesystem")
				saveFile(t, filepath.Join(box.Dir, "homeboy.json"), []byte(`{"id": "cart"}`))
			} else {
				box = newSandbox(t, place)
				box.exits(0, "component", "create", "--json", `{"id": "cart"}`)
			}
			var running sync.WaitGroup
			for i := range writers {
				running.Go(func() {
					if got := box.run("component", "set", "cart", fmt.Sprintf(`{"hooks": {"post:deploy": ["echo %d"]}}`, i)); got.Status != 0 {
						t.Errorf("writer %d: %+v", i, got)
					}
				})
			}
			running.Wait()
			if hooks := box.exits(0, "component", "show", "cart").get("data.entity.hooks.post:deploy"); len(hooks.Array()) != writers {
				t.Errorf("the hooks are %s", hooks)
			}
		})
	}
}

func TestFilesSavedOnWindowsReadAsUsualAndStaySo(t *testing.T) {
	t.Parallel()
	asUTF16 := func(text string) []byte {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return data
	}
	for name, encode := range map[string]func(string) []byte{
		"mark":   func(text string) []byte { return []byte("\uFEFF" + text) },
		"UTF-16": asUTF16,
	} {
		t.Run(name, func(t *testing.T) {
			box := newSandbox(t, "filesystem")
			repository := filepath.Join(box.Dir, "homeboy.json")
			saveFile(t, filepath.Join(box.ConfigDir, "fleets", "all.json"), encode("{\r\n\"description\": \"Café\"\r\n}\r\n"))
			saveFile(t, repository, encode("{\r\n\t\"id\": \"cart\"\r\n}\r\n"))
			saveFile(t, filepath.Join(box.Dir, "patch.json"), encode("{\"docs_dir\": \"aperçu\"}\r\n"))

			if got := box.exits(0, "fleet", "show", "all").get("data.entity.description").String(); got != "Café" {
				t.Errorf("the description is %q", got)
			}
			box.exits(0, "component", "set", "cart", "@patch.json")
			want := encode("{\r\n\t\"id\": \"cart\",\r\n\t\"docs_dir\": \"aperçu\"\r\n}\r\n")
			if got, err := os.ReadFile(repository); err != nil || string(got) != string(want) {
				t.Errorf("the file is %q, %v; want %q", got, err, want)
			}
		})
	}
}

func saveFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}
