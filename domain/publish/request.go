// Package publish holds the builtin actions that make a release public: on
// GitHub, and in a Homebrew tap. Each can be run again after any failure.
package publish

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/Masterminds/semver/v3"

	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
)

// release is the part of a step's payload that describes the release.
type release struct {
	Version     string     `json:"version"`
	Tag         string     `json:"tag"`
	Notes       string     `json:"notes"`
	ComponentID string     `json:"component_id"`
	LocalPath   string     `json:"local_path"`
	Artifacts   []artifact `json:"artifacts"`
}

type artifact struct {
	Path     string `json:"path"`
	Type     string `json:"artifact_type"`
	Platform string `json:"platform"`
}

func (r release) isPrerelease() bool {
	parsed, err := semver.NewVersion(r.Version)
	return err == nil && parsed.Prerelease() != ""
}

// readRequest reads the release, and fills options from the step's config laid over the settings.
func readRequest(settings, payload jsondoc.Value, options any) (release, error) {
	var described release
	if err := json.Unmarshal([]byte(payload.Get("release").String()), &described); err != nil {
		return described, fault.Invalid("release", "the release's payload is malformed: %v", err)
	}
	if described.Tag == "" || described.Version == "" || described.LocalPath == "" {
		return described, fault.Invalid("release", "this action is a step of a release, and there is none to publish").
			Hint("Link the extension to a component, and run: homeboy release COMPONENT")
	}
	return described, readOptions(settings, payload, options)
}

func readOptions(settings, payload jsondoc.Value, options any) error {
	merged := execution.Overlay(settings, payload.Get("config"))
	if err := json.Unmarshal([]byte(merged.String()), options); err != nil {
		return fault.Invalid("settings", "a setting has the wrong type: %v", err).Hint("`homeboy docs bundled-extensions` leads to each publisher's settings.")
	}
	return nil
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
