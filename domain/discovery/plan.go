package discovery

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"homeboy/domain/catalog"
	"homeboy/domain/jsondoc"
	"homeboy/ports"
)

// Plan is what a setup does, or has done.
type Plan struct {
	Server    PlannedServer    `json:"server"`
	Component PlannedComponent `json:"component"`
	Sites     []PlannedSite    `json:"sites"`
	// Changed says that the config was written, and Declined that the user said no.
	Changed  bool `json:"changed"`
	Declined bool `json:"declined,omitempty"`

	// changes leaves out the links, which follow from Sites.
	changes []catalog.Change
}

// PlannedServer is the server's record.
type PlannedServer struct {
	ID      string `json:"id"`
	Host    string `json:"host"`
	User    string `json:"user"`
	Port    int    `json:"port"`
	Created bool   `json:"created"`
}

// PlannedComponent is the checkout's record.
type PlannedComponent struct {
	ID string `json:"id"`
	// Kind, Name and ExtensionID are empty if no extension recognises it.
	Kind         string   `json:"kind,omitempty"`
	Name         string   `json:"name,omitempty"`
	ExtensionID  string   `json:"extension_id,omitempty"`
	LocalPath    string   `json:"local_path"`
	RemotePath   string   `json:"remote_path"`
	VersionFiles []string `json:"version_files"`
	Created      bool     `json:"created"`
	// UpdatedFields names what a record that exists gains.
	UpdatedFields []string `json:"updated_fields,omitempty"`
}

// Status says how a site stands to the component.
type Status string

// The statuses. Only the first two are deployed to.
const (
	Linked        Status = "linked"
	AlreadyLinked Status = "already_linked"
	Absent        Status = "absent"
	// Unclear means that a deploy might overwrite the wrong thing.
	Unclear Status = "unclear"
)

// PlannedSite is one site of the server.
type PlannedSite struct {
	Site

	Status Status `json:"status"`
	// RemotePath is where the component is, or would go, on this site.
	RemotePath string `json:"remote_path"`
	Reason     string `json:"reason,omitempty"`

	// moved is true if the project must be told of RemotePath.
	moved bool
}

// Deploys reports whether the site gets the component's deploys.
func (s PlannedSite) Deploys() bool { return s.Status == Linked || s.Status == AlreadyLinked }

// gainsPath covers a site that lacks the component, which may be linked by hand later.
func (s PlannedSite) gainsPath() bool { return s.moved && (s.Status == Linked || s.Status == Absent) }

// allChanges gives every edit of the config, in order.
func (p Plan) allChanges() []catalog.Change {
	changes := append([]catalog.Change{}, p.changes...)
	for _, site := range p.Sites {
		change := catalog.Change{Kind: ports.KindProject, ID: site.ProjectID}
		if site.Status == Linked {
			change.Link = p.Component.ID
		}
		if site.gainsPath() {
			entry := jsondoc.NewObject().With(path.Clean(p.Component.RemotePath), jsondoc.NewString(site.RemotePath))
			change.Fields = jsondoc.NewObject().With("path_map", entry)
		}
		if change.Link != "" || !change.Fields.IsNull() {
			changes = append(changes, change)
		}
	}
	return changes
}

// Lines describes the plan for people.
func (p Plan) Lines() []string {
	server, own := p.Server, p.Component
	about := "goes to " + own.RemotePath
	if own.Kind != "" {
		about = fmt.Sprintf("the %s %q, which %s", own.Kind, own.Name, about)
	}
	lines := []string{
		fmt.Sprintf("Server %s%s: %s@%s, port %d", server.ID, novelty(server.Created, nil), server.User, server.Host, server.Port),
		fmt.Sprintf("Component %s%s: %s", own.ID, novelty(own.Created, own.UpdatedFields), about),
	}
	for _, site := range p.Sites {
		var gains []string
		if site.Completed {
			gains = []string{"its domain or table prefix"}
		}
		if site.gainsPath() {
			gains = append(gains, "a path_map entry")
		}
		lines = append(lines, fmt.Sprintf("Project %s%s: %s; %s", site.ProjectID, novelty(site.Created, gains), site.label(), site.outcome()))
	}
	return lines
}

func (s PlannedSite) label() string { return cmp.Or(s.Domain, s.Name) + " in " + s.BasePath }

func (s PlannedSite) outcome() string {
	switch s.Status {
	case Linked:
		return "linked, at " + s.RemotePath
	case AlreadyLinked:
		return "already linked"
	default:
		return "not linked, since " + cmp.Or(s.Reason, "it does not have it")
	}
}

func novelty(created bool, gains []string) string {
	switch {
	case created:
		return " (new)"
	case len(gains) > 0:
		return " (gains " + strings.Join(gains, ", ") + ")"
	}
	return ""
}
