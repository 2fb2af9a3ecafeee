package cireport

import (
	"cmp"
	"strings"
)

// site is a project in the envelope of a deploy, a promotion or a release.
type site struct {
	ID            string `json:"project_id"`
	Status, Error string
	Hints         []string
	Results       []shipment
	Released      *shipment `json:"component_result"`
}

// shipment is one component on a site.
type shipment struct {
	ID, Status, Error string
	Hints, Warnings   []string
	Version           string `json:"local_version"`
	Previous          string `json:"previous_version"`
	RolledBack        bool   `json:"rolled_back"`
}

func (r Result) sites() []site {
	data := Data[struct {
		site
		Projects []site
		Result   struct{ Deployment struct{ Projects []site } }
	}](r.Envelope)
	if data.ID != "" && len(data.Results) > 0 {
		return []site{data.site}
	}
	return append(data.Projects, data.Result.Deployment.Projects...)
}

// SiteAnnotations name each site that failed, with the cause.
func (r Result) SiteAnnotations() (all []Annotation) {
	for _, site := range r.sites() {
		for _, one := range site.shipments() {
			if one.Status == "failed" {
				all = append(all, Annotation{Severity: "error", Source: site.ID, Code: one.ID, Message: one.Error})
			}
		}
	}
	return all
}

func (s site) shipments() []shipment {
	switch {
	case s.Released != nil:
		return []shipment{*s.Released}
	case len(s.Results) == 0:
		return []shipment{{Status: s.Status, Error: s.Error, Hints: s.Hints}}
	}
	return s.Results
}

// siteTable has a row for each component on each site, or is empty.
func siteTable(sites []site) string {
	if len(sites) == 0 {
		return ""
	}
	rows := []string{"| Site | Component | Result | Was | Version | Notes |", "|---|---|---|---|---|---|"}
	for _, site := range sites {
		for _, one := range site.shipments() {
			notes := []string{code(one.Error)}
			for _, note := range append(one.Warnings, one.Hints...) {
				notes = append(notes, code(note))
			}
			cells := []string{code(site.ID), code(one.ID), one.outcome(), code(one.Previous), code(one.Version), strings.TrimSpace(strings.Join(notes, " "))}
			for i, cell := range cells {
				cells[i] = strings.ReplaceAll(cell, "|", `\|`) // A bar ends a cell even in a code span.
			}
			rows = append(rows, "| "+strings.Join(cells, " | ")+" |")
		}
	}
	return strings.Join(rows, "\n")
}

func (s shipment) outcome() string {
	if s.RolledBack {
		return ":x: rolled back"
	}
	return cmp.Or(map[string]string{"deployed": ":white_check_mark: deployed", "failed": ":x: failed"}[s.Status], plain(s.Status))
}
