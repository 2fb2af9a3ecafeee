package command

import (
	"bytes"
	"encoding/json"

	"homeboy/domain/fault"
)

// envelope is the one JSON document that a command prints.
type envelope struct {
	Success bool            `json:"success"`
	Data    json.RawMessage `json:"data,omitempty"`
	Error   *Problem        `json:"error,omitempty"`
}

// Problem is an error as the envelope shows it. Results may hold one for each failed item.
type Problem struct {
	Code      fault.Code    `json:"code"`
	Message   string        `json:"message"`
	Details   fault.Details `json:"details"`
	Hints     []string      `json:"hints"`
	Retryable bool          `json:"retryable"`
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

// encode leaves <, > and & as they are, since people read commands and patterns in the output.
func encode(value any, indent string) ([]byte, error) {
	var document bytes.Buffer
	encoder := json.NewEncoder(&document)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	if err := encoder.Encode(value); err != nil {
		return nil, fault.New(fault.JSONError, "cannot write the result as JSON: %w", err).
			With(fault.Details{"error": err.Error(), "context": "write the result"})
	}
	return document.Bytes(), nil
}
