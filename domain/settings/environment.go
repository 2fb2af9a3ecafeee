package settings

import (
	"errors"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/ports"
)

// Override is a setting that an environment variable decides for this run.
type Override struct {
	Variable string        `json:"variable"`
	Pointer  string        `json:"pointer"`
	Value    jsondoc.Value `json:"value"`
}

// overrides counts an empty variable as unset.
func overrides(workstation ports.Workstation) []Override {
	var found []Override
	for _, override := range []Override{
		{Variable: EnvStorage, Pointer: "/storage/backend"},
		{Variable: EnvSecrets, Pointer: "/secrets/backend"},
		{Variable: EnvFormat, Pointer: "/output/format"},
	} {
		if text := workstation.Getenv(override.Variable); text != "" {
			override.Value = jsondoc.NewString(text)
			found = append(found, override)
		}
	}
	if text := workstation.Getenv(EnvNoUpdateCheck); text == "1" || strings.EqualFold(text, "true") {
		found = append(found, Override{Variable: EnvNoUpdateCheck, Pointer: "/update_check", Value: jsondoc.NewBool(false)})
	}
	return found
}

func applyEnvironment(workstation ports.Workstation, stored jsondoc.Value) (jsondoc.Value, error) {
	for _, override := range overrides(workstation) {
		patch := nest(strings.Split(override.Pointer, "/")[1:], override.Value)
		if mismatch, ok := errors.AsType[*shape.MismatchError](shape.Of[Settings]().Validate(patch)); ok {
			return stored, fault.InvalidValue(override.Variable, override.Value.Text(), "%s %s", override.Variable, mismatch.Problem)
		}
		stored = jsondoc.Merge(stored, patch, jsondoc.Rules{})
	}
	return stored, nil
}
