// Package publish holds the builtin actions that make a release public: on
// GitHub, and in a Homebrew tap. Each can be run again after any failure.
package publish

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/version"
)

// checkTimeout is how long a server may take to say whether a release could go to it.
const checkTimeout = time.Minute

// release is the part of a step's payload that describes the release.
type release struct {
	Version     string `json:"version"`
	Tag         string `json:"tag"`
	Notes       string `json:"notes"`
	ComponentID string `json:"component_id"`
	LocalPath   string `json:"local_path"`
	// Artifacts is nil in a check that comes before the package step.
	Artifacts []artifact `json:"artifacts"`
}

type artifact struct {
	Path     string `json:"path"`
	Type     string `json:"artifact_type"`
	Platform string `json:"platform"`
}

func (r release) isPrerelease() bool { return version.IsPrerelease(r.Version) }

// readRequest reads the release, and fills options from the step's config laid over the settings.
func readRequest(settings, payload jsondoc.Value, options any) (release, error) {
	described, err := readPlanned(settings, payload, options)
	if err == nil && (described.Tag == "" || described.Version == "" || described.LocalPath == "") {
		return described, fault.Invalid("release", "this action is a step of a release, and there is none to publish").
			Hint("Link the extension to a component, and run: homeboy release COMPONENT")
	}
	return described, err
}

// readPlanned also takes a release whose version could not be worked out.
func readPlanned(settings, payload jsondoc.Value, options any) (described release, err error) {
	if err := json.Unmarshal([]byte(payload.Get("release").String()), &described); err != nil {
		return described, fault.Invalid("release", "the release's payload is malformed: %v", err)
	}
	merged := execution.Overlay(settings, payload.Get("config"))
	if err := json.Unmarshal([]byte(merged.String()), options); err != nil {
		return described, fault.Invalid("settings", "a setting has the wrong type: %v", err).Hint("`homeboy docs bundled-extensions` leads to each publisher's settings.")
	}
	return described, nil
}

// words is a setting that is a list, or text with commas.
type words []string

// UnmarshalJSON implements json.Unmarshaler.
func (w *words) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) != nil {
		return json.Unmarshal(data, (*[]string)(w))
	}
	*w = strings.Fields(strings.ReplaceAll(text, ",", " "))
	return nil
}

// outcome starts the response of a publisher that succeeded.
func outcome(changed bool) jsondoc.Value {
	return jsondoc.NewObject().With("success", jsondoc.NewBool(true)).With("changed", jsondoc.NewBool(changed))
}

func skipped(format string, args ...any) jsondoc.Value {
	return outcome(false).With("skipped", jsondoc.NewString(fmt.Sprintf(format, args...)))
}

func resumeHint(of release) string {
	return "Finish the release with: homeboy release " + of.ComponentID + " --recover"
}
