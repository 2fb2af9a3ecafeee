package overview

import (
	_ "embed" // for the style
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/phrase"
)

//go:embed report.css
var reportStyle string

// Label words a verdict.
func (v Verdict) Label() string {
	return map[Verdict]string{VerdictFailing: "Failing", VerdictAttention: "To look at", VerdictFine: "Fine"}[v]
}

// page has no script, and its policy lets it fetch nothing.
func (f FleetReport) page(now time.Time) markup {
	title := text("Fleet " + f.ID)
	var tiles []markup
	for _, verdict := range verdicts() {
		name, count := text(string(verdict)), len(f.With(verdict))
		opening := `a class="` + name + `" href="#` + name + `"`
		if count == 0 {
			opening = `a class="none"`
		}
		tiles = append(tiles, element(opening, element("b", text(strconv.Itoa(count))), text(verdict.Label())))
	}
	software, lagging := f.software()
	tiles = append(tiles, element(`a href="#software"`, element("b", text(strconv.Itoa(lagging))), "Items that lag"))
	return "<!doctype html>\n" + element(`html lang="en"`,
		element("head",
			`<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">`,
			`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
			element("title", title), element("style", markup(reportStyle))),
		element("body",
			element("h1", title),
			element(`p class="dim"`, text(phrase.Count(len(f.Projects), "site", "sites")+", as of "+now.UTC().Format("2006-01-02 15:04 UTC"))),
			element("nav", tiles...), f.matrix(), software),
	) + "\n"
}

// software has a row for each item, those that lag somewhere first, and counts those.
func (f FleetReport) software() (section markup, lagging int) {
	var behind, even []markup
	for holdings := f.inventory().Holdings(); len(holdings) > 0; {
		first := holdings[0]
		end := slices.IndexFunc(holdings, func(other Holding) bool { return other.Kind != first.Kind || other.Name != first.Name })
		if end < 0 {
			end = len(holdings)
		}
		if row, lags := softwareRow(holdings[:end]); lags {
			behind = append(behind, row)
		} else {
			even = append(even, row)
		}
		holdings = holdings[end:]
	}
	parts := []markup{element(`h2 id="software"`, "Installed software")}
	var unlisted []string
	for _, one := range f.Projects {
		if one.inventory.Error != "" {
			unlisted = append(unlisted, one.ProjectID)
		}
	}
	if len(unlisted) > 0 {
		parts = append(parts, element(`p class="bad"`, text("Not listed, or only in part: "+strings.Join(unlisted, ", "))))
	}
	if rows := slices.Concat(behind, even); len(rows) > 0 {
		parts = append(parts, element("table", heading("Item", "Kind", "Versions and their sites"), element("tbody", rows...)))
	}
	return joined(parts), len(behind)
}

func softwareRow(versions []Holding) (row markup, lags bool) {
	const mostShown = 8
	var lines []markup
	for _, one := range versions {
		version, sites := toned("", orDash(one.Version)), text(strings.Join(one.Sites, ", "))
		if one.Newest != "" {
			version, lags = toned("warn", one.Version+" lags"), true
		}
		if len(one.Sites) > mostShown {
			sites = element("details", element("summary", text(fmt.Sprintf("%d sites", len(one.Sites)))), sites)
		}
		lines = append(lines, element("dt", version), element("dd", sites))
	}
	first := versions[0]
	name := text(first.Name)
	if first.Title != "" && !strings.EqualFold(first.Title, first.Name) {
		name += below("dim", first.Title)
	}
	return element("tr", element(`th scope="row"`, name), element("td", text(first.Kind)), element(`td class="wide"`, element("dl", lines...))) + "\n", lags
}

func heading(titles ...string) markup {
	cells := make([]markup, len(titles))
	for i, title := range titles {
		cells[i] = element(`th scope="col"`, text(title))
	}
	return element("thead", element("tr", cells...))
}

func orDash(content string) string {
	if content == "" {
		return "–"
	}
	return content
}
