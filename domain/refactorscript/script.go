// Package refactorscript speaks to an extension's refactor script: one JSON
// object goes in, one comes out, and the script writes no file.
package refactorscript

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/extension"
	"homeboy/ports"
)

// Finder chooses scripts.
type Finder struct {
	Extensions *extension.Registry
	Processes  ports.Processes
}

// Script is the refactor script of one extension. An error from any of its
// methods means that it does not support the step, unless the context ended.
type Script struct {
	// Extension is the id of its extension.
	Extension string
	program   string
	dir       string
	processes ports.Processes
}

// For returns the script of the first installed extension that provides a
// file's suffix, to be run in root, or nil if there is none.
func (f *Finder) For(root, file string) *Script {
	suffix := strings.TrimPrefix(path.Ext(file), ".")
	provides := func(given string) bool { return strings.EqualFold(strings.TrimPrefix(given, "."), suffix) }
	for _, ext := range f.Extensions.All() {
		if ext.Scripts.Refactor != "" && slices.ContainsFunc(ext.Provides.FileExtensions, provides) {
			return &Script{Extension: ext.ID, program: filepath.Join(ext.Dir, ext.Scripts.Refactor), dir: root, processes: f.Processes}
		}
	}
	return nil
}

// fields are the members of a request.
type fields map[string]any

func ask[Answer any](ctx context.Context, s *Script, command string, request fields) (Answer, error) {
	var answer Answer
	request["command"] = command
	output, err := s.run(ctx, request)
	if err == nil {
		err = decode(output, &answer)
	}
	if err != nil {
		return *new(Answer), fmt.Errorf("the refactor script of extension %q did not answer %s: %w", s.Extension, command, err)
	}
	return answer, nil
}

func (s *Script) run(ctx context.Context, request fields) ([]byte, error) {
	input, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	var stdout, stderr capture.Tail
	status, err := s.processes.Run(ctx, ports.Process{
		Args: []string{s.program}, Dir: s.dir, Stdin: bytes.NewReader(input), Stdout: &stdout, Stderr: &stderr,
	})
	if err != nil {
		return nil, err
	}
	if status != 0 {
		said := strings.TrimSpace(stderr.String())
		return nil, fmt.Errorf("exit status %s", strings.TrimSpace(fmt.Sprint(status, " ", said[strings.LastIndexByte(said, '\n')+1:])))
	}
	return []byte(stdout.String()), nil
}

func decode[Answer any](output []byte, answer *Answer) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(output, &members); err != nil || members == nil {
		return fmt.Errorf("its output is not a JSON object: %.60q", output)
	}
	if refusal, found := members["error"]; found && string(refusal) != "null" {
		return fmt.Errorf("it says %s", refusal)
	}
	return json.Unmarshal(output, answer)
}
