package settings

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// Stores is what editing needs to know about the back ends for records.
type Stores interface {
	// Check fails if no back end has the name.
	Check(ctx context.Context, backend string) error
	// Count returns how many records a back end holds.
	Count(ctx context.Context, backend string) (int, error)
}

// Editor shows and changes the stored settings. The documents that it returns
// have defaults filled in, keep unknown keys and ignore the environment.
type Editor struct {
	File     *File
	Stores   Stores
	Reporter ports.Reporter
}

// Show returns the settings.
func (e Editor) Show() (jsondoc.Value, error) {
	_, stored, err := e.File.read()
	if err == nil {
		_, err = e.File.decode(stored)
	}
	for _, stray := range shape.Of[Settings]().Strays(stored) {
		e.Reporter.Warn(e.File.Path() + " has " + stray.String())
	}
	return withDefaults(stored), err
}

// Overrides lists the settings that the environment decides for this run.
func (e Editor) Overrides() []Override { return overrides(e.File.workstation) }

// Exists reports whether there is a settings file.
func (e Editor) Exists() (bool, error) {
	_, err := e.File.files.Stat(e.File.Path())
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// Set stores the JSON text at a pointer, and returns the settings and the value.
func (e Editor) Set(ctx context.Context, pointer, text string) (config, value jsondoc.Value, err error) {
	at, err := parseTarget(pointer)
	if err != nil {
		return config, value, err
	}
	if value, err = jsondoc.Parse([]byte(text)); err != nil {
		return config, value, unparsable(pointer, at, text, err)
	}
	if at.known && value.IsNull() {
		return config, value, invalidJSON(pointer, errors.New("a setting cannot be null")).
			Hint("To bring back the default, run: homeboy config remove %s", pointer)
	}
	config, err = e.change(ctx, at, func(stored jsondoc.Value) (jsondoc.Value, error) {
		return put(stored, at, value)
	})
	if err == nil && !at.known {
		e.Reporter.Warn(pointer + " is stored, but is not a setting that Homeboy knows")
	}
	return config, value, err
}

// Remove deletes what is stored at a pointer, so that the default applies again.
func (e Editor) Remove(ctx context.Context, pointer string) (jsondoc.Value, error) {
	at, err := parseTarget(pointer)
	if err != nil {
		return jsondoc.Value{}, err
	}
	return e.change(ctx, at, func(stored jsondoc.Value) (jsondoc.Value, error) {
		rest, err := stored.Remove(at.pointer)
		if err != nil {
			return rest, fault.Invalid("pointer", "%s is not set in %s", pointer, e.File.Path()).
				Hint("A default cannot be removed, only replaced with: homeboy config set")
		}
		return rest, nil
	})
}

// put starts from the default list when the pointer enters one that is not stored.
func put(stored jsondoc.Value, at target, value jsondoc.Value) (_ jsondoc.Value, err error) {
	if at.list != nil && stored.Get(at.list...).IsNull() {
		stored, err = stored.Set(at.list, builtinDocument().Get(at.list...).Append())
	}
	if err == nil {
		stored, err = stored.Set(at.pointer, value)
	}
	if err != nil {
		return stored, fault.Invalid("pointer", "%w", err)
	}
	return shape.Of[Settings]().Respell(stored), nil
}

func (e Editor) change(ctx context.Context, at target, edit func(jsondoc.Value) (jsondoc.Value, error)) (jsondoc.Value, error) {
	var before, after jsondoc.Value
	err := e.File.edit(ctx, func(stored jsondoc.Value) (_ jsondoc.Value, err error) {
		before = stored
		if after, err = edit(stored); err != nil {
			return after, err
		}
		// Judging only what was touched lets several bad settings be mended in turn.
		return after, e.check(ctx, at, branch(after, at.pointer))
	})
	if err != nil {
		return jsondoc.Value{}, err
	}
	if _, err := e.File.decode(after); err != nil {
		e.Reporter.Warn(err.Error())
	}
	e.warnOfEffects(ctx, withDefaults(before), withDefaults(after))
	return withDefaults(after), nil
}

func (e Editor) check(ctx context.Context, at target, touched jsondoc.Value) error {
	var decoded Settings
	layout := shape.Of[Settings]()
	if err := layout.Decode(withDefaults(touched), &decoded); err != nil {
		return invalidJSON("/"+strings.Join(at.pointer, "/"), err)
	}
	if mismatch, ok := errors.AsType[*shape.MismatchError](layout.Validate(touched)); ok {
		return fault.Invalid(mismatch.Path, "%w", mismatch)
	}
	if err := e.Stores.Check(ctx, decoded.Storage.Backend); err != nil {
		return fault.Invalid("storage.backend", "%w", err)
	}
	return nil
}

// unparsable leads with the likeliest cause: a string whose quotes were left out, or eaten by the shell.
func unparsable(pointer string, at target, text string, err error) error {
	builtin := builtinDocument().Get(at.pointer...)
	takesText := builtin.IsNull() || builtin.Kind() == jsondoc.String
	if !takesText || strings.IndexAny(strings.TrimSpace(text), `{["`) == 0 {
		return invalidJSON(pointer, err).Hint(`The value is JSON, such as false, 22 or '["text"]'. A string needs quotes that reach Homeboy.`)
	}
	return invalidJSON(pointer, errors.New("a string needs quotes, because the value is JSON")).
		Hint("Run: homeboy config set %s", shell.Join(pointer, string(jsondoc.NewString(text).Compact())))
}

func invalidJSON(pointer string, err error) *fault.Error {
	return fault.New(fault.InvalidJSON, "cannot change %s: %w", pointer, err).
		With(fault.Details{"error": err.Error(), "context": pointer})
}

// warnOfEffects points out a change that does less than one might think.
func (e Editor) warnOfEffects(ctx context.Context, before, after jsondoc.Value) {
	for _, override := range e.Overrides() {
		keys := strings.Split(override.Pointer, "/")[1:]
		if now := after.Get(keys...); !now.Equal(before.Get(keys...)) && !now.Equal(override.Value) {
			e.Reporter.Warn(fmt.Sprintf("%s overrides %s for as long as it is set", override.Variable, override.Pointer))
		}
	}
	if from, to := before.Get("storage", "backend").Text(), after.Get("storage", "backend").Text(); from != to {
		e.warnOfRecordsLeft(ctx, from, to)
	}
	if from, to := before.Get("secrets", "backend").Text(), after.Get("secrets", "backend").Text(); from != to {
		e.Reporter.Warn(fmt.Sprintf("no secrets were copied: any in the %s store must be saved again in the %s store", from, to))
	}
}

func (e Editor) warnOfRecordsLeft(ctx context.Context, from, to string) {
	found, err := e.Stores.Count(ctx, to)
	if err != nil {
		e.Reporter.Warn(err.Error())
		return
	}
	left, err := e.Stores.Count(ctx, from)
	if err == nil && left == 0 {
		return
	}
	state, purpose, flag := "is empty", "copy them", ""
	if found > 0 {
		state, purpose, flag = "may be out of date", "overwrite it with them", " --replace"
	}
	e.Reporter.Warn(fmt.Sprintf("the %s store %s: no records were copied from %s. To %s, run: %s=%s homeboy config migrate --to %s%s",
		to, state, from, purpose, EnvStorage, from, to, flag))
}
