package e2e_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"

	"homeboy/adapters/bundled"
)

// checkSchema validates documents against what `homeboy schema` prints: bad must fail, and the rest pass.
func checkSchema(box *sandbox, kind, bad string, good ...string) {
	box.t.Helper()
	var schema jsonschema.Schema
	if err := json.Unmarshal([]byte(box.exits(0, "schema", kind).Stdout), &schema); err != nil {
		box.t.Fatal(err)
	}
	resolved, err := schema.Resolve(&jsonschema.ResolveOptions{ValidateDefaults: true})
	if err != nil {
		box.t.Fatal(err)
	}
	for _, text := range append(good, bad) {
		var document any
		if err := json.Unmarshal([]byte(text), &document); err != nil {
			box.t.Fatalf("%s: %q: %v", kind, text, err)
		}
		if err := resolved.Validate(document); (err != nil) != (text == bad) {
			box.t.Errorf("%s: got %v for %.300s", kind, err, text)
		}
	}
}

func TestSchemasFitRealDocuments(t *testing.T) {
	t.Parallel()
	box := newSandbox(t, "filesystem")
	stored := func(path string) string {
		text, err := os.ReadFile(filepath.Join(box.ConfigDir, path))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	for _, record := range []struct{ kind, spec, bad string }{
		{"server", `{"id": "a", "host": "web.test", "user": "me"}`, `{"host": "h", "user": "u", "port": 0}`},
		{"component", `{"id": "b", "local_path": "/src", "version_targets": [{"file": "a.php"}], "health_check": {"command": "true"}}`, `{"deploy_strategy": "ftp"}`},
		{"project", `{"id": "c", "server_id": "a", "component_ids": ["b"], "database": {"name": "wp"}}`, `{"sub_targets": [{"name": "x"}]}`},
		{"fleet", `{"id": "d", "project_ids": ["c"]}`, `{"project_ids": "c"}`},
	} {
		box.exits(0, record.kind, "create", "--json", record.spec)
		id := outcome{Stdout: record.spec}.get("id").String()
		shown := box.exits(0, record.kind, "show", id).get("data.entity").Raw
		checkSchema(box, record.kind, record.bad, shown, stored(record.kind+"s/"+id+".json"))
	}

	box.exits(0, "config", "set", "/output/format", `"json"`)
	checkSchema(box, "config", `{"output": {"format": "xml"}}`, stored("homeboy.json"), box.exits(0, "config", "show").get("data.config").Raw)
	checkSchema(box, "envelope", `{"success": false, "error": {"code": "x"}}`,
		box.exits(0, "fleet", "list").Stdout, box.run("fleet", "show", "none").Stdout, box.run("schema", "none").Stdout)

	paths, err := fs.Glob(bundled.Extensions(), "*/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no bundled manifest: %v", err)
	}
	var manifests []string
	for _, path := range paths {
		text, err := fs.ReadFile(bundled.Extensions(), path)
		if err != nil {
			t.Fatal(err)
		}
		manifests = append(manifests, string(text))
	}
	checkSchema(box, "manifest", `{"name": "No version"}`, manifests...)
}
