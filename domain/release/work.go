package release

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
)

// kind is what a step does, however its type is spelt.
type kind string

const (
	kindVersion     kind = "version"
	kindBuild       kind = "build"
	kindChanges     kind = "changes"
	kindCommit      kind = "git.commit"
	kindPackage     kind = "package"
	kindTag         kind = "git.tag"
	kindPush        kind = "git.push"
	kindPublish     kind = "publish"
	kindCleanup     kind = "cleanup"
	kindPostRelease kind = "post_release"
	kindRun         kind = "extension.run"
	kindAction      kind = "extension.action"
	// kindOffered is a type that only an extension can give a meaning.
	kindOffered kind = ""
)

const (
	publishPrefix = "publish."
	packageAction = "release.package"
	publishAction = "release.publish"
)

func kindOf(stepType string) kind {
	switch plain := kind(stepType); plain {
	case kindVersion, kindBuild, kindChanges, kindCommit, kindPackage, kindTag, kindPush, kindCleanup, kindPostRelease, kindRun, kindAction:
		return plain
	case "version_bump":
		return kindVersion
	case "git_commit", "git_tag", "git_push", "extension_run", "extension_action":
		return kind(strings.Replace(stepType, "_", ".", 1))
	default:
		if strings.HasPrefix(stepType, publishPrefix) {
			return kindPublish
		}
		return kindOffered
	}
}

// work is a step once it is known what provides it.
type work struct {
	kind kind
	// written is the type as the step, or its entry in release_actions, spells it.
	written string
	// config still holds its placeholders.
	config    jsondoc.Value
	extension extension.Extension
	action    string
	// entry is the key in release_actions that stands for the step, if one does, and from is whose it is.
	entry, from string
}

// packs reports whether the work makes the artifacts, however it is provided.
func (w work) packs() bool {
	return w.kind == kindPackage || w.action == packageAction || w.entry == string(kindPackage)
}

// publishes reports whether the work is a publisher's, however it is provided.
func (w work) publishes() bool {
	return w.kind == kindPublish || w.action == publishAction || w.entry == string(kindPublish)
}

func builtIn(what kind) Step {
	return Step{ID: string(what), Type: string(what), Status: Ready, work: work{kind: what}}
}

// resolve finds what provides a step. One that nothing provides is Missing.
func (r *release) resolve(listed configuredStep) (Step, error) {
	step := Step{ID: listed.ID, Type: listed.Type, Label: listed.Label, Needs: listed.Needs, Status: Ready}
	step.work = r.delegate(listed)
	options, err := step.work.options()
	if err != nil {
		return step, badStep("the config of step %q is not valid: %v", step.ID, err)
	}
	if step.work.kind != kindRun && step.work.kind != kindAction && !step.work.isOpaque() {
		for _, key := range unknownOptions(step.work.config) {
			r.warn("step %q has no option %q, so that is ignored", step.ID, key)
		}
	}
	if lack := r.provide(&step.work, options); lack != "" {
		step.Status, step.Missing = Missing, []string{lack}
	}
	return step, nil
}

// isOpaque reports whether the whole config belongs to an extension, whose keys may mean anything.
func (w work) isOpaque() bool {
	return w.kind == kindOffered || w.kind == kindPackage || w.kind == kindPublish
}

func (w work) options() (stepOptions, error) {
	if w.isOpaque() {
		return stepOptions{}, nil
	}
	return optionsOf(w.config)
}

// delegate replaces a step by the entry in release_actions that stands for it, if any.
func (r *release) delegate(listed configuredStep) work {
	own := work{kind: kindOf(listed.Type), written: listed.Type, config: listed.Config}
	key, sources := listed.Type, r.linked
	switch {
	case (own.kind == kindRun || own.kind == kindAction) && listed.Config.Get("extension").Text() == "":
		key = listed.ID
	case own.kind == kindPackage && len(r.offering(packageAction)) == 0:
	case own.kind == kindPublish:
		ext, err := r.Extensions.Get(strings.TrimPrefix(listed.Type, publishPrefix))
		if _, acts := ext.Action(publishAction); acts || err != nil {
			return own
		}
		key, sources = string(kindPublish), []extension.Extension{ext}
	case own.kind != kindOffered:
		return own
	}
	for _, ext := range sources {
		if offered, found := ext.ReleaseActions[key]; found {
			return work{kind: kindOf(offered.Type), written: offered.Type, config: execution.Overlay(offered.Config, listed.Config), extension: ext, entry: key, from: ext.ID}
		}
	}
	return own
}

// provide fills in a step's extension and action, or says what is lacking.
func (r *release) provide(w *work, options stepOptions) (lack string) {
	switch w.kind {
	case kindBuild:
		if !r.builds {
			return "a build_command, or an extension that builds"
		}
	case kindPackage:
		return r.provideLinked(w, packageAction)
	case kindOffered:
		return r.provideLinked(w, "release."+w.written)
	case kindPublish:
		return r.provideNamed(w, strings.TrimPrefix(w.written, publishPrefix), publishAction)
	case kindAction:
		if options.Action == "" {
			return "an action in the step's config"
		}
		return r.provideNamed(w, cmp.Or(options.Extension, w.extension.ID), options.Action)
	case kindRun:
		return r.provideNamed(w, cmp.Or(options.Extension, w.extension.ID), "")
	default:
	}
	return ""
}

func (r *release) offering(action string) []extension.Extension {
	return slices.DeleteFunc(slices.Clone(r.linked), func(ext extension.Extension) bool {
		_, offers := ext.Action(action)
		return !offers
	})
}

// publishers lists the linked extensions that publish, by an action or by an entry in release_actions.
func (r *release) publishers() []extension.Extension {
	return slices.DeleteFunc(slices.Clone(r.linked), func(ext extension.Extension) bool {
		_, acts := ext.Action(publishAction)
		_, listed := ext.ReleaseActions[string(kindPublish)]
		return !acts && !listed
	})
}

func (r *release) provideLinked(w *work, action string) (lack string) {
	able := r.offering(action)
	if len(able) == 0 {
		return "a linked extension with the action " + action
	}
	w.extension, w.action = able[0], action
	return ""
}

// provideNamed takes any installed extension. With no action, it must have a command to run.
func (r *release) provideNamed(w *work, id, action string) (lack string) {
	if id == "" {
		return "an extension in the step's config, or an entry in a linked one's release_actions"
	}
	ext, err := r.Extensions.Get(id)
	if err != nil {
		return fmt.Sprintf("the extension %q (%v)", id, err)
	}
	w.extension, w.action = ext, action
	if _, offers := ext.Action(action); action != "" && !offers {
		return fmt.Sprintf("the action %s of extension %q", action, id)
	}
	if runtime := ext.Executable.Runtime; action == "" && runtime.RunCommand == "" && runtime.Entrypoint == "" {
		return fmt.Sprintf("a run_command or entrypoint in extension %q", id)
	}
	return ""
}
