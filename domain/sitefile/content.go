package sitefile

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"homeboy/domain/capture"
	"homeboy/domain/fault"
	"homeboy/domain/lineedit"
	"homeboy/domain/textfile"
)

// Read returns a file's text. It refuses what an envelope could not carry unchanged.
func (s *Service) Read(ctx context.Context, target Target) (Place, string, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, "", err
	}
	content, err := at.read(ctx, "read")
	if err == nil && !utf8.ValidString(content) {
		err = at.streamHint(fault.Invalid("path", "%s is not UTF-8 text, so JSON cannot carry it unchanged", at.Path))
	}
	return at.Place, content, err
}

func (at spot) read(ctx context.Context, verb string) (string, error) {
	return at.collect(ctx, job{verb: verb, script: "read", args: []string{at.Path, strconv.Itoa(capture.Limit)}})
}

// Stream copies a file of any size and content to out.
func (s *Service) Stream(ctx context.Context, target Target, out io.Writer) (Place, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, err
	}
	return at.Place, at.stream(ctx, job{verb: "read", script: "read", args: []string{at.Path, ""}}, out)
}

// Write stores content as a file once all of it has arrived, and returns its size.
func (s *Service) Write(ctx context.Context, target Target, content io.Reader, allowEmpty bool) (Place, int64, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, 0, err
	}
	if strings.HasSuffix(target.Path, "/") {
		return Place{}, 0, fault.IO("write "+at.Path, errors.New("a path that ends in a slash names a folder"))
	}
	size, err := s.store(ctx, at, content, allowEmpty, "")
	return at.Place, size, err
}

// store runs write.sh, which explains the seal and the length.
func (s *Service) store(ctx context.Context, at spot, input io.Reader, allowEmpty bool, length string) (int64, error) {
	seal := rand.Text()
	out, err := at.collect(ctx, job{
		verb: "write", script: "write", args: []string{at.Path, seal, strconv.FormatBool(allowEmpty), length},
		stdin: io.MultiReader(input, strings.NewReader(seal)),
	})
	if err != nil {
		return 0, err
	}
	count, inPlace := strings.CutSuffix(out, " in-place")
	if inPlace {
		s.Reporter.Warn(at.Path + " was overwritten in place, not atomically: this user cannot replace it and keep its owner")
	}
	size, err := strconv.ParseInt(count, 10, 64)
	if err != nil {
		return 0, at.garbled(out)
	}
	return size, nil
}

// EditOptions qualifies an edit.
type EditOptions struct {
	DryRun bool
	// Force silences the warning that a pattern occurs more than once.
	Force bool
}

// Change is one changed line.
type Change struct {
	LineNumber     int    `json:"line_number"`
	Original       string `json:"original"`
	OriginalBase64 string `json:"original_base64,omitempty"`
	Modified       string `json:"modified"`
	ModifiedBase64 string `json:"modified_base64,omitempty"`
	Operation      string `json:"operation"`
}

// Edit applies one operation to a file, unless the file changes meanwhile.
func (s *Service) Edit(ctx context.Context, target Target, edit lineedit.Edit, options EditOptions) (Place, []Change, error) {
	at, err := s.open(ctx, target)
	if err != nil {
		return Place{}, nil, err
	}
	before, err := at.read(ctx, "edit")
	if err != nil {
		return Place{}, nil, err
	}
	text, form, err := textfile.Open([]byte(before))
	if err != nil {
		return Place{}, nil, at.streamHint(fault.Invalid("path", "cannot edit %s as text: %v", at.Path, err))
	}
	result, err := edit(text)
	if err != nil {
		return Place{}, nil, err
	}
	if result.Remaining > 0 && !options.Force {
		s.Reporter.Warn(fmt.Sprintf("the pattern occurs %d times, and only the first is replaced; --replace-all-pattern replaces all, and --force silences this", result.Remaining+1))
	}
	if result.Text != text && !options.DryRun {
		after := string(form.Save(result.Text))
		_, err = s.store(ctx, at, strings.NewReader(after+before), true, strconv.Itoa(len(after)))
	}
	changes := make([]Change, len(result.Changes))
	for i, c := range result.Changes {
		changes[i] = Change{c.Line, c.Original, exact(c.Original), c.Modified, exact(c.Modified), c.Operation}
	}
	return at.Place, changes, err
}
