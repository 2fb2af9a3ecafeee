package execution

import (
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/suggest"
)

func mergeSettings(request Request) jsondoc.Value {
	merged := jsondoc.NewObject()
	for _, setting := range request.Extension.Settings {
		if !setting.Default.IsNull() {
			merged = merged.With(setting.ID, setting.Default)
		}
	}
	if request.Project != nil {
		merged = Overlay(merged, request.Project.Extensions[request.Extension.ID].Settings)
	}
	if request.Component != nil {
		merged = Overlay(merged, request.Component.Extensions[request.Extension.ID].Settings)
	}
	return Overlay(merged, request.Settings)
}

// Overlay lays the top-level keys of one object over another's.
func Overlay(base, over jsondoc.Value) jsondoc.Value {
	for _, member := range over.Members() {
		base = base.With(member.Key, member.Value)
	}
	return base
}

// ParseSettings reads the KEY=VALUE words of --setting. A value is text, unless
// the manifest declares a toggle or a stepper and the value is one.
func ParseSettings(ext extension.Extension, pairs []string) (jsondoc.Value, error) {
	settings := jsondoc.NewObject()
	for _, pair := range pairs {
		key, text, split := strings.Cut(pair, "=")
		if !split || key == "" {
			return jsondoc.Value{}, fault.Invalid("setting", "--setting takes KEY=VALUE, not %q", pair)
		}
		settings = settings.With(key, typedSetting(ext, key, text))
	}
	return settings, nil
}

func typedSetting(ext extension.Extension, key, text string) jsondoc.Value {
	for _, setting := range ext.Settings {
		kind, typed := kindOf(setting)
		if setting.ID != key || !typed || kind == jsondoc.String {
			continue
		}
		if value, err := jsondoc.Parse([]byte(text)); err == nil && value.Kind() == kind {
			return value
		}
	}
	return jsondoc.NewString(text)
}

func kindOf(setting extension.Setting) (kind jsondoc.Kind, typed bool) {
	switch setting.Type {
	case extension.TypeText, extension.TypeString:
		return jsondoc.String, true
	case extension.TypeToggle:
		return jsondoc.Bool, true
	case extension.TypeStepper:
		return jsondoc.Number, true
	}
	return jsondoc.Null, false
}

// CheckSettings refuses a setting whose type is not that of its manifest entry.
// The manifest's own default always passes.
func (c *Context) CheckSettings() error {
	ext := c.request.Extension
	c.warnOfMisspeltSettings()
	for _, setting := range ext.Settings {
		value := c.Settings.Get(setting.ID)
		kind, typed := kindOf(setting)
		if typed && !value.IsNull() && value.Kind() != kind && value.String() != setting.Default.String() {
			return fault.Invalid("settings."+setting.ID, "the setting %q of extension %q must be %s, not %s", setting.ID, ext.ID, kind, value.Kind()).
				Hint("Change extensions.%s.settings.%s in the project or the component.", ext.ID, setting.ID)
		}
	}
	return nil
}

// warnOfMisspeltSettings spares other undeclared settings, which a script may well read.
func (c *Context) warnOfMisspeltSettings() {
	ext := c.request.Extension
	var declared []string
	for _, setting := range ext.Settings {
		declared = append(declared, setting.ID)
	}
	for _, given := range c.Settings.Members() {
		if near := suggest.Near(given.Key, declared); len(near) > 0 && !slices.Contains(declared, given.Key) && c.builder.Reporter != nil {
			c.builder.Reporter.Warn(fmt.Sprintf("extension %q declares no setting %q; did you mean %s?", ext.ID, given.Key, near[0]))
		}
	}
}

// TextOf gives a value as variables and templates carry it: a string as it is,
// and anything else as JSON.
func TextOf(value jsondoc.Value) string {
	if value.Kind() == jsondoc.String {
		return value.Text()
	}
	return value.String()
}
