package corpus

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"time"

	"homeboy/domain/capture"
	"homeboy/domain/extension"
	"homeboy/ports"
)

const scriptTimeLimit = time.Minute

// scripts fingerprints files with the scripts of extensions. It implements ports.Fingerprinter.
type scripts struct {
	bySuffix  map[string]extension.Extension
	processes ports.Processes
}

// newScripts gives each suffix to the first extension that offers to read it.
func newScripts(extensions []extension.Extension, processes ports.Processes) scripts {
	bySuffix := map[string]extension.Extension{}
	for _, ext := range extensions {
		for _, suffix := range ext.Provides.FileExtensions {
			suffix = "." + strings.TrimPrefix(suffix, ".")
			if _, taken := bySuffix[suffix]; !taken && ext.Scripts.Fingerprint != "" {
				bySuffix[suffix] = ext
			}
		}
	}
	return scripts{bySuffix: bySuffix, processes: processes}
}

// Language is the file's suffix, since a script names no language.
func (s scripts) Language(file string) ports.Language {
	if _, ok := s.bySuffix[path.Ext(file)]; !ok {
		return ""
	}
	return ports.Language(path.Ext(file)[1:])
}

// Version is empty: a script may depend on anything, so its answers are never kept.
func (scripts) Version() string { return "" }

// Fingerprint runs the script once.
func (s scripts) Fingerprint(ctx context.Context, file string, content []byte) (ports.Fingerprint, error) {
	ext, text := s.bySuffix[path.Ext(file)], string(content)
	answer, err := s.ask(ctx, ext, file, text)
	if err != nil {
		return ports.Fingerprint{}, fmt.Errorf("the fingerprint script of %s %w", ext.ID, err)
	}
	fingerprint := answer.fingerprint()
	fingerprint.Language, fingerprint.Lines = s.Language(file), CountLines(text)
	fingerprint.Generated = Unjudged(text) == reasonGenerated
	fingerprint.Comments, fingerprint.Ignores = plainComments(text), plainIgnores(text)
	return fingerprint, nil
}

func (s scripts) ask(ctx context.Context, ext extension.Extension, file, text string) (*scriptAnswer, error) {
	input, err := json.Marshal(map[string]string{"file_path": file, "content": text})
	if err != nil {
		return nil, fmt.Errorf("cannot be given the file: %w", err)
	}
	ctx, cancel := context.WithTimeout(ctx, scriptTimeLimit)
	defer cancel()
	var stdout, stderr capture.Tail
	// Through sh, a script with no #! line runs too.
	args := []string{"sh", "-c", `exec "$0"`, filepath.Join(ext.Dir, ext.Scripts.Fingerprint)}
	status, err := s.processes.Run(ctx, ports.Process{Args: args, Stdin: bytes.NewReader(input), Stdout: &stdout, Stderr: &stderr})
	switch {
	case ctx.Err() != nil:
		return nil, errors.New("gave no answer within a minute")
	case err != nil:
		return nil, fmt.Errorf("could not start: %w", err)
	case status != 0:
		return nil, fmt.Errorf("exited with status %d%s", status, lastWords(stderr.String()))
	}
	var answer *scriptAnswer
	if err := json.Unmarshal([]byte(stdout.String()), &answer); err != nil {
		return nil, fmt.Errorf("printed no valid fingerprint: %w", err)
	}
	if answer == nil {
		return nil, errors.New("printed null in place of a fingerprint")
	}
	return answer, nil
}

func lastWords(stderr string) string {
	if stderr = strings.TrimSpace(stderr); stderr == "" {
		return ""
	}
	return fmt.Sprintf(": %.200s", stderr[strings.LastIndexByte(stderr, '\n')+1:])
}
