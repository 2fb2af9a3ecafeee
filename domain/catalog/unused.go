package catalog

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"homeboy/domain/component"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Unused describes each key that has no effect in a component's record or its homeboy.json.
func (c *Catalog) Unused(ctx context.Context, of component.Component) ([]string, error) {
	return look(ctx, c, func(v *view) (unused []string, err error) {
		stored, ok, err := v.get(ports.KindComponent, of.ID)
		if err != nil {
			return nil, err
		}
		if ok {
			unused = c.unusedIn(stored.String(), stored.fields)
		}
		described, _, err := v.describedAt(of.LocalPath)
		return append(unused, described.unused...), err
	})
}

// unusedInRepository leaves out the keys that other commands read from a homeboy.json.
func (c *Catalog) unusedInRepository(dir string, fields jsondoc.Value) []string {
	return c.unusedIn(filepath.Join(dir, RepositoryFile), fields.Without("baselines", "audit_rules", "transforms"))
}

func (c *Catalog) unusedIn(owner string, fields jsondoc.Value) (unused []string) {
	for _, stray := range c.Shape(ports.KindComponent).Strays(fields) {
		unused = append(unused, owner+" has "+stray.String())
	}
	return slices.Concat(unused, unknownEvents(owner, fields.Get("hooks")), idleScopes(owner, fields.Get("scopes")))
}

// idleScopes names the scopes of commands that choose no files.
func idleScopes(owner string, scopes jsondoc.Value) (idle []string) {
	for _, name := range []string{"release", "fleet"} {
		if scope := scopes.Get(name); len(scope.Get("include").Items())+len(scope.Get("exclude").Items()) > 0 {
			idle = append(idle, fmt.Sprintf("%s has scopes.%s, which has no effect; scopes.deploy chooses the files that ship", owner, name))
		}
	}
	return idle
}

// warnOfMisspellings passes over a record's other unknown keys, which older releases and other programs keep there.
func (v *view) warnOfMisspellings(found record) {
	if found.repository != "" {
		return
	}
	for _, stray := range v.Shape(found.kind).Strays(found.fields) {
		if stray.Near != "" {
			v.warnOnce(found.String() + " has " + stray.String())
		}
	}
}

// warnOnce is for what each look at a record finds again.
func (v *view) warnOnce(messages ...string) {
	if v.silent {
		return
	}
	for _, message := range messages {
		if _, said := v.warned.LoadOrStore(message, true); !said {
			v.reporter.Warn(message)
		}
	}
}
