package catalog

import (
	"cmp"
	"context"
	"path"
	"slices"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// PinType says whether a pin is of a file or a log.
type PinType string

// The types of pin.
const (
	PinFile PinType = "file"
	PinLog  PinType = "log"
)

// Pin is a path on a project's server that is kept at hand.
type Pin struct {
	Path  string `json:"path"`
	Label string `json:"label,omitempty"`
	// DisplayName is given by Pins: the label, else the last part of the path.
	DisplayName string `json:"display_name,omitempty"`
	// TailLines is how much of a log is shown.
	TailLines *int `json:"tail_lines,omitempty"`
}

// Pins gives a project's id, and its pins of one type.
func (c *Catalog) Pins(ctx context.Context, projectRef string, of PinType) (string, []Pin, error) {
	if _, _, err := of.place(); err != nil {
		return "", nil, err
	}
	site, err := c.Project(ctx, projectRef)
	pins := []Pin{}
	if of == PinFile {
		for _, file := range site.RemoteFiles.PinnedFiles {
			pins = append(pins, Pin{Path: file.Path, Label: file.Label})
		}
	} else {
		for _, log := range site.RemoteLogs.PinnedLogs {
			pins = append(pins, Pin{Path: log.Path, Label: log.Label, TailLines: &log.TailLines})
		}
	}
	for i, pin := range pins {
		pins[i].DisplayName = cmp.Or(pin.Label, path.Base(pin.Path))
	}
	return site.ID, pins, err
}

// Pin adds a pin to a project, and returns the project's id.
func (e *Editor) Pin(ctx context.Context, projectRef string, of PinType, pin Pin) (string, error) {
	return e.repin(ctx, projectRef, of, func(pins jsondoc.Value) (jsondoc.Value, error) {
		switch {
		case pin.Path == "":
			return pins, fault.Invalid("path", "the path to pin is empty")
		case pin.TailLines != nil && of != PinLog:
			return pins, fault.Invalid("tail", "only a log has a tail").Hint("Leave out --tail, or use --type log.")
		case pin.TailLines != nil && *pin.TailLines < 0:
			return pins, fault.Invalid("tail", "--tail must be at least 0, not %d", *pin.TailLines)
		case slices.ContainsFunc(pins.Items(), pinOf(pin.Path)):
			return pins, fault.Invalid("path", "the %s %s is already pinned", of, pin.Path).Hint("To change the pin, remove it first.")
		}
		item, err := jsondoc.From(pin)
		return pins.Append(item), err
	})
}

// Unpin removes a pin from a project, and returns the project's id.
func (e *Editor) Unpin(ctx context.Context, projectRef string, of PinType, pinned string) (string, error) {
	return e.repin(ctx, projectRef, of, func(pins jsondoc.Value) (jsondoc.Value, error) {
		if !slices.ContainsFunc(pins.Items(), pinOf(pinned)) {
			return pins, fault.Invalid("path", "the %s %s is not pinned", of, pinned).
				Hint("Run `homeboy project pin list %s --type %s` to see what is.", projectRef, of)
		}
		return pins.Filter(func(pin jsondoc.Value) bool { return !pinOf(pinned)(pin) }), nil
	})
}

func (e *Editor) repin(ctx context.Context, projectRef string, of PinType, alter func(jsondoc.Value) (jsondoc.Value, error)) (string, error) {
	field, list, err := of.place()
	if err != nil {
		return "", err
	}
	outcome, err := e.revise(ctx, ports.KindProject, projectRef, nil, func(_ *edit, site record) (record, error) {
		pins, err := alter(site.fields.Get(field, list))
		return site.with(field, site.fields.Get(field).With(list, pins)), err
	})
	return outcome.ID, err
}

// place gives the field of a project that holds these pins, and their key within it.
func (t PinType) place() (field, list string, err error) {
	switch t {
	case PinFile:
		return "remote_files", "pinned_files", nil
	case PinLog:
		return "remote_logs", "pinned_logs", nil
	}
	return "", "", fault.Invalid("type", "--type must be file or log, not %q", t)
}

func pinOf(pinned string) func(jsondoc.Value) bool {
	return func(pin jsondoc.Value) bool { return pin.Get("path").Text() == pinned }
}
