package extension_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

func mustParse(t interface{ Fatalf(string, ...any) }, text string) extension.Manifest {
	manifest, err := extension.Parse("kit", "kit.json", []byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return manifest
}

func named(fields string) string { return `{"name": "Kit", "version": "1.0.0", ` + fields + `}` }

// dialects holds the ways to write one thing, the model's first. A key that
// starts with = is the author's own.
func dialects() [][]string {
	const (
		runtime  = `{"run_command": "go", "ready_check": "true", "env": {"=my_Var": "1", "=run_command": "x"}}`
		output   = `{"schema": {"type": "array", "items": {"=User_Name": "string"}}, "display": "table", "selectable": true}`
		patterns = `[{"extension": ".php", "pattern": "V(.*)"}, {"file": "style.css", "pattern": "W(.*)"}]`
		override = `{"path_pattern": "/p/", "install_command": "put"}`
		payload  = `{"=Row_Ids": "{{selected}}"}`
	)
	either := func(section, key, value string) []string {
		return []string{`{"` + section + `": {"` + key + `": ` + value + `}}`, `{"` + key + `": ` + value + `}`}
	}
	return [][]string{
		either("executable", "runtime", runtime), either("executable", "output", output),
		either("platform", "config_schema", `"wp"`), either("platform", "default_pinned_files", `["a"]`),
		either("platform", "default_pinned_logs", `["b"]`), either("platform", "commands", `["wp"]`)[:1],
		either("platform", "discovery", `{"find_command": "find", "base_path_transform": "dirname"}`),
		either("deploy", "since_tag", `{"extensions": [".php"]}`),
		append(either("deploy", "version_patterns", patterns), `{"platform": {"version_patterns": `+patterns+`}}`),
		{`{"deploy": {"overrides": [` + override + `]}}`, `{"deploy_override": [` + override + `]}`, `{"deploy_override": ` + override + `}`},
		{`{"audit": {"feature_patterns": ["f"]}}`, `{"audit_feature_patterns": ["f"]}`},
		{`{"audit": {"ignore_claim_patterns": ["i"]}}`, `{"audit_ignore_claim_patterns": ["i"]}`},
		{`{"requires": {"extensions": ["a"], "project_type": "wp"}}`, `{"requires": {"modules": ["a"], "project_type": "wp"}}`},
		{`{"hooks": {"=post:Deploy_x": ["a"]}}`},
		{
			`{"executable": {"inputs": [{"id": "n", "type": "select", "default": 2, "options": [{"value": "2", "label": "2"}]}]}}`,
			`{"inputs": [{"id": "n", "type": "select", "default": 2, "options": ["2"]}]}`,
		},
		{
			`{"platform": {"database": {"cli": {"tables_command": "t", "query_command": "q"}, "defaults": {"port": 1}}}}`,
			`{"database": {"cli": {"tables": "t", "query": "q"}, "defaults": {"port": 1}}}`,
			`{"platform": {"database": {"cli": {"tables": "t"}}}, "database": {"cli": {"tables": "loses", "query": "q"}, "defaults": {"port": 1}}}`,
		},
		{
			`{"cli": {"tool": "my_Tool", "display_name": "D", "command_template": "c", "default_cli_path": "p", "help": {"args_help": "h"}}}`,
			`{"commands": {"=my_Tool": {"description": "D", "run_command": "c", "default_cli_path": "p", "help": "h"}}}`,
		},
		{
			`{"actions": [{"id": "Go_On", "label": "L", "type": "command", "command": "c"},
				{"id": "send", "type": "api", "endpoint": "/e", "method": "PUT", "payload": ` + payload + `}]}`,
			`{"actions": {"=Go_On": {"type": "cli", "description": "L", "config": {"command": "c"}},
				"=send": {"type": "api", "config": {"path": "/e", "method": "PUT", "template": ` + payload + `}}}}`,
		},
	}
}

// assemble joins one form of each thing, with every schema key passed through spell.
func assemble(t *rapid.T, forms []string, spell func(string) string) string {
	document := jsondoc.NewObject()
	for _, form := range append(forms, `{"name": "Kit", "version": "1"}`) {
		part, err := jsondoc.Parse([]byte(form))
		if err != nil {
			t.Fatal(form, err)
		}
		document = jsondoc.Merge(document, part, jsondoc.Rules{})
	}
	return spelled(document, spell).String()
}

func spelled(value jsondoc.Value, spell func(string) string) jsondoc.Value {
	if value.Kind() == jsondoc.Array {
		return value.Map(func(item jsondoc.Value) jsondoc.Value { return spelled(item, spell) })
	}
	if value.Kind() != jsondoc.Object {
		return value
	}
	object := jsondoc.NewObject()
	for _, member := range value.Members() {
		key, authors := strings.CutPrefix(member.Key, "=")
		if !authors {
			key = spell(key)
		}
		object = object.With(key, spelled(member.Value, spell))
	}
	return object
}

func TestEveryMixOfDialectsAndSpellingsGivesOneModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var model, mixed []string
		for _, forms := range dialects() {
			if rapid.Bool().Draw(t, "present") {
				model, mixed = append(model, forms[0]), append(mixed, rapid.SampledFrom(forms).Draw(t, "form"))
			}
		}
		want := mustParse(t, assemble(t, model, func(key string) string { return key }))
		text := assemble(t, mixed, func(key string) string {
			key = strings.ReplaceAll(key, "_", rapid.SampledFrom([]string{"", "_"}).Draw(t, "joint"))
			at := rapid.IntRange(0, len(key)).Draw(t, "case")
			return key[:at] + strings.ToUpper(key[at:])
		})
		got := mustParse(t, text)
		gotText, _ := json.Marshal(got)
		wantText, _ := json.Marshal(want)
		if string(gotText) != string(wantText) || !reflect.DeepEqual(got.Tools, want.Tools) || got.Executable.HasRuntime != want.Executable.HasRuntime {
			t.Fatalf("%s\ngives %s\n want %s", text, gotText, wantText)
		}
	})
}

func TestWhatAManifestMeans(t *testing.T) {
	for fields, want := range map[string]string{
		`"runtime": {"runCommand": "old", "env": {"my_Var": 1}}, "executable": {"runtime": {"run_command": "new"}}`: `"runtime":{"run_command":"new","env":{"my_Var":"1"}}`,

		`"deploy": [{"pathPattern": "/p/"}], "sinceTag": {"extensions": []}`: `"deploy":{"verifications":[{"path_pattern":"/p/"}],"since_tag":{"extensions":[]}}`,
		`"deployOverride": [{"pathPattern": "/", "installCommand": "i"}]`:    `"staging_path":"/tmp/homeboy-staging"`,
		`"inputs": [{"id": "a", "type": " Stepper"}]`:                        `"type":"stepper"`,
		`"commands": ["wp"]`: `"platform":{"commands":["wp"]}`,
		`"settings": [{"id": "a", "type": "toggle", "default": false}]`:               `"label":"a","default":false`,
		`"settings": [{"id": "a", "type": "object", "default": {"Deep_Key": 1}}]`:     `"default":{"Deep_Key":1}`,
		`"actions": [{"id": "a", "type": "api", "payload": "{{selected}}"}]`:          `"payload":"{{selected}}"`,
		`"auditFeaturePatterns": ["a"], "audit": {"featureLabels": {"A_b": "L"}}`:     `"feature_patterns":["a"],"feature_labels":{"A_b":"L"}`,
		`"releaseActions": {"Pub_X": {"type": "extension.run", "config": {"aB": 1}}}`: `"Pub_X":{"type":"extension.run","config":{"aB":1}}`,
	} {
		if got, _ := json.Marshal(mustParse(t, named(fields))); !strings.Contains(string(got), want) {
			t.Errorf("%s gives %s, which lacks %s", fields, got, want)
		}
	}
}

func TestEachCommandIsATool(t *testing.T) {
	manifest := mustParse(t, named(`"commands": {"z": {"run_command": "z"}, "a": {"run_command": "loses"}}, "cli": {"tool": "a", "command_template": "a"}`))
	want := []extension.Tool{{Tool: "a", DisplayName: "a", CommandTemplate: "a"}, {Tool: "z", DisplayName: "z", CommandTemplate: "z"}}
	if !reflect.DeepEqual(manifest.Tools, want) || manifest.CLI.Tool != "a" {
		t.Errorf("got %+v", manifest.Tools)
	}
}

func TestAnErrorNamesTheFileAndTheKeyAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		`[]`:                           "kit.json: the manifest must be an object",
		`{"name": `:                    "kit.json is not valid JSON",
		`{"name": "Kit"}`:              "kit.json: version is required",
		`{"name": "K", "version": 1}`:  "kit.json: version must be a string",
		`{"name": "", "version": "1"}`: "kit.json: name must not be empty",

		named(`"id": "other"`):                                                `kit.json: id must be the folder's name, "kit"`,
		named(`"runtime": {"runCommand": ["a"]}`):                             "kit.json: runtime.runCommand must be a string",
		named(`"runtime": "sh"`):                                              "kit.json: runtime must be an object",
		named(`"runtime": {"env": []}`):                                       "kit.json: runtime.env must be an object",
		named(`"inputs": [{"id": "a"}, {"label": "B"}]`):                      "kit.json: inputs.1.id is required",
		named(`"inputs": [{"id": "a", "options": [[]]}]`):                     "kit.json: inputs.0.options.0 must be an object",
		named(`"actions": {"go": {"type": "magic"}}`):                         "kit.json: actions.go.type must be command or api or builtin",
		named(`"actions": {"go": {"type": "api", "config": {"path": 1}}}`):    "kit.json: actions.go.config.path must be a string",
		named(`"actions": {"go": {"type": "cli", "config": "make"}}`):         "kit.json: actions.go.config must be an object",
		named(`"actions": [{"id": "go"}]`):                                    "kit.json: actions.0.type is required",
		named(`"commands": {"kt": {"description": "D"}}`):                     "kit.json: commands.kt.run_command is required",
		named(`"deploy": [{"verifyCommand": "v"}]`):                           "kit.json: deploy.0.path_pattern is required",
		named(`"hooks": {"post:deploy": "flush"}`):                            "kit.json: hooks.post:deploy must be an array",
		named(`"database": {"defaults": {"port": 70000}}`):                    "kit.json: database.defaults.port must be at most 65535",
		named(`"versionPatterns": [{"extension": ".a", "pattern": {"a":1}}]`): "kit.json: versionPatterns.0.pattern must be a string",
	} {
		_, err := extension.Parse("kit", "kit.json", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), want) || fault.From(err).Code.ExitStatus() != 2 {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}

func TestAPatchChangesAFieldHoweverItIsSpelled(t *testing.T) {
	const before = `"Runtime": {"runCommand": "a", "env": {"a_b": "1"}}, "requires": {"features": ["x"]}, "docs": ["x"], "mine": 1`
	for _, test := range []struct{ patch, replace, want string }{
		{`{"runtime": {"run_command": "b", "env": {"AB": "2"}}}`, "", `"Runtime":{"runCommand":"b","env":{"a_b":"1","AB":"2"}}`},
		{`{"requires": {"features": ["y"]}, "docs": ["y"]}`, "", `"requires":{"features":["x","y"]},"docs":["y"],"mine":1`},
		{`{"requires": {"features": ["y"]}}`, "Requires", `"features":["y"]`},
		{`{"mine": null}`, "", `"docs":["x"]}`},
	} {
		fields, _ := jsondoc.Parse([]byte(test.patch))
		changed, err := extension.Patch{Fields: fields, Replace: strings.Fields(test.replace)}.Apply("kit", "kit.json", []byte(named(before)))
		if got, _ := jsondoc.Parse(changed); err != nil || !strings.Contains(got.String(), test.want) {
			t.Errorf("%s gives %s, %v", test.patch, changed, err)
		}
	}
}
