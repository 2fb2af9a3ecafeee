package e2e_test

import (
	"encoding/json"
	"errors"
	"os/exec"
	"reflect"
	"strconv"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/tidwall/gjson"
)

func exitsCommand(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: exits STATUS PROGRAM [ARG...]")
	}
	want, err := strconv.Atoi(args[0])
	script.Check(err)
	got, err := statusOf(script.Exec(args[1], args[2:]...))
	script.Check(err)
	if got != want {
		script.Fatalf("exit status is %d, want %d", got, want)
	}
}

func statusOf(runErr error) (int, error) {
	if exited, ok := errors.AsType[*exec.ExitError](runErr); ok {
		return exited.ExitCode(), nil
	}
	return 0, runErr
}

func jsonCommand(script *testscript.TestScript, negated bool, args []string) {
	if len(args) != 1 && len(args) != 2 {
		script.Fatalf("usage: json PATH [VALUE]")
	}
	stdout := script.ReadFile("stdout")
	if !json.Valid([]byte(stdout)) {
		script.Fatalf("stdout is not one JSON document")
	}
	got := gjson.Get(stdout, args[0])
	if holds := got.Exists() && (len(args) == 1 || sameValue(got, args[1])); holds == negated {
		script.Fatalf("%s is %q", args[0], got.Raw)
	}
}

func sameValue(got gjson.Result, want string) bool {
	if got.Type == gjson.String && got.Str == want {
		return true
	}
	return gjson.Valid(want) && reflect.DeepEqual(got.Value(), gjson.Parse(want).Value())
}
