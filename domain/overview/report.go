package overview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"homeboy/domain/deploy"
	"homeboy/domain/fault"
	"homeboy/domain/target"
)

// Verdict says how a site stands in a report.
type Verdict string

// The verdicts. A failing site is not healthy, or could not be checked.
const (
	VerdictFailing   Verdict = "failing"
	VerdictAttention Verdict = "attention"
	VerdictFine      Verdict = "fine"
)

func verdicts() []Verdict { return []Verdict{VerdictFailing, VerdictAttention, VerdictFine} }

// FleetReport sums up a page that was written.
type FleetReport struct {
	ID   string `json:"id"`
	HTML string `json:"html"`
	// Projects has trouble first, as the page does.
	Projects []ProjectReport `json:"projects"`
}

// ProjectReport is one site's row.
type ProjectReport struct {
	ProjectID string   `json:"project_id"`
	Verdict   Verdict  `json:"status"`
	Trouble   []string `json:"trouble"`

	domain    string
	health    ProjectHealth
	inventory ProjectInventory
	// linked names its components, which have no standings if they could not be read.
	linked    []string
	standings []deploy.Standing
}

// With returns the sites that have a verdict.
func (f FleetReport) With(verdict Verdict) []ProjectReport {
	return slices.DeleteFunc(slices.Clone(f.Projects), func(one ProjectReport) bool { return one.Verdict != verdict })
}

// Report writes a fleet's health, versions, drift and last deploys to one web page. file is absolute.
func (s *Service) Report(ctx context.Context, fleetRef, file string) (FleetReport, error) {
	id, members, err := s.someMembers(ctx, fleetRef)
	if err != nil {
		return FleetReport{}, err
	}
	if err := s.checkDestination(file); err != nil {
		return FleetReport{}, fault.IO("write "+file, err).Hint("Give --html a file in a folder that exists.")
	}
	report := FleetReport{ID: id, HTML: file, Projects: visit(s.Reporter, members, "report", "looking", func(one member) (ProjectReport, bool) {
		row := s.reportOf(ctx, one)
		return row, row.Verdict != VerdictFailing
	})}
	if ctx.Err() != nil {
		return FleetReport{}, ctx.Err()
	}
	report.arrange()
	if err := s.Files.WriteFile(file, []byte(report.page(s.Deployer.Clock())), 0o644); err != nil {
		return FleetReport{}, fault.IO("write "+file, err)
	}
	return report, nil
}

// checkDestination spares the user a long wait for a page that cannot be saved.
func (s *Service) checkDestination(file string) error {
	if info, err := s.Files.Stat(file); err == nil && info.IsDir() {
		return errors.New("it is a folder")
	}
	_, err := s.Files.Stat(filepath.Dir(file))
	return err
}

func (s *Service) reportOf(ctx context.Context, of member) ProjectReport {
	row := ProjectReport{ProjectID: of.ID, domain: of.Domain, linked: of.LinkedIDs()}
	var unread error
	var looks sync.WaitGroup
	looks.Go(func() { row.health = s.healthOf(ctx, of) })
	looks.Go(func() { row.inventory = s.inventoryOf(ctx, of) })
	if len(row.linked) > 0 {
		row.standings, unread = s.Deployer.Standings(ctx, of.Project)
	}
	looks.Wait()
	row.judge(unread)
	return row
}

// judge takes the reason why the components could not be read, if there is one.
func (p *ProjectReport) judge(unread error) {
	p.Trouble = append([]string{}, slices.Concat(p.health.Problems(), p.health.Warnings())...)
	// A server that cannot be reached says so once.
	if problem := failureOf(unread).Error; problem != "" && problem != p.health.Error {
		p.Trouble = append(p.Trouble, "components: "+problem)
	}
	if problem := p.inventory.Error; problem != "" && problem != p.health.Error && !p.inventory.unknown {
		p.Trouble = append(p.Trouble, "inventory: "+problem)
	}
	for _, one := range p.standings {
		if trouble := troubleOf(one); len(trouble) > 0 {
			p.Trouble = append(p.Trouble, one.ComponentID+": "+strings.Join(trouble, "; "))
		}
	}
	switch p.Verdict = VerdictFine; {
	case !p.health.Healthy:
		p.Verdict = VerdictFailing
	case len(p.Trouble) > 0:
		p.Verdict = VerdictAttention
	}
}

func troubleOf(one deploy.Standing) (trouble []string) {
	switch {
	case one.Err != nil:
		return []string{fault.From(one.Err).Message}
	case !one.Present:
		return []string{"not on the server"}
	case len(one.Edits) > 0:
		trouble = append(trouble, "edited on the server: "+one.Edits.String())
	case one.Release == nil && !one.ByGit:
		trouble = append(trouble, "no record of its deploy, so edits cannot be told")
	}
	if one.Release != nil && one.Release.Outcome == target.Interrupted {
		trouble = append(trouble, "its last deploy was cut short")
	}
	if one.Currency == deploy.NeedsUpdate || one.Currency == deploy.BehindRemote {
		trouble = append(trouble, fmt.Sprintf("%s is live, and the checkout has %s", cmp.Or(one.Live, "no version"), one.Local))
	}
	return trouble
}

// arrange puts trouble first, and what will get worse or be lost before what is merely behind.
func (f FleetReport) arrange() {
	f.inventory().markLagging()
	rank := func(one ProjectReport) int {
		edited := slices.ContainsFunc(one.standings, func(standing deploy.Standing) bool { return len(standing.Edits) > 0 })
		failing := one.Verdict == VerdictFailing
		return slices.Index([]bool{failing && one.health.Error == "", failing, len(one.health.Warnings()) > 0, edited, one.Verdict == VerdictAttention, true}, true)
	}
	slices.SortStableFunc(f.Projects, func(a, b ProjectReport) int { return cmp.Compare(rank(a), rank(b)) })
}

func (f FleetReport) inventory() (all FleetInventory) {
	for _, one := range f.Projects {
		all.Projects = append(all.Projects, one.inventory)
	}
	return all
}
