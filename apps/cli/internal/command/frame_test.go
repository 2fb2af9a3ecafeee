package command_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/tidwall/gjson"

	"homeboy/adapters/localfs"
	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/console"
	"homeboy/domain/fault"
	"homeboy/ports"
)

func echo(_ context.Context, call command.Call) (command.Result, error) {
	return command.Result{Data: map[string]any{"name": call.Name, "args": call.Args, "pairs": call.Pairs}}, nil
}

func answering(name string, result command.Result, err error) *cobra.Command {
	return command.New(command.Spec{Use: name, Run: func(context.Context, command.Call) (command.Result, error) { return result, err }})
}

func sampleTree() *cobra.Command {
	flags := func(flags *pflag.FlagSet) {
		flags.IntP("port", "p", 0, "")
		flags.String("label", "", "")
		flags.Bool("force", false, "")
	}
	return command.Group(command.Spec{Use: "homeboy"},
		command.Group(command.Spec{Use: "site", Aliases: []string{"sites"}},
			command.New(command.Spec{Use: "rename ID NEW", Flags: flags, Run: echo}),
			command.New(command.Spec{Use: "show ID", Args: cobra.ExactArgs(1), Run: echo}),
			command.New(command.Spec{
				Use: "add [--label L] SITE ID... --port N", Run: echo,
				Flags:         func(set *pflag.FlagSet) { flags(set); _ = cobra.MarkFlagRequired(set, "port") },
				Complete:      command.OfferMany(command.Words("shop"), command.Words("cart", "core", "menu")),
				CompleteFlags: map[string]cobra.CompletionFunc{"label": command.OfferValue(command.Words("a", "b"))},
			}),
			command.New(command.Spec{Use: "set [ID] [[--] --KEY VALUE...]", Parsing: command.OpenPairs, Flags: flags, Run: echo}),
		),
		command.New(command.Spec{Use: "tool [ARG]...", Parsing: command.PassThrough, Run: echo}),
		command.New(command.Spec{Use: "spec SPEC", Run: func(_ context.Context, call command.Call) (command.Result, error) {
			text, err := call.ReadSpec(call.Arg(0))
			return command.Result{Data: text}, err
		}}),
		command.New(command.Spec{Use: "crash", Run: func(context.Context, command.Call) (command.Result, error) { panic("oops") }}),
		answering("partial", command.Result{Data: []int{1}, Exit: 7}, nil),
		answering("unencodable", command.Result{Data: func() {}}, nil),
		answering("raw", command.Result{Data: "kept", Raw: []byte("plain")}, nil),
		answering("unreachable", command.Result{}, fault.New(fault.SSHConnectFailed, "no \x1b[2Jroute").Hint("Check it.")),
		answering("plain-error", command.Result{}, errors.New("odd")),
		answering("cancelled", command.Result{}, fault.New(fault.DeployBuildFailed, "build: %w", context.Canceled)),
	)
}

type session struct {
	dir, stdin, preferred string
	env                   []string
}

type outcome struct {
	status         int
	stdout, stderr string
}

func (s session) run(ctx context.Context, args ...string) outcome {
	var stdout, stderr strings.Builder
	station := ports.Workstation{WorkDir: s.dir, Env: s.env}
	streams := console.Streams{In: strings.NewReader(s.stdin), Out: &stdout, Err: &stderr}
	status := command.Frame{
		Streams: streams, Workstation: station, Files: localfs.New(station),
		Reporter: console.NewReporter(streams, station), Preferred: func() string { return s.preferred },
	}.Execute(ctx, sampleTree, args)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestEnvelopes(t *testing.T) {
	const (
		usage   = `[error.code,error.details.field,error.details.args]`
		invalid = `["validation.invalid_argument",%q]`
		missing = `["validation.missing_argument",[%s]]`
		parsed  = `[data.args,data.pairs.#.Key,data.pairs.#.Value]`
	)
	for _, c := range []struct {
		line       string
		status     int
		path, want string
	}{
		{"sites rename a <b>&", 0, "[success,data.name,data.args,error]", `[true,"site.rename",["a","<b>&"]]`},
		{"site rename -- -a --output", 0, "data.args", `["-a","--output"]`},
		{"site rename a b --label --format", 0, "data.args", `["a","b"]`},
		{"partial", 7, "@this", `{"success":false,"data":[1]}`},
		{"plain-error", 1, "error", `{"code":"internal.unexpected","message":"odd","details":{},"hints":[],"retryable":false}`},
		{"unreachable", 10, "[success,data,error.retryable,error.hints]", `[false,true,["Check it."]]`},
		{"crash", 1, "error.code", `"internal.unexpected"`},
		{"unencodable", 1, "error.code", `"internal.json_error"`},

		{"", 2, usage, fmt.Sprintf(missing, `"COMMAND"`)},
		{"site", 2, usage, fmt.Sprintf(missing, `"COMMAND"`)},
		{"site rename", 2, usage, fmt.Sprintf(missing, `"ID","NEW"`)},
		{"site show", 2, usage, fmt.Sprintf(missing, `"ID"`)},
		{"site add shop", 2, usage, fmt.Sprintf(missing, `"ID"`)},
		{"site add shop a b c", 2, usage, fmt.Sprintf(missing, `"--port"`)},
		{"site rename a b --port", 2, usage, fmt.Sprintf(missing, `"--port"`)},
		{"--output", 2, usage, fmt.Sprintf(missing, `"--output"`)},
		{"nope --force", 2, usage, fmt.Sprintf(invalid, "command")},
		{"site nope --help", 2, usage, fmt.Sprintf(invalid, "command")},
		{"site --nope x", 2, usage, fmt.Sprintf(invalid, "nope")},
		{"site rename a b c", 2, usage, fmt.Sprintf(invalid, "args")},
		{"site rename a b --nope", 2, usage, fmt.Sprintf(invalid, "nope")},
		{"site rename a b -p x", 2, usage, fmt.Sprintf(invalid, "port")},
		{"site rename a b --format yaml", 2, usage, fmt.Sprintf(invalid, "format")},
		{"site rename a b --output=", 2, usage, fmt.Sprintf(invalid, "output")},
		{"site renam", 2, "error.hints.0", "\"Did you mean `homeboy site rename`?\""},

		{"site set a --x -1 --force --y=2=3 -p 4 -- --label z", 0, parsed, `[["a"],["x","y","label"],["-1","2=3","z"]]`},
		{"site set a --x", 2, usage, fmt.Sprintf(missing, `"--x"`)},
		{"site set a -- x", 2, usage, fmt.Sprintf(invalid, "args")},
		{"site set a -z", 2, usage, fmt.Sprintf(invalid, "z")},
		{"--format json tool a --format=csv --help -- b", 0, "data.args", `["a","--format=csv","--help","--","b"]`},
	} {
		got := session{dir: t.TempDir()}.run(t.Context(), strings.Fields(c.line)...)
		value := gjson.Get(gjson.Get(got.stdout, c.path).Raw, "@ugly").Raw
		if got.status != c.status || value != c.want || !gjson.Valid(got.stdout) || got.stderr != "" {
			t.Errorf("%q: status %d and %s, want %d and %s\n%s%s", c.line, got.status, value, c.status, c.want, got.stdout, got.stderr)
		}
	}
}

func TestHelpIsFoundAnywhere(t *testing.T) {
	for _, line := range []string{"--help site set", "site -h set", "site set --x 1 --help"} {
		if got := (session{}).run(t.Context(), strings.Fields(line)...); got.status != 0 || !strings.Contains(got.stdout, "homeboy site set [ID]") {
			t.Errorf("%q: %+v", line, got)
		}
	}
}

func TestOutputFileHoldsTheEnvelope(t *testing.T) {
	for _, line := range []string{
		"--output out.json partial", "site --output=out.json show a", "site show --nope --output out.json",
		"nope --output out.json", "site set a --x 1 --output out.json", "--output out.json tool --output other",
	} {
		dir := t.TempDir()
		got := session{dir: dir}.run(t.Context(), strings.Fields(line)...)
		if saved, err := os.ReadFile(filepath.Join(dir, "out.json")); err != nil || string(saved) != got.stdout {
			t.Errorf("%q saved %q, %v; want %q", line, saved, err, got.stdout)
		}
	}
}

func TestRawOutputStillSavesItsEnvelope(t *testing.T) {
	dir := t.TempDir()
	got := session{dir: dir}.run(t.Context(), "raw", "--output", "out.json")
	if saved, _ := os.ReadFile(filepath.Join(dir, "out.json")); got.stdout != "plain" || gjson.GetBytes(saved, "data").Str != "kept" {
		t.Errorf("printed %q and saved %q", got.stdout, saved)
	}
}

func TestUnwritableOutputIsAWarning(t *testing.T) {
	got := session{dir: t.TempDir()}.run(t.Context(), "site", "show", "a", "--output", ".")
	if got.status != 0 || !gjson.Get(got.stdout, "success").Bool() || !strings.HasPrefix(got.stderr, "warning: --output") {
		t.Errorf("%+v", got)
	}
}

func TestFormatPrecedence(t *testing.T) {
	for _, c := range []struct{ flag, variable, setting, wantStart string }{
		{"", "", "", "{"},
		{"", "", "text", "args"},
		{"", "json", "text", "{"},
		{"", "auto", "text", "{"},
		{"--format=text", "json", "json", "args"},
		{"--format=text", "yaml", "", "args"},
		{"", "yaml", "", "{\n  \"success\": false"},
	} {
		got := session{env: []string{"HOMEBOY_FORMAT=" + c.variable}, preferred: c.setting}.
			run(t.Context(), strings.Fields("site show a "+c.flag)...)
		if !strings.HasPrefix(got.stdout, c.wantStart) {
			t.Errorf("%+v gives %q", c, got.stdout)
		}
	}
}

func TestErrorsForPeopleGoToStderr(t *testing.T) {
	want := outcome{10, "", "error: no \\x1b[2Jroute (ssh.connect_failed)\nhint: Check it.\n"}
	if got := (session{}).run(t.Context(), "unreachable", "--format", "text"); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestInterruptionHasItsOwnCode(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := (session{}).run(ctx, "cancelled"); got.status != 130 || gjson.Get(got.stdout, "error.code").Str != "internal.interrupted" {
		t.Errorf("%+v", got)
	}
}

func TestReadSpec(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{"utf16.json": "\xff\xfe{\x00}\x00", "huge.json": ""} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Truncate(filepath.Join(dir, "huge.json"), 65<<20); err != nil {
		t.Fatal(err)
	}
	for spec, want := range map[string]string{
		"{}": "{}", "@utf16.json": "{}", "-": "[]",
		"@absent": "internal.io_error", "@.": "internal.io_error",
		"@": "validation.invalid_argument", "@huge.json": "validation.invalid_argument",
	} {
		got := session{dir: dir, stdin: "\ufeff[]"}.run(t.Context(), "spec", spec)
		if gjson.Get(got.stdout, "[data,error.code].0").Str != want {
			t.Errorf("%s gives %s, want %s", spec, got.stdout, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"site add ":            "--port -p shop :4",
		"site add shop cart c": "core :4",
		"site add --label a,":  "a,b :4",
		"--format t":           "text :4",
	} {
		got := session{}.run(t.Context(), strings.Split("__completeNoDesc "+line, " ")...)
		if offers := strings.Join(strings.Fields(got.stdout), " "); offers != want {
			t.Errorf("%q offers %q, want %q", line, offers, want)
		}
	}
}
