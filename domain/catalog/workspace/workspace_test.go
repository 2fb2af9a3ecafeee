package workspace

import (
	"strings"
	"testing"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

type linkless struct{ ports.FileReader }

func (linkless) RealPath(path string) (string, error) { return path, nil }

func parsed(text string) (*file, error) {
	return place{ports.Workstation{Home: "/home", WorkDir: "/repo"}, linkless{}}.parse("/repo/"+FileName, []byte(text))
}

func TestWhatIsRefused(t *testing.T) {
	site := func(fields string) string { return `{"format": 1, "projects": {"a": ` + "\n" + fields + `}}` }
	for text, want := range map[string]string{
		`[]`:                          "must be an object",
		`{}`:                          "format is missing",
		`{"format": "1"}`:             "format must be the number 1",
		`{"format": 2, "new": 1}`:     "format 2",
		`{"format": 1, "server": {}}`: "did you mean servers",
		`{"format": 1, "fleets": []}`: "fleets must be an object",

		`{"format": 1, "fleets": {"../a": {}}}`:                                            "cannot be an id",
		`{"format": 1, "projects": {"a:b": {}}}`:                                           "cannot be an id",
		`{"format": 1, "servers": {"a": {"host": "h"}}}`:                                   "servers.a.user",
		`{"format": 1, "servers": {"a": {"password": "hush"}}}`:                            "SSH agent",
		`{"format": 1, "servers": {"a": {"host": "h", "user": "u", "host_keys": ["no"]}}}`: "servers.a.host_keys.0 must be a public key",

		site(`{}, "a": {}`):                                                    `line 2, column 10: the key "a" is given twice`,
		site(`{"id": "b"}`):                                                    "projects.a.id differs",
		site(`{"basePath": 7}`):                                                "line 2, column 14: projects.a.base_path",
		site(`{"server_id": "web"}`):                                           `line 2, column 15: projects.a.server_id names server "web"`,
		site(`{"database": {"password": "hush"}}`):                             "homeboy secret set a:db_password",
		site(`{"api": {"auth": {"header": "Authorization: hush"}}}`):           "{{token}}",
		site(`{"api": {"base_url": "https://me:hush@a.test"}}`):                "api.base_url holds a secret",
		site(`{"extensions": {"x": {"apiKey": "hush"}}}`):                      "extensions.x.apiKey holds a secret",
		site(`{"notify": [{"secret": "https://chat.test/hush"}]}`):             "notify.0.secret holds a secret",
		site(`{"api": {"auth": {"variables": {"token": {"value": "hush"}}}}}`): "HOMEBOY_SECRET_A_TOKEN",

		site(`{"notify": [{"secret": "chat"}], "path_map": {"token": "x"}}`):                                               "",
		site(`{"api": {"auth": {"header": "X-Token: {{t}}", "login": {"store": {"token": "data.token"}}}}}`):               "",
		site(`{"component_ids": ["b"], "components": [{"id": "b", "local_path": "."}], "_note": "https://me:$PW@a.test"}`): "",
	} {
		got := ""
		if _, err := parsed(text); err != nil {
			got = err.Error() + strings.Join(fault.From(err).Hints, " ")
		}
		if !strings.Contains(got, want) || want == "" && got != "" || strings.Contains(got, "hush") {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

// lone is a store with one record.
type lone struct {
	ports.Documents

	kind     ports.Kind
	id, body string
}

func (l lone) List(kind ports.Kind) ([]ports.Document, error) {
	if kind != l.kind {
		return nil, nil
	}
	return []ports.Document{{ID: l.id, Body: []byte(l.body), Location: "mine.json"}}, nil
}

func TestWhatConflicts(t *testing.T) {
	shared, err := parsed(`{"format": 1,
		"servers": {"web": {"host": "h", "user": "u", "aliases": ["www"]}},
		"projects": {"site": {"components": [{"id": "kit", "local_path": "kit"}]}},
		"components": {"shop": {"local_path": ".", "build_artifact": "dist"}}}`)
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		kind           ports.Kind
		id, body, want string
	}{
		{ports.KindServer, "web", `{"host": "h", "user": "u", "aliases": ["www"], "port": 22, "identityFile": "~/key"}`, ""},
		{ports.KindComponent, "shop", `{"local_path": "/repo/", "build_artifact": "/repo/dist"}`, ""},
		{ports.KindProject, "mine", `{"components": [{"id": "kit", "local_path": "/repo/kit"}]}`, ""},
		{ports.KindServer, "web", `{"host": "other", "user": "u", "aliases": ["www"]}`, "differ in host"},
		{ports.KindServer, "web", `{`, "damaged"},
		{ports.KindComponent, "shop", `{"local_path": "/mine", "build_artifact": "dist"}`, "differ in local_path"},
		{ports.KindServer, "WWW", `{}`, `server "web"`},
		{ports.KindServer, "mine", `{"aliases": ["Web"]}`, `server "web"`},
		{ports.KindFleet, "shop", `{}`, `component "shop"`},
		{ports.KindComponent, "kit", `{}`, "attaches"},
		{ports.KindProject, "mine", `{"server_id": "www"}`, "its server_id"},
		{ports.KindProject, "mine", `{"component_ids": ["kit"]}`, "its component_ids"},
		{ports.KindFleet, "mine", `{"project_ids": ["site"]}`, "its project_ids"},
		{ports.KindProject, "mine", `{"components": [{"id": "shop", "local_path": "/mine"}]}`, "it attaches"},
		{ports.KindProject, "mine", `{"components": [{"id": "kit", "local_path": "/mine"}]}`, "different folders"},
	} {
		_, err := shared.layOver(lone{kind: test.kind, id: test.id, body: test.body})
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s %s %s gives %v, want %q", test.kind, test.id, test.body, err, test.want)
		}
	}
}

func TestAVariableLosesItsSecretAndKeepsWorking(t *testing.T) {
	fields, _ := jsondoc.Parse([]byte(`{"api": {"auth": {"variables": {"token": {"source": "config", "value": "hush"}, "user": {"value": "me"}}}}}`))
	want := `{"api":{"auth":{"variables":{"token":{"source":"keychain"},"user":{"value":"me"}}}}}`
	if got := (record{fields: fields}).withoutSecrets().fields.String(); got != want {
		t.Errorf("got %s", got)
	}
}
