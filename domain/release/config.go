package release

import (
	"cmp"
	"fmt"
	"slices"

	"homeboy/domain/changes"
	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/shape"
)

// configuration is a component's "release" key.
type configuration struct {
	Enabled  bool             `json:"enabled" default:"true"`
	Steps    []configuredStep `json:"steps"`
	Settings runSettings      `json:"settings"`

	// Works holds what each step comes to, once release_actions have had their say.
	Works []work `json:"-"`
}

type configuredStep struct {
	ID     string        `json:"id" required:"true"`
	Type   string        `json:"type" required:"true"`
	Label  string        `json:"label"`
	Needs  []string      `json:"needs"`
	Config jsondoc.Value `json:"config"`
}

type runSettings struct {
	DryRun bool `json:"dry_run"`
}

// stepOptions is what Homeboy itself reads of a step's config.
type stepOptions struct {
	Bump      string   `json:"bump" was:"bump_type"`
	Message   string   `json:"message"`
	AddAll    bool     `json:"add_all"`
	AddStaged bool     `json:"add_staged"`
	Name      string   `json:"name"`
	TagFormat string   `json:"tag_format"`
	Push      bool     `json:"push"`
	Tags      *bool    `json:"tags" was:"push_tags"`
	Extension string   `json:"extension" was:"module"`
	Action    string   `json:"action"`
	Command   string   `json:"command"`
	Args      []string `json:"args"`

	// These hold any JSON, which the decoder does not take, so optionsOf reads them.
	Inputs map[string]string `json:"-"`
	Data   jsondoc.Value     `json:"-"`
}

func readConfiguration(of component.Component) (configuration, error) {
	config := configuration{Enabled: true}
	if of.Release.IsNull() {
		return config, nil
	}
	if err := decode(of.Release, &config); err != nil {
		return config, fault.Invalid("release", "the release settings of %q are not valid: %v", of.ID, err).
			Hint("See: homeboy docs architecture/release-pipeline")
	}
	return config, nil
}

func strayKeys(of component.Component) []shape.Stray {
	form := shape.Of[configuration]()
	return form.Strays(form.Respell(of.Release))
}

// decode also takes the other spellings of keys, such as dryRun and bump_type.
func decode[T any](document jsondoc.Value, target *T) error {
	form := shape.Of[T]()
	return form.Decode(form.Respell(document), target)
}

func optionsOf(config jsondoc.Value) (options stepOptions, err error) {
	if config.IsNull() {
		return options, nil
	}
	if err := decode(config, &options); err != nil {
		return options, err
	}
	options.Data = config.Get("data")
	options.Inputs, err = inputsOf(config.Get("inputs"))
	return options, err
}

func unknownOptions(config jsondoc.Value) []string {
	form := shape.Of[stepOptions]()
	return form.Unknown(form.Respell(config))
}

// inputsOf reads [{id, value}], or an object of values by id. Null leaves an input to its default.
func inputsOf(listed jsondoc.Value) (map[string]string, error) {
	if listed.Kind() != jsondoc.Array && listed.Kind() != jsondoc.Object && !listed.IsNull() {
		return nil, fmt.Errorf("inputs must be an array of {id, value}, not %s", listed.Kind())
	}
	given := slices.Clone(listed.Members())
	for i, item := range listed.Items() {
		if id := item.Get("id"); id.Kind() != jsondoc.String || id.Text() == "" {
			return nil, fmt.Errorf("inputs.%d.id is required, as text", i)
		}
		given = append(given, jsondoc.Member{Key: item.Get("id").Text(), Value: item.Get("value")})
	}
	inputs := map[string]string{}
	for _, input := range given {
		if !input.Value.IsNull() {
			inputs[input.Key] = execution.TextOf(input.Value)
		}
	}
	return inputs, nil
}

func (c configuration) firstConfig(wanted kind) jsondoc.Value {
	for _, step := range c.Works {
		if step.kind == wanted {
			return step.config
		}
	}
	return jsondoc.Value{}
}

// firstOptions gives the options of the first step of a kind. Resolving the step reports bad ones.
func (c configuration) firstOptions(wanted kind) stepOptions {
	options, _ := optionsOf(c.firstConfig(wanted))
	return options
}

// bumps is false for configured steps that release the version already in the files.
func (c configuration) bumps() bool {
	return len(c.Steps) == 0 || slices.ContainsFunc(c.Works, func(step work) bool { return step.kind == kindVersion })
}

// tagFormat also knows a tag step that comes from an extension's release_actions.
func (c configuration) tagFormat(of component.Component) string {
	options := c.firstOptions(kindTag)
	return cmp.Or(changes.StepTagFormat(of.ID, options.Name, options.TagFormat), changes.TagFormat(of))
}
