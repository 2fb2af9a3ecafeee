package overview

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"homeboy/domain/deploy"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/target"
)

const hostile = "<img src=x onerror=\"alert(1)\">\u202e"

// sampleReport has every kind of trouble, in its last sites.
func sampleReport(size int) FleetReport {
	report := FleetReport{ID: "clients"}
	for i := range size {
		id, left := fmt.Sprintf("client-%d", i), size-1-i
		row := ProjectReport{ProjectID: id, domain: "www." + id + ".example", linked: []string{"shop", "hours", id + "-theme"}}
		for _, name := range row.linked {
			release := target.Release{Component: name, Who: "ann@laptop", When: time.Date(2026, 3, 1+i%28, 9, 30, 0, 0, time.UTC)}
			row.standings = append(row.standings, deploy.Standing{ComponentID: name, Local: "1.2.0", Live: "1.2.0", Currency: deploy.UpToDate, Present: true, Release: &release})
		}
		row.inventory = ProjectInventory{ProjectID: id, Items: []Item{
			{Kind: "core", Name: "wordpress", Version: []string{"6.8.1", "6.10"}[min(i%9, 1)], Active: new(true)},
			{Kind: "php", Name: "php", Version: "8.3.4", Active: new(true)},
			{Kind: "plugin", Name: "forms", Title: hostile, Version: "2.0", Active: new(i%2 == 0)},
		}}
		checks := []deploy.SiteCheck{{Check: "load", Outcome: proof.Passed}, {Check: deploy.CertificateCheck, Outcome: proof.Passed, DaysLeft: new(60)}}
		var err error
		switch left % 40 {
		case 0:
			checks[0] = deploy.SiteCheck{Check: "load", Outcome: proof.Failed, Reason: "Fatal error: " + hostile}
		case 1:
			row.standings[0].Edits = target.Differences{{Path: hostile, Change: target.Modified}}
		case 3:
			checks, err, row.standings = nil, errors.New("cannot reach the server"), nil
			row.inventory = ProjectInventory{ProjectID: id, Failure: failureOf(err)}
		case 4:
			row.standings[1].Live, row.standings[1].Currency = "1.1.0", deploy.NeedsUpdate
		case 5:
			checks[1].DaysLeft, checks[1].Warning, checks[1].Reason = new(9), true, "it expires in 9 days"
		}
		row.health = judgeHealth(id, checks, err)
		row.judge(err)
		report.Projects = append(report.Projects, row)
	}
	report.arrange()
	return report
}

func TestAReportPutsTroubleFirst(t *testing.T) {
	var got []string
	for _, one := range sampleReport(7).Projects {
		got = append(got, fmt.Sprint(one.ProjectID[7:], " ", one.Verdict, " ", len(one.Trouble)))
	}
	if want := "6 failing 1, 3 failing 1, 1 attention 1, 5 attention 1, 2 attention 1, 0 fine 0, 4 fine 0"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAReportKeepsTextAsTextAndStaysNarrow(t *testing.T) {
	for size, columns := range map[int]int{3: 11, 200: 9} {
		page := string(sampleReport(size).page(time.Time{}))
		for _, banned := range []string{"<img", "<script", "\u202e", "http:", "https:", "url("} {
			if strings.Contains(page, banned) {
				t.Errorf("the page of %d has %q", size, banned)
			}
		}
		top, _, _ := strings.Cut(page, "</thead>")
		if !strings.Contains(page, "Fatal error: &lt;img") || strings.Count(page, `class="site `) != size || strings.Count(top, `scope="col"`) != columns {
			t.Errorf("the page of %d lacks a site, an error or a column:\n%s", size, top)
		}
	}
}
