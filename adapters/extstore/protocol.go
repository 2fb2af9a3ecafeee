package extstore

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"homeboy/ports"
)

const (
	callTimeout = time.Minute
	// maxReply leaves room for a script that indents or escapes the largest record.
	maxReply     = 8 * ports.MaxDocumentSize
	maxComplaint = 4 << 10
)

type request struct {
	Op   string     `json:"op"`
	Kind ports.Kind `json:"kind"`
	ID   string     `json:"id,omitempty"`
}

type reply struct {
	// Value is nil if the key is missing, and the text null if the record is.
	Value json.RawMessage `json:"value"`
	IDs   json.RawMessage `json:"ids"`
}

func (s *Store) run(ctx context.Context, input []byte) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	stdout, stderr := &bounded{limit: maxReply}, &bounded{limit: maxComplaint}
	process := s.script.Process
	process.Stdin, process.Stdout, process.Stderr = bytes.NewReader(input), stdout, stderr
	switch status, err := s.processes.Run(limited, process); {
	case err != nil && limited.Err() != nil && ctx.Err() == nil:
		return nil, fmt.Errorf("the script did not finish in %s", callTimeout)
	case err != nil:
		return nil, err
	case status != 0:
		return nil, errors.New(strings.TrimSuffix(fmt.Sprintf("the script exited with status %d: %s", status, bytes.TrimSpace(stderr.kept)), ": "))
	case stdout.overflowed:
		return nil, fmt.Errorf("the reply is larger than %d MiB", maxReply>>20)
	}
	return stdout.kept, nil
}

// encode writes one line. It adds the value by hand, since encoding/json would respace it.
func encode(asked request, value []byte) []byte {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(asked) // Strings always encode.
	if value == nil {
		return line.Bytes()
	}
	return slices.Concat(bytes.TrimSuffix(line.Bytes(), []byte("}\n")), []byte(`,"value":`), value, []byte("}\n"))
}

// oneLine leaves a body as it is unless it has line breaks or a byte-order mark.
func oneLine(body []byte) []byte {
	body = bytes.TrimPrefix(body, []byte("\uFEFF"))
	var compact bytes.Buffer
	if !bytes.ContainsAny(body, "\r\n") || json.Compact(&compact, body) != nil {
		return body
	}
	return compact.Bytes()
}

func isNull(body []byte) bool { return string(bytes.TrimSpace(body)) == "null" }

// bounded keeps the start of a stream.
type bounded struct {
	limit      int
	kept       []byte
	overflowed bool
}

func (b *bounded) Write(data []byte) (int, error) {
	room := min(len(data), b.limit-len(b.kept))
	b.kept, b.overflowed = append(b.kept, data[:room]...), b.overflowed || room < len(data)
	return len(data), nil
}
