package manual_test

import (
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"homeboy/domain/fault"
	"homeboy/domain/manual"
)

func folder(pages map[string]string) fstest.MapFS {
	files := fstest.MapFS{}
	for name, content := range pages {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return files
}

func sample() manual.Manual {
	return manual.Manual{
		Written: folder(map[string]string{
			"index.md":                 "the index",
			"first-deploy.md":          "a guide",
			"schemas/schemas-index.md": "all schemas",
			"commands/fleet.md":        "# Fleet\n\n## Canaries\n\nGo first.\n",
		}),
		Commands: []manual.Command{
			{Name: "extension", Path: "homeboy extension", Summary: "Manage extensions"},
			{Name: "fleet", Path: "homeboy fleet", Usage: "homeboy fleet COMMAND", Summary: "Manage fleets", Commands: []manual.Command{{
				Name: "add", Path: "homeboy fleet add", Usage: "homeboy fleet add ID", Summary: "Add a project",
				Flags:   []manual.Flag{{Name: "project", Short: "p", Value: "ID", Summary: "this|that", Required: true}},
				Example: "homeboy fleet add all -p shop",
			}}},
		},
		Extensions: []manual.Extension{
			{ID: "bare", Docs: folder(nil)},
			{ID: "WordPress", Docs: folder(map[string]string{"index.md": "its index", "commands/wp.md": "\ufeffthe wp tool"})},
		},
	}
}

func TestFind(t *testing.T) {
	for typed, want := range map[string]string{
		"":                "the index",
		"index":           "the index",
		"First Deploy":    "a guide",
		"first-deploy.md": "a guide",
		"schemas":         "all schemas",
		"commands":        "# Commands",
		"Fleet":           "# homeboy fleet",
		"module":          "# homeboy extension",
		"commands/module": "# homeboy extension",
		"wp":              "the wp tool",
		"wordpress/index": "its index",
	} {
		page, err := sample().Find(typed)
		if err != nil || !strings.HasPrefix(page.Content, want) {
			t.Errorf("Find(%q) = %q, %v; want it to start with %q", typed, page.Content, err, want)
		}
	}
}

func TestUnknownTopics(t *testing.T) {
	for _, typed := range []string{"nothing", "../index", "bare/index", "wordpress/../index", "\xff"} {
		if _, err := sample().Find(typed); !fault.Is(err, fault.DocsTopicNotFound) {
			t.Errorf("Find(%q) = %v, want no such topic", typed, err)
		}
	}
	_, err := sample().Find("fleets")
	if hints := fault.From(err).Hints; !strings.Contains(hints[0], "commands/fleet") {
		t.Errorf("hints = %q, want commands/fleet first", hints)
	}
}

func TestTopics(t *testing.T) {
	want := []string{
		"commands/commands-index", "commands/extension", "commands/fleet", "commands/wp",
		"first-deploy", "index", "schemas/schemas-index",
	}
	if got, err := sample().Topics(); err != nil || !slices.Equal(got, want) {
		t.Errorf("Topics() = %q, %v; want %q", got, err, want)
	}
}

func TestReferenceJoinsWrittenProse(t *testing.T) {
	want := strings.ReplaceAll(`# homeboy fleet

Manage fleets.

'''
homeboy fleet COMMAND
'''

| Command | Does |
|---|---|
| 'add' | Add a project |

## Canaries

Go first.

## homeboy fleet add

Add a project.

'''
homeboy fleet add ID
'''

| Flag | Meaning |
|---|---|
| '-p, --project ID' | this\|that (required) |

'''sh
homeboy fleet add all -p shop
'''
`, "'", "`")
	if page, err := sample().Find("fleet"); err != nil || page.Content != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, page.Content, want)
	}
}
