package runcmd_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/adapters/process"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/ports"
)

// oneSecret answers every name with one value, and counts the questions.
type oneSecret struct {
	ports.Secrets

	value string
	reads int
}

func (s *oneSecret) Get(context.Context, string) (ports.Secret, error) {
	s.reads++
	return ports.NewSecret(s.value), nil
}

func builderIn(dir string, secrets ports.Secrets) *execution.Builder {
	station := ports.Workstation{WorkDir: dir, Env: []string{"PATH=" + os.Getenv("PATH")}}
	return &execution.Builder{Station: station, Secrets: secrets, Processes: process.New(station)}
}

func awkwardText() *rapid.Generator[string] {
	pieces := []string{"a", "é", " ", "\n", "'", `"`, `\`, "$", "`", "$(echo)", ";", "*", "~", "#", "{{args}}", "{domain}", "-", "="}
	return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 6), func(parts []string) string { return strings.Join(parts, "") })
}

func TestValuesReachARealShellAsData(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		text, args := awkwardText().Draw(t, "text"), rapid.SliceOfN(awkwardText(), 0, 3).Draw(t, "args")
		name := rapid.SampledFrom([]string{"{{settings.k}}", "{domain}", "{{sitePath}}", "{{db_user}}", "{{payload.k}}", "{{release.k}}", "{k}"}).Draw(t, "name")
		holder := jsondoc.NewObject().With("k", jsondoc.NewString(text))
		request := execution.Request{
			Project: &project.Project{Domain: text, BasePath: text, Database: project.Database{User: text}},
			Args:    args, Settings: holder, Action: &execution.Action{Payload: holder.With("release", holder)},
		}
		request.Extension.Executable.Runtime.Env = map[string]string{"OWN": name}
		secrets := &oneSecret{}
		built, err := builderIn(dir, secrets).Build(t.Context(), request)
		if err != nil {
			t.Fatal(err)
		}
		line := strings.ReplaceAll(`printf '%s\0' x@ 'x@' "x@" "$(printf %s 'x@y')" "$OWN" "$HOMEBOY_SETTING_K" "$HOMEBOY_DOMAIN" {{args}}`, "@", name)
		output, err := built.Shell(t.Context(), line, "", execution.Streams{})
		want := slices.Concat([]string{"x" + text, "x" + text, "x" + text, "x" + text + "y", text, text, text}, args, []string{""})
		if got := strings.Split(output.Stdout, "\x00"); err != nil || !slices.Equal(got, want) || secrets.reads > 0 {
			t.Fatalf("got %q, want %q; %d secrets read; %v %s", got, want, secrets.reads, err, output.Stderr)
		}
	})
}

func TestAPasswordArrivesWholeAndIsNeverShown(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		secrets := &oneSecret{value: "SECRET" + awkwardText().Draw(t, "password")}
		built, err := builderIn(dir, secrets).Build(t.Context(), execution.Request{Extension: extension.Extension{ID: "kit"}, Project: &project.Project{}})
		if err != nil {
			t.Fatal(err)
		}
		command, err := built.Command(t.Context(), `printf %s '{{db_password}}' >seen; printf %s "{{db_password}}"; printf %s {{db_password}} >&2`)
		if err != nil {
			t.Fatal(err)
		}
		output, err := built.Run(t.Context(), ports.Process{Line: command.Line})
		seen, _ := os.ReadFile(dir + "/seen")
		if err != nil || string(seen) != secrets.value || output.Stdout != ports.SecretMask || output.Stderr != ports.SecretMask || strings.Contains(command.Shown, "SECRET") {
			t.Fatalf("seen %q, output %+v, shown %q: %v", seen, output, command.Shown, err)
		}
	})
}
