package execution

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/extension"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/template"
	"homeboy/ports"
)

const passwordName = "db_password"

func fixedValues(request Request) template.Values {
	ext := request.Extension
	tool := cmp.Or(request.Tool, ext.CLI, &extension.Tool{})
	values := template.Values{
		"extension_path": template.Text(ext.Dir),
		"extensionPath":  template.Text(ext.Dir),
		"modulePath":     template.Text(ext.Dir),
		"entrypoint":     template.Text(ext.Executable.Runtime.Entrypoint),
		"args":           template.Words(request.Args),
		"cliPath":        template.Code(cmp.Or(tool.DefaultCLIPath, tool.Tool)),
	}
	if request.Project != nil {
		maps.Copy(values, projectValues(request))
	}
	return values
}

func projectValues(request Request) template.Values {
	database := Database(*request.Project, request.Extension)
	return template.Values{
		"projectId": template.Text(request.Project.ID),
		"domain":    template.Text(request.Domain),
		"sitePath":  template.Text(request.SitePath),
		"db_host":   template.Text(database.Host),
		"db_port":   template.Text(strconv.Itoa(database.Port)),
		"db_name":   template.Text(database.Name),
		"db_user":   template.Text(database.User),
	}
}

// Database gives a project's database, with the extension's defaults for what
// the project leaves unset.
func Database(site project.Project, ext extension.Extension) project.Database {
	database, defaults := site.Database, ext.Platform.Database.Defaults
	stored := site.Origin.Document.Get("database")
	if stored.Get("host").Text() == "" {
		database.Host = cmp.Or(defaults.Host, database.Host)
	}
	if stored.Get("port").IsNull() || database.Port == 0 {
		database.Port = cmp.Or(defaults.Port, database.Port)
	}
	database.User = cmp.Or(database.User, defaults.User)
	return database
}

// ProjectNames lists the names in a template that only a project can fill.
func ProjectNames(text string) []string {
	known := projectValues(Request{Project: &project.Project{}})
	known[passwordName] = template.Text("")
	return slices.DeleteFunc(template.Names(text), func(name string) bool {
		_, found := known[name]
		return !found || !Uses(text, name)
	})
}

// Uses reports whether a template has a placeholder for name.
func Uses(text, name string) bool {
	return template.Expand(text, template.Values{name: template.Text("")}) != text
}

// Command is a filled shell command.
type Command struct {
	Line string
	// Shown is Line with its secrets masked, for output.
	Shown string
}

// Command fills a shell template, so that every value is data.
func (c *Context) Command(ctx context.Context, text string) (Command, error) {
	values, err := c.ValuesFor(ctx, text)
	if err != nil {
		return Command{}, err
	}
	line, err := template.Command(text, values)
	if err != nil || values[passwordName].String() == "" {
		return Command{Line: line, Shown: c.Mask(line)}, err
	}
	// Escaping can spell a password in ways that no search would find.
	values[passwordName] = template.Text(ports.SecretMask)
	shown, err := template.Command(text, values)
	return Command{Line: line, Shown: c.Mask(shown)}, err
}

// Expand fills a template that no shell will read.
func (c *Context) Expand(ctx context.Context, text string) (string, error) {
	values, err := c.ValuesFor(ctx, text)
	if err != nil {
		return "", err
	}
	return template.Expand(text, values), nil
}

// ValuesFor gives Values, with the settings, payload keys and secrets that one
// template names.
func (c *Context) ValuesFor(ctx context.Context, text string) (template.Values, error) {
	values := maps.Clone(c.Values)
	if c.request.Project != nil && Uses(text, passwordName) {
		password, err := c.databasePassword(ctx)
		if err != nil {
			return nil, err
		}
		values[passwordName] = template.Text(password.Reveal())
	}
	for _, name := range template.Names(text) {
		if _, fixed := values[name]; fixed {
			continue
		}
		value, known := c.Lookup(name)
		if !known && c.request.Action != nil && c.Settings.Has(name) {
			value, known = c.Settings.Get(name), true
		}
		if known && value.IsNull() {
			values[name] = template.Text("")
		} else if known {
			values[name] = template.Text(TextOf(value))
		}
	}
	return values, nil
}

// Lookup gives the JSON behind settings.K and, in an action, behind selected,
// payload.K and release.K. An absent setting is "", and anything else null.
func (c *Context) Lookup(name string) (value jsondoc.Value, known bool) {
	group, key, dotted := strings.Cut(name, ".")
	action := c.request.Action
	switch {
	case dotted && group == "settings":
		if value, found := member(c.Settings, key); found {
			return value, true
		}
		return jsondoc.NewString(""), true
	case action == nil:
		return value, false
	case name == "selected":
		return action.Selected, true
	case dotted && group == "payload":
		value, _ = member(action.Payload, key)
		return value, true
	case dotted && group == "release":
		value, _ = member(action.Payload.Get("release"), key)
		return value, true
	}
	return value, false
}

// member finds a key as written, else as a dotted path.
func member(object jsondoc.Value, key string) (jsondoc.Value, bool) {
	if object.Has(key) {
		return object.Get(key), true
	}
	return object.At(strings.Split(key, "."))
}

// databasePassword is empty for a database that has none.
func (c *Context) databasePassword(ctx context.Context) (ports.Secret, error) {
	if c.password != nil {
		return *c.password, nil
	}
	site := c.request.Project
	password, err := c.builder.Secrets.Get(ctx, project.SecretName(site.ID, project.DatabasePasswordVariable))
	if errors.Is(err, ports.ErrNoSecret) {
		password = site.Database.Password
	} else if err != nil {
		return ports.Secret{}, err
	}
	c.password = &password
	c.secrets.Add(password.Reveal())
	return password, nil
}
