package catalog

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"homeboy/domain/component"
	"homeboy/domain/jsondoc"
	"homeboy/domain/suggest"
	"homeboy/ports"
)

// warnOfSlips points out what a spec gives that is allowed, but unlikely to be
// meant. The values are kept as typed.
func (e *edit) warnOfSlips(after record, given jsondoc.Value) error {
	switch after.kind {
	case ports.KindServer:
		e.warnOfHost(after, given.Get("host").Text())
	case ports.KindProject:
		e.warnOfBackslashes(after, given, "base_path")
		for _, override := range given.Get(fieldOverrides).Members() {
			e.warnOfIdle(after, override.Value)
		}
		for _, field := range []string{"local_environment", "shared_tables"} {
			if value := given.Get(field); len(value.Members())+len(value.Items()) > 0 {
				e.warn("%s keeps %s for your own scripts; no command of Homeboy uses it", after, field)
			}
		}
	case ports.KindComponent:
		e.warnOfBackslashes(after, given, fieldRemotePath)
		e.warnOfIdle(after, given)
		e.warnOfFolder(after, given.Get(fieldLocalPath).Text())
		if given.Has(fieldLocalPath) || given.Has(fieldRemotePath) {
			return e.warnOfTwin(after)
		}
	default:
	}
	return nil
}

func (e *edit) warnOfHost(server record, host string) {
	if at := strings.LastIndex(host, "@"); at >= 0 {
		e.warn("the host of %s holds a user; give the host alone, and the user with --user", server)
		host = host[at+1:]
	}
	colon := strings.LastIndex(host, ":")
	if colon < 0 {
		return
	}
	name, port := host[:colon], host[colon+1:]
	bareIPv6 := strings.Contains(name, ":") && !strings.HasSuffix(name, "]")
	if _, err := strconv.Atoi(port); err == nil && !bareIPv6 {
		e.warn("the host of %s holds a port; give the host alone, and the port with --port %s", server, port)
	}
}

func (e *edit) warnOfBackslashes(owner record, given jsondoc.Value, field string) {
	if strings.Contains(given.Get(field).Text(), `\`) {
		e.warn("the %s of %s holds a backslash; on a server, only / separates folders", field, owner)
	}
}

func (e *edit) warnOfIdle(owner record, given jsondoc.Value) {
	for _, message := range slices.Concat(unknownEvents(owner.String(), given.Get("hooks")), idleScopes(owner.String(), given.Get("scopes"))) {
		e.warn("%s", message)
	}
}

func unknownEvents(owner string, hooks jsondoc.Value) (unknown []string) {
	events := component.HookEvents()
	for _, hook := range hooks.Members() {
		if hook.Value.IsNull() || slices.Contains(events, hook.Key) {
			continue
		}
		advice := "the events are " + strings.Join(events, ", ")
		if near := suggest.Near(hook.Key, events); len(near) > 0 {
			advice = "did you mean " + near[0] + "?"
		}
		unknown = append(unknown, fmt.Sprintf("%s has hooks for the unknown event %q, which never run; %s", owner, hook.Key, advice))
	}
	return unknown
}

func (e *edit) warnOfFolder(owner record, localPath string) {
	if localPath == "" {
		return
	}
	problem := "is not absolute"
	if dir := e.folder(localPath); dir != "" {
		problem = e.folderProblem(dir)
	}
	if problem != "" {
		e.warn("the local_path of %s %s: %s", owner, problem, localPath)
	}
}

// route is where a stored component comes from, and where it goes.
type route struct{ from, to string }

func (c *Catalog) routeOf(found record) route {
	return route{c.folder(found.fields.Get(fieldLocalPath).Text()), path.Clean(found.fields.Get(fieldRemotePath).Text())}
}

// warnOfTwin goes through the components once, however long a batch is.
func (e *edit) warnOfTwin(after record) error {
	own := e.routeOf(after)
	if own.from == "" {
		return nil
	}
	known, err := e.index(ports.KindComponent)
	if err != nil {
		return err
	}
	if e.routes == nil {
		e.routes = map[route][]string{}
		for _, other := range known.sorted() {
			taken := e.routeOf(other)
			e.routes[taken] = append(e.routes[taken], other.id)
		}
	}
	for _, id := range e.routes[own] {
		if other := known.records[id]; id != after.id && e.routeOf(other) == own {
			e.warn("%s has the same local_path and remote_path as %s", after, other)
			break
		}
	}
	e.routes[own] = append(e.routes[own], after.id)
	return nil
}
