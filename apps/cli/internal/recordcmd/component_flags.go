package recordcmd

import (
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/slug"
	"homeboy/ports"
)

const (
	localPathFlag      = "local-path"
	extensionFlag      = "extension"
	versionTargetFlag  = "version-target"
	versionTargetsFlag = "version-targets"
)

func componentFlags(flags *pflag.FlagSet) {
	flags.String(localPathFlag, "", "the source folder, `DIR`")
	flags.String("remote-path", "", "the target `PATH`, under a project's base path")
	flags.String("build-artifact", "", "the file, folder or glob `PATH` that ships")
	flags.String("build-command", "", "the shell `COMMAND` that builds it")
	flags.String("extract-command", "", "the `COMMAND` that unpacks the artifact on the server")
	flags.String("changelog-target", "", "the changelog `FILE`")
	flags.StringArray(extensionFlag, nil, "link the extension `ID` (repeatable)")
	flags.StringArray(versionTargetFlag, nil, "a place of the version, `FILE[::PATTERN]` (repeatable; replaces the list)")
	flags.String(versionTargetsFlag, "", "the whole array of version targets, as a `SPEC`")
}

func (c Commands) fillNewComponent(call command.Call, spec jsondoc.Value) (jsondoc.Value, error) {
	if err := needs(call, "--"+localPathFlag); err != nil {
		return spec, err
	}
	dir, given := givenFlag(call, localPathFlag)
	if given && spec.Kind() == jsondoc.Object && spec.Get("id").IsNull() {
		id := slug.Of(filepath.Base(call.Workstation.Abs(dir)))
		if dir == "" || id == "" {
			return spec, fault.Invalid("local_path", "the name of the folder %q gives no id", dir).
				Hint(`Give one beside it: --json '{"id": "shop"}'`)
		}
		spec = spec.With("id", jsondoc.NewString(id))
	}
	return c.fillComponent(call, spec)
}

func (c Commands) fillComponent(call command.Call, spec jsondoc.Value) (jsondoc.Value, error) {
	const kind = ports.KindComponent
	if dir, given := givenFlag(call, localPathFlag); given {
		// A path from ~ stays so, and fits every machine that shares the config.
		if dir != "" && dir != "null" && call.Workstation.ExpandHome(dir) == dir {
			dir = call.Workstation.Abs(dir)
		}
		spec = c.withPair(kind, spec, localPathFlag, dir)
	}
	spec = c.withFlags(call, kind, spec, "remote-path", "build-artifact", "build-command", "extract-command", "changelog-target")
	for _, id := range flagTexts(call, extensionFlag) {
		if strings.TrimSpace(id) == "" {
			return spec, fault.Invalid(extensionFlag, "--extension names no extension")
		}
		spec = c.withExtension(spec, id)
	}
	targets, given, err := versionTargets(call)
	if given {
		spec = c.Catalog.Override(kind, spec, versionTargetsFlag, targets)
	}
	return spec, err
}

// withExtension adds a link beside those that a spec, or each spec of an array, has.
func (c Commands) withExtension(spec jsondoc.Value, id string) jsondoc.Value {
	const kind, field = ports.KindComponent, "extensions"
	if spec.Kind() == jsondoc.Array {
		return spec.Map(func(item jsondoc.Value) jsondoc.Value { return c.withExtension(item, id) })
	}
	links := c.Catalog.Shape(kind).Respell(spec).Get(field)
	if links.Has(id) || !links.IsNull() && links.Kind() != jsondoc.Object {
		return spec
	}
	return c.Catalog.Override(kind, spec, field, links.With(id, jsondoc.NewObject()))
}

func versionTargets(call command.Call) (targets jsondoc.Value, given bool, err error) {
	argument, whole := givenFlag(call, versionTargetsFlag)
	var listed []component.VersionTarget
	for _, text := range flagTexts(call, versionTargetFlag) {
		listed = append(listed, component.ParseVersionTarget(text))
	}
	switch {
	case whole && len(listed) > 0:
		err = fault.Invalid("version_targets", "--version-target and --version-targets each give the whole list").Hint("Use one of them.")
	case whole:
		targets, err = readSpec(call, argument)
	default:
		targets, err = jsondoc.From(listed)
	}
	return targets, whole || len(listed) > 0, err
}
