package deploy

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/execution"
	"homeboy/domain/extension"
	"homeboy/domain/template"
)

// defaultStagingPath takes the upload of an override that names no staging path.
const defaultStagingPath = "/tmp/homeboy-staging"

// serverCommand is a template that runs on the server. Its extension is the zero
// value if the component itself gives it.
type serverCommand struct {
	text string
	from extension.Extension
}

// describe names a command of some kind, for a message.
func (c serverCommand) describe(kind string) string {
	if c.from.ID == "" {
		return fmt.Sprintf("the %s %q", kind, c.text)
	}
	return fmt.Sprintf("a %s of %s", kind, c.from.ID)
}

type override struct {
	extension.Override
	from extension.Extension
}

type verification struct {
	extension.Verification
	from extension.Extension
}

// link applies what the component's own extensions add to a job.
func (r *run) link(j *job) error {
	linked, err := r.Extensions.Linked(j.component.Extensions)
	if err != nil {
		return err
	}
	if j.component.BuildArtifact, err = r.Builder.Artifact(j.component); err != nil {
		return err
	}
	for _, ext := range linked {
		if ext.Deploy.Proof != nil && j.prover == nil {
			j.prover = &ext
		}
		deployment := ext.Platform.Deployment
		j.component.ExtractCommand = cmp.Or(j.component.ExtractCommand, deployment.OverrideExtractCommand)
		if deployment.OverrideCommand != "" && j.override == nil {
			j.override = &override{extension.Override{InstallCommand: deployment.OverrideCommand, StagingPath: defaultStagingPath}, ext}
		}
	}
	j.preHooks, j.hooks = j.hooksOf(component.PreDeploy, linked), j.hooksOf(component.PostDeploy, linked)
	if dir, err := j.site.plannedDir(j.component); err == nil && !j.byGit() {
		j.matchTarget(r.Extensions.All(), dir)
		j.wrapped = slices.ContainsFunc(linked, func(ext extension.Extension) bool {
			return slices.Contains(ext.Deploy.PackageFolders, path.Base(path.Dir(dir)))
		})
	}
	if j.component.DeployStrategy == component.StrategyStaged {
		j.override = nil
	}
	return nil
}

// hooksOf lists an event's commands: those of the extensions, and then the component's own.
func (j *job) hooksOf(event string, linked []extension.Extension) (hooks []serverCommand) {
	for _, ext := range linked {
		for _, hook := range ext.Hooks[event] {
			hooks = append(hooks, serverCommand{hook, ext})
		}
	}
	for _, hook := range j.component.Hooks[event] {
		hooks = append(hooks, serverCommand{text: hook})
	}
	return hooks
}

// matchTarget takes the first override and the first verification that fit the
// target, from any installed extension.
func (j *job) matchTarget(installed []extension.Extension, dir string) {
	var first *override
	for _, ext := range installed {
		for _, entry := range ext.Deploy.Overrides {
			if first == nil && strings.Contains(dir, entry.PathPattern) {
				first = &override{entry, ext}
			}
		}
		for _, entry := range ext.Deploy.Verifications {
			if j.verification == nil && entry.VerifyCommand != "" && strings.Contains(dir, entry.PathPattern) {
				j.verification = &verification{entry, ext}
			}
		}
	}
	j.override = cmp.Or(first, j.override)
}

// variables are what every command of a deploy may use.
func (j *job) variables() template.Values {
	return template.Values{
		"component_id":  template.Text(j.component.ID),
		"install_dir":   template.Text(string(j.result.RemotePath)),
		"base_path":     template.Text(j.site.basePath),
		"domain":        template.Text(j.site.project.Domain),
		"first_install": template.Text(strconv.FormatBool(j.firstInstall)),
	}
}

// fill makes a shell command of a template, with more names for an extension's.
func (r *run) fill(ctx context.Context, j *job, command serverCommand, more template.Values) (string, error) {
	values := template.Values{}
	if ext := command.from; ext.ID != "" {
		settings := execution.Overlay(j.site.project.Extensions[ext.ID].Settings, j.component.Extensions[ext.ID].Settings)
		scope, err := r.Builder.Contexts.Build(ctx, execution.Request{Extension: ext, Settings: settings})
		if err != nil {
			return "", err
		}
		if values, err = scope.ValuesFor(ctx, command.text); err != nil {
			return "", err
		}
		maps.Copy(values, j.extensionVariables(ext))
	}
	maps.Copy(values, j.variables())
	maps.Copy(values, more)
	return template.Command(command.text, values)
}

func (j *job) extensionVariables(ext extension.Extension) template.Values {
	tool, allowRoot := "", ""
	if ext.CLI != nil {
		tool = ext.CLI.DefaultCLIPath
	}
	if j.site.server.User == "root" {
		allowRoot = "--allow-root"
	}
	return template.Values{
		"targetDir": template.Text(string(j.result.RemotePath)), "siteRoot": template.Text(j.site.basePath),
		"cliPath": template.Code(cmp.Or(tool, "wp")), "allowRootFlag": template.Code(allowRoot),
	}
}

// removeDependencies is auto_cleanup, for checkouts that every site has taken.
func (r *run) removeDependencies(ctx context.Context, sites []*site) {
	shipped := map[*source]bool{}
	for _, site := range sites {
		for _, job := range site.jobs {
			sofar, seen := shipped[job.source]
			shipped[job.source] = (sofar || !seen) && job.result.Status == Deployed
		}
	}
	for checkout, everywhere := range shipped {
		if !everywhere || !checkout.component.AutoCleanup || r.request.KeepDeps || checkout.origin != fromCheckout {
			continue
		}
		if err := r.Builder.RemoveDependencies(ctx, checkout.component); err != nil {
			r.Reporter.Warn("auto_cleanup of " + checkout.component.ID + " could not remove " + err.Error())
		}
	}
}
