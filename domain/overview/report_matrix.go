package overview

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/phrase"
	"homeboy/domain/target"
)

// mostColumns keeps the page narrow where each site has components of its own. The rest share a column.
const mostColumns = 6

// componentIDs takes the ids as they are linked where the server gave none.
func (p ProjectReport) componentIDs() (ids []string) {
	if p.standings == nil {
		return p.linked
	}
	for _, one := range p.standings {
		ids = append(ids, one.ComponentID)
	}
	return ids
}

// columns names the components that most sites have, and says whether there are others.
func (f FleetReport) columns() (ids []string, others bool) {
	counts := map[string]int{}
	for _, site := range f.Projects {
		for _, id := range site.componentIDs() {
			counts[id]++
		}
	}
	ids = slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	if len(ids) <= mostColumns {
		return ids, false
	}
	return slices.DeleteFunc(ids[:mostColumns], func(id string) bool { return counts[id] == 1 }), true
}

// matrix is the table of sites by components.
func (f FleetReport) matrix() markup {
	columns, others := f.columns()
	titles := slices.Concat([]string{"Site", "Health", "Certificate", "Core", "PHP"}, columns)
	if others {
		titles = append(titles, "Other components")
	}
	titles = append(titles, "Last deploy")
	parts := []markup{heading(titles...)}
	for _, verdict := range verdicts() {
		name, sites := text(string(verdict)), f.With(verdict)
		if len(sites) > 0 {
			title := text(fmt.Sprintf("%s (%d)", verdict.Label(), len(sites)))
			parts = append(parts, element(`tbody class="group `+name+`" id="`+name+`"`, element("tr", element("th "+span(len(titles)), title))))
		}
		for _, site := range sites {
			parts = append(parts, element(`tbody class="site `+name+`"`, site.row(columns, others), site.troubleRow(len(titles)-1)), "\n")
		}
	}
	legend := element(`p class="dim"`, "A component shows its live version and the day of its deploy. A question mark is what could not be read.")
	return legend + element("table", parts...)
}

func span(columns int) markup { return `colspan="` + text(strconv.Itoa(columns)) + `"` }

func (p ProjectReport) row(columns []string, others bool) markup {
	cells := []markup{p.healthCell(), p.certificateCell(), p.itemCell("core"), p.itemCell("php")}
	for _, id := range columns {
		cells = append(cells, p.componentCell(id))
	}
	if others {
		var rest markup
		for _, id := range p.componentIDs() {
			if !slices.Contains(columns, id) {
				rest += element("div", toned("dim", id+" "), p.componentCell(id))
			}
		}
		cells = append(cells, rest)
	}
	row := element(`th scope="row" rowspan="2"`, text(p.ProjectID), below("dim", p.domain))
	for _, cell := range append(cells, p.lastDeployCell()) {
		row += element("td", cell)
	}
	return element("tr", row)
}

func (p ProjectReport) troubleRow(width int) markup {
	var lines []markup
	for _, line := range p.Trouble {
		lines = append(lines, element("li", text(line)))
	}
	return element(`tr class="trouble"`, element("td "+span(width), element("ul", lines...)))
}

func (p ProjectReport) healthCell() markup {
	switch {
	case p.health.Error != "":
		return toned("bad", "not checked")
	case !p.health.Healthy:
		return toned("bad", "failing")
	}
	return toned("good", "healthy")
}

func (p ProjectReport) certificateCell() markup {
	switch check, seen := p.health.Certificate(); {
	case !seen && p.health.Error != "":
		return toned("dim", "?")
	case !seen:
		return toned("dim", "–")
	case check.Outcome == proof.Failed:
		return toned("bad", check.Remaining())
	case check.Warning:
		return toned("warn", check.Remaining())
	default:
		return text(check.Remaining())
	}
}

func (p ProjectReport) itemCell(kind string) markup {
	at := slices.IndexFunc(p.inventory.Items, func(item Item) bool { return item.Kind == kind })
	if at < 0 {
		return toned("dim", "?")
	}
	if item := p.inventory.Items[at]; item.Newest != "" {
		return toned("warn", item.Version) + below("warn", "lags")
	}
	return text(p.inventory.Items[at].Version)
}

func (p ProjectReport) componentCell(id string) markup {
	at := slices.IndexFunc(p.standings, func(one deploy.Standing) bool { return one.ComponentID == id })
	switch {
	case !slices.Contains(p.componentIDs(), id):
		return ""
	case at < 0 || p.standings[at].Err != nil:
		return toned("dim", "?")
	case !p.standings[at].Present:
		return toned("warn", "missing")
	}
	one := p.standings[at]
	cell := text(cmp.Or(one.Live, "no version"))
	if one.Currency == deploy.NeedsUpdate || one.Currency == deploy.BehindRemote {
		cell = toned("warn", cmp.Or(one.Live, "no version"))
	}
	if len(one.Edits) > 0 {
		cell += below("bad", phrase.Count(len(one.Edits), "file edited", "files edited"))
	}
	if one.Release != nil {
		cell += below("dim", one.Release.When.UTC().Format(time.DateOnly))
	}
	return cell
}

func (p ProjectReport) lastDeployCell() markup {
	var last *target.Release
	for _, one := range p.standings {
		if one.Release != nil && (last == nil || one.Release.When.After(last.When)) {
			last = one.Release
		}
	}
	switch {
	case p.standings == nil && len(p.linked) > 0:
		return toned("dim", "?")
	case last == nil:
		return toned("dim", "–")
	}
	return text(last.When.UTC().Format("2006-01-02 15:04")) + below("dim", last.Component+" by "+last.Who)
}
