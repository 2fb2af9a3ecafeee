package build

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/template"
)

// Artifact gives the path or glob of what a component ships: its build_artifact,
// or else the pattern of a linked extension. It is "" if there is none.
func (b *Builder) Artifact(of component.Component) (string, error) {
	if of.BuildArtifact != "" {
		return of.BuildArtifact, nil
	}
	linked, err := b.Extensions.Linked(of.Extensions)
	for _, ext := range linked {
		if pattern := cmp.Or(ext.Build.FileArtifacts[path.Ext(of.RemotePath)], ext.Build.ArtifactPattern); pattern != "" {
			// The folder's own name must not be read as a glob.
			pattern = strings.NewReplacer("{{local_path}}/", "", "{local_path}/", "").Replace(pattern)
			return template.Expand(pattern, template.Values{
				"component_id": template.Text(of.ID), "local_path": template.Text(b.Station.ExpandHome(of.LocalPath)),
				"target_name": template.Text(path.Base(of.RemotePath)),
			}), nil
		}
	}
	return "", err
}

// Deployable reports whether a component has something to ship. It may have, if
// it links an extension that cannot be read; a deploy then says why.
func (b *Builder) Deployable(of component.Component) bool {
	pattern, err := b.Artifact(of)
	return of.DeployStrategy == component.StrategyGit || pattern != "" || err != nil
}

// Command gives the command that would build a component, or "" if it has none.
func (b *Builder) Command(ctx context.Context, of component.Component) (string, error) {
	recipe, err := b.recipe(ctx, of)
	return recipe.command.Shown, err
}

// recipe is how one component is built.
type recipe struct {
	dir    string
	linked []extension.Extension
	// command is empty if the component has no build.
	command execution.Command
	// builder is the extension whose context the command gets, if any.
	builder extension.Extension
	// script is the file that the command runs, if an extension chose it.
	script string
}

func (b *Builder) recipe(ctx context.Context, of component.Component) (found recipe, err error) {
	if found.linked, err = b.Extensions.Linked(of.Extensions); err != nil {
		return found, err
	}
	if found.dir, err = b.Catalog.LocalDir(ctx, of); err != nil {
		return found, err
	}
	own := strings.TrimSpace(of.BuildCommand) != ""
	if own {
		found.command = execution.Command{Line: of.BuildCommand, Shown: of.BuildCommand}
	}
	for _, ext := range found.linked {
		script := b.script(ext, found.dir)
		if script == "" && (!own || ext.Build.PreBuildScript == "") {
			continue
		}
		if found.builder = ext; !own {
			found.script = script
			found.command, err = b.scriptCommand(ctx, of, ext, script)
		}
		break
	}
	return found, err
}

// script finds the extension's own build script, or else one in the component.
func (b *Builder) script(ext extension.Extension, dir string) string {
	if path, found := b.fileIn(ext.Dir, ext.Build.ExtensionScript); found {
		return path
	}
	for _, name := range ext.Build.ScriptNames {
		if _, found := b.fileIn(dir, name); found {
			return name
		}
	}
	return ""
}

func (b *Builder) fileIn(dir, name string) (string, bool) {
	path := filepath.Join(dir, name)
	info, err := b.Files.Stat(path)
	return path, name != "" && err == nil && !info.IsDir()
}

func (b *Builder) scriptCommand(ctx context.Context, of component.Component, ext extension.Extension, script string) (execution.Command, error) {
	scope, err := b.Contexts.Build(ctx, execution.Request{Extension: ext, Component: &of})
	if err != nil {
		return execution.Command{}, err
	}
	scope.Values["script"] = template.Text(script)
	return scope.Command(ctx, cmp.Or(ext.Build.CommandTemplate, "sh {{script}}"))
}
