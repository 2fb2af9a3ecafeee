package checks

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/textfile"
	"homeboy/ports"
)

// sidecar is a file in which a script reports, named by the variable that holds its path.
type sidecar string

const (
	testResultsFile  sidecar = "HOMEBOY_TEST_RESULTS_FILE"
	testFailuresFile sidecar = "HOMEBOY_TEST_FAILURES_FILE"
	coverageFile     sidecar = "HOMEBOY_COVERAGE_FILE"
	lintFindingsFile sidecar = "HOMEBOY_LINT_FINDINGS_FILE"
	fixResultsFile   sidecar = "HOMEBOY_FIX_RESULTS_FILE"
)

func (r *run) pathOf(file sidecar) string {
	return filepath.Join(r.scratch, strings.ToLower(string(file))+".json")
}

func (r *run) offer(file sidecar) { r.set(string(file), r.pathOf(file)) }

// collect returns what a script wrote, or nil for no data. A file that cannot
// be understood fails the run.
func collect[T any](r *run, file sidecar) *T {
	content, err := r.Files.ReadFile(r.pathOf(file), jsondoc.MaxBytes)
	var data *T
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case errors.Is(err, ports.ErrTooLarge):
		err = fmt.Errorf("it is over the limit of %d MiB", jsondoc.MaxBytes>>20)
	case err == nil:
		data, err = decodeSidecar[T](content)
	}
	if err != nil {
		r.hint("The run failed because the script left a malformed %s: %v.", file, err)
		r.unreadable = true
		r.fail()
		return nil
	}
	return data
}

func decodeSidecar[T any](content []byte) (data *T, err error) {
	if text, err := textfile.Decode(content); err != nil || strings.TrimSpace(text) == "" {
		return nil, err
	}
	document, err := jsondoc.Parse(content)
	if err != nil {
		return nil, fmt.Errorf("it is not valid JSON: %w", err)
	}
	err = document.Decode(&data)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return nil, fmt.Errorf("it holds an unexpected %s", mismatch.Value)
		}
		return nil, fmt.Errorf("%s is an unexpected %s", mismatch.Field, mismatch.Value)
	}
	if checked, ok := any(data).(shape.Validator); ok && data != nil && err == nil {
		err = checked.Validate()
	}
	return data, err
}
