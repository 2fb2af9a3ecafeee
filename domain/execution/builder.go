// Package execution builds the one context in which an extension's commands
// run: its merged settings, its environment and the values of its templates.
package execution

import (
	"cmp"
	"context"

	"homeboy/domain/catalog"
	"homeboy/domain/component"
	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
	"homeboy/domain/mask"
	"homeboy/domain/project"
	"homeboy/domain/template"
	"homeboy/ports"
)

// Processes runs programs in the environment that Inherited leaves.
type Processes ports.Processes

// Builder builds contexts. Catalog is used only with a component, and Secrets
// only with a project.
type Builder struct {
	Station   ports.Workstation
	Catalog   *catalog.Catalog
	Secrets   ports.Secrets
	Processes Processes
	// Reporter may be nil.
	Reporter ports.Reporter
}

// Request says what a context is for. Only Extension is needed.
type Request struct {
	Extension extension.Extension
	Project   *project.Project
	Component *component.Component
	// Tool gives cliPath. It defaults to the extension's first.
	Tool *extension.Tool
	// Domain and SitePath replace the project's own, as for a sub-target.
	Domain, SitePath string
	// Settings is an object that is laid over all other settings.
	Settings jsondoc.Value
	// Inputs holds the values that were given, by id.
	Inputs     map[string]string
	Args       []string
	Step, Skip string
	// Action makes the names of actions and release steps known.
	Action *Action
}

// Action is what an action or a release step works on.
type Action struct {
	// Selected is an array of rows, or null.
	Selected jsondoc.Value
	// Payload is the caller's. Its key "release" gives the names release.K.
	Payload jsondoc.Value
}

// Context is what one use of an extension knows. It is not for parallel use.
type Context struct {
	// Settings is an object: defaults, project, component, then the request's.
	Settings jsondoc.Value
	// Values holds the fixed template names. A caller may add its own.
	Values template.Values
	// ComponentDir is absolute, or "" with no component or no checkout of it.
	ComponentDir string

	builder *Builder
	request Request
	// password is set once a template has asked for it.
	password *ports.Secret
	secrets  mask.Secrets
}

// Build makes a context. It refuses a component whose folder is missing.
func (b *Builder) Build(ctx context.Context, request Request) (*Context, error) {
	built := b.newContext(request)
	if request.Component == nil {
		return built, nil
	}
	dir, err := b.Catalog.LocalDir(ctx, *request.Component)
	if err != nil {
		return nil, err
	}
	built.ComponentDir = dir
	return built, nil
}

func (b *Builder) newContext(request Request) *Context {
	if site := request.Project; site != nil {
		request.Domain, request.SitePath = cmp.Or(request.Domain, site.Domain), cmp.Or(request.SitePath, site.BasePath)
	}
	return &Context{Settings: mergeSettings(request), Values: fixedValues(request), builder: b, request: request}
}

// UsesSecret reports whether a template has been given a secret so far.
func (c *Context) UsesSecret() bool { return c.password != nil && c.password.Reveal() != "" }

// Mask hides the secrets that the context's templates have used so far.
func (c *Context) Mask(text string) string { return c.secrets.Hide(text) }
