package overview

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"homeboy/domain/version"
)

// FleetInventory is what each site of a fleet has installed.
type FleetInventory struct {
	ID       string             `json:"id"`
	Projects []ProjectInventory `json:"projects"`
}

// ProjectInventory is one site's. With a failure, its items may be only some, or none.
type ProjectInventory struct {
	ProjectID string `json:"project_id"`
	Items     []Item `json:"items"`
	Failure

	// unknown is true if no extension knows the site.
	unknown bool
}

// Item is one installed thing, such as a plugin.
type Item struct {
	Kind    string `json:"kind"`
	Name    string `json:"name"`
	Version string `json:"version"`
	// Active is nil if the site could not tell.
	Active *bool  `json:"active"`
	Title  string `json:"title,omitempty"`
	// Type sets it apart within its kind, such as must-use.
	Type string `json:"type,omitempty"`
	// Network is true if it is active for a whole network.
	Network bool `json:"network,omitempty"`
	// Parent names the item that it builds on.
	Parent string `json:"parent,omitempty"`
	// Newest is set if another site of the fleet has a later version.
	Newest string `json:"newest,omitempty"`
}

// Inventory lists what is installed on each site of a fleet: all of it, or the
// items that have one of some names or titles.
func (s *Service) Inventory(ctx context.Context, fleetRef string, names []string) (FleetInventory, error) {
	id, members, err := s.someMembers(ctx, fleetRef)
	if err != nil {
		return FleetInventory{}, err
	}
	inventory := FleetInventory{ID: id}
	inventory.Projects = visit(s.Reporter, members, "inventory", "listing", func(one member) (ProjectInventory, bool) {
		listed := s.inventoryOf(ctx, one)
		return listed, listed.Error == ""
	})
	inventory.markLagging()
	if len(names) > 0 {
		inventory.keepOnly(names)
	}
	return inventory, ctx.Err()
}

func (s *Service) inventoryOf(ctx context.Context, of member) ProjectInventory {
	var said listing
	err := of.err
	if err == nil {
		said, err = s.list(ctx, of.Project)
	}
	return ProjectInventory{ProjectID: of.ID, Items: append([]Item{}, said.items...), Failure: failureOf(cmp.Or(err, said.err())), unknown: said.skipped != ""}
}

// Incomplete reports whether any site could not be listed in full.
func (f FleetInventory) Incomplete() bool {
	return slices.ContainsFunc(f.Projects, func(one ProjectInventory) bool { return one.Error != "" })
}

func (f FleetInventory) keepOnly(names []string) {
	for i, site := range f.Projects {
		f.Projects[i].Items = slices.DeleteFunc(site.Items, func(item Item) bool {
			return !slices.ContainsFunc(names, func(name string) bool {
				return strings.EqualFold(name, item.Name) || strings.EqualFold(name, item.Title)
			})
		})
	}
}

func (f FleetInventory) markLagging() {
	newest := map[[2]string]string{}
	for _, holding := range f.Holdings() {
		if key := [2]string{holding.Kind, holding.Name}; newest[key] == "" {
			newest[key] = holding.Version
		}
	}
	for _, site := range f.Projects {
		for i, item := range site.Items {
			site.Items[i].Newest = ""
			if best := newest[[2]string{item.Kind, item.Name}]; best != item.Version && version.Higher(best, item.Version) {
				site.Items[i].Newest = best
			}
		}
	}
}

// Holding is one version of an item, and the sites that have it.
type Holding struct {
	Kind, Name, Title, Version string
	// Newest is set if this version lags.
	Newest string
	// Sites holds each project's id, with what sets its copy apart, as in "shop (inactive)".
	Sites []string
}

// Holdings turns the inventory around: by kind and name, and then newest first.
func (f FleetInventory) Holdings() []Holding {
	var holdings []Holding
	var kinds []string
	places := map[[3]string]int{}
	for _, site := range f.Projects {
		for _, item := range site.Items {
			key := [3]string{item.Kind, item.Name, item.Version}
			if _, known := places[key]; !known {
				places[key] = len(holdings)
				holdings = append(holdings, Holding{Kind: item.Kind, Name: item.Name, Title: item.Title, Version: item.Version, Newest: item.Newest})
			}
			if !slices.Contains(kinds, item.Kind) {
				kinds = append(kinds, item.Kind)
			}
			holdings[places[key]].Sites = append(holdings[places[key]].Sites, site.ProjectID+item.remarks())
		}
	}
	slices.SortStableFunc(holdings, func(a, b Holding) int {
		if order := cmp.Or(cmp.Compare(slices.Index(kinds, a.Kind), slices.Index(kinds, b.Kind)), cmp.Compare(a.Name, b.Name)); order != 0 {
			return order
		}
		return newerFirst(a.Version, b.Version)
	})
	return holdings
}

// newerFirst puts what is no version last.
func newerFirst(a, b string) int {
	if order, ordered := version.Compare(b, a); ordered {
		return order
	}
	switch {
	case version.Same(a, a):
		return -1
	case version.Same(b, b):
		return 1
	}
	return cmp.Compare(b, a)
}

func (i Item) remarks() string {
	var words []string
	switch {
	case i.Active == nil:
		words = append(words, "perhaps active")
	case !*i.Active:
		words = append(words, "inactive")
	case i.Network:
		words = append(words, "network-wide")
	}
	if i.Type != "" {
		words = append(words, i.Type)
	}
	if len(words) == 0 {
		return ""
	}
	return " (" + strings.Join(words, ", ") + ")"
}
