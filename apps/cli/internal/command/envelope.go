package command

import (
	"bytes"
	"encoding/json"
	"io"

	"homeboy/domain/fault"
	"homeboy/domain/shape"
)

// envelope is the one JSON document that a command prints.
type envelope struct {
	Success bool            `json:"success" required:"true"`
	Data    json.RawMessage `json:"data,omitempty" any:"true"`
	Error   *Problem        `json:"error,omitempty"`
}

// EnvelopeShape describes the envelope.
func EnvelopeShape() *shape.Shape { return shape.Of[envelope]() }

// Problem is an error as the envelope shows it. Results may hold one for each failed item.
type Problem struct {
	Code      fault.Code    `json:"code" required:"true"`
	Message   string        `json:"message" required:"true"`
	Details   fault.Details `json:"details" required:"true"`
	Hints     []string      `json:"hints" required:"true"`
	Retryable bool          `json:"retryable" required:"true"`
}

// ProblemOf describes an error, with empty details and hints in place of null ones.
func ProblemOf(err error) *Problem {
	known := fault.From(err).With(nil)
	return &Problem{
		Code:      known.Code,
		Message:   known.Message,
		Details:   known.Details,
		Hints:     append([]string{}, known.Hints...),
		Retryable: known.Code.Retryable(),
	}
}

// encode gives compact JSON. It leaves <, > and & as they are, since people read commands and patterns in the output.
func encode(value any) ([]byte, error) {
	var document bytes.Buffer
	encoder := json.NewEncoder(&document)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return nil, fault.New(fault.JSONError, "cannot write the result as JSON: %w", err).
			With(fault.Details{"error": err.Error(), "context": "write the result"})
	}
	return bytes.TrimSuffix(document.Bytes(), []byte("\n")), nil
}

// answer is an envelope whose data is encoded already, and need not be read again to check it.
type answer struct {
	success bool
	data    [][]byte
	problem *Problem
}

func (a answer) writeTo(out io.Writer) error {
	frame, err := encode(envelope{Success: a.success, Error: a.problem})
	if err != nil {
		return err
	}
	layout := indenter{out: out}
	layout.add(bytes.TrimSuffix(frame, []byte("}")))
	if a.data != nil {
		layout.add([]byte(`,"data":`))
	}
	for _, piece := range a.data {
		layout.add(piece)
	}
	layout.add([]byte("}\n"))
	layout.flush()
	return layout.err
}

func (a answer) document() ([]byte, error) {
	var document bytes.Buffer
	err := a.writeTo(&document)
	return document.Bytes(), err
}

// ErrorEnvelope gives the document that a command prints when it fails with err.
func ErrorEnvelope(err error) ([]byte, error) { return answer{problem: ProblemOf(err)}.document() }
