package overview

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"homeboy/domain/capture"
	"homeboy/domain/extension"
	"homeboy/domain/extension/sitescript"
	"homeboy/domain/fault"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/target"
	"homeboy/ports"
)

const listingTimeout = time.Minute

// listing is what an extension's inventory script said of a site.
type listing struct {
	items []Item
	// subSites holds the address of each site of a network, the main one too.
	subSites []string
	// skipped says why the script does not know the site, and problem why the listing is not whole.
	skipped, problem string
}

// list asks each extension that may know a site, until one does.
func (s *Service) list(ctx context.Context, site project.Project) (listing, error) {
	components, err := s.Catalog.ProjectComponents(ctx, site)
	if err != nil {
		return listing{}, err
	}
	listers, err := sitescript.Candidates(s.Extensions, site, components, func(manifest extension.Manifest) bool { return manifest.Platform.Inventory != nil })
	if err != nil {
		return listing{}, err
	}
	reached, err := s.Servers.Site(ctx, s.Catalog, site)
	if err != nil {
		return listing{}, err
	}
	said := listing{skipped: "no extension has platform.inventory in its manifest"}
	for _, ext := range listers {
		script, err := sitescript.Read(s.Files, ext, ext.Platform.Inventory.Script, ext.Platform.Inventory.Attachments)
		if err != nil {
			return listing{}, fault.New(fault.ConfigInvalidValue, "the inventory of the extension %s cannot be used: %w", ext.ID, err).
				Hint("Mend its platform.inventory, or install it again.")
		}
		if said, err = runLister(ctx, reached.Host, script.Command(site, reached.Base, nil)); err != nil || said.skipped == "" {
			return said, err
		}
	}
	return said, nil
}

func runLister(ctx context.Context, host ports.Host, command string) (listing, error) {
	limited, cancel := context.WithTimeout(ctx, listingTimeout)
	defer cancel()
	var stdout, stderr capture.Tail
	status, err := host.Run(limited, ports.Script{Text: command, Stdout: &stdout, Stderr: &stderr})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return listing{problem: "the site gave no answer in " + listingTimeout.String()}, nil
	}
	return parseListing(target.Output{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}), remote.Fault(err)
}

// parseListing wants the closing line, so that a script that dies does not look like a site with less on it.
func parseListing(output target.Output) (said listing) {
	var done bool
	var other strings.Builder
	for line := range strings.Lines(output.Stdout) {
		key, value, _ := strings.Cut(strings.TrimRight(line, "\r\n"), " ")
		switch key {
		case "homeboy:item":
			var item Item
			if json.Unmarshal([]byte(value), &item) != nil || item.Kind == "" || item.Name == "" {
				said.problem = cmp.Or(said.problem, "its script gave an item that is not JSON with a kind and a name")
				continue
			}
			said.items = append(said.items, item)
		case "homeboy:sub_site":
			said.subSites = append(said.subSites, value)
		case "homeboy:skip":
			said.skipped = value
		case "homeboy:error":
			said.problem = cmp.Or(said.problem, value)
		case "homeboy:done":
			done = true
		default:
			other.WriteString(line)
		}
	}
	if output.Stdout = other.String(); !done && said.skipped == "" {
		said.problem = cmp.Or(said.problem, "its script ended early, with "+output.Complaint())
	}
	return said
}

// err is nil if the listing is whole.
func (l listing) err() error {
	switch {
	case l.skipped != "":
		return fault.New(fault.RemoteCommandFailed, "nothing could be listed: %s", l.skipped).Hint("Check the project's base_path, and its extensions.")
	case l.problem != "":
		return fault.New(fault.RemoteCommandFailed, "%s", l.problem)
	}
	return nil
}
