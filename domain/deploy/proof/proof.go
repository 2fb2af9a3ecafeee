// Package proof shows that a site which worked before a switch works after it.
// An extension's script loads the site on the server and names its pages. The
// same checks run before and after, and only what got worse counts.
package proof

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"homeboy/domain/fault"
	"homeboy/domain/target"
	"homeboy/ports"
)

// Outcome says how one check ended.
type Outcome string

// The outcomes of a check.
const (
	Passed Outcome = "passed"
	Failed Outcome = "failed"
	// FailedBefore fails now, but did so before the switch too.
	FailedBefore Outcome = "failed_before"
	// Skipped could not tell.
	Skipped Outcome = "skipped"
)

// Check is one thing that was tried.
type Check struct {
	Check   string  `json:"check"`
	Outcome Outcome `json:"outcome"`
	Reason  string  `json:"reason,omitempty"`
}

// The checks that are not pages.
const (
	loadCheck   = "load"
	renderCheck = "render"
	webCheck    = "web"
	cacheCheck  = "opcache"
)

// Proved reports whether any check has shown that the site works.
func Proved(checks []Check) bool {
	return slices.ContainsFunc(checks, func(one Check) bool { return one.Outcome == Passed && one.Check != cacheCheck })
}

// Server runs commands under the target's lock.
type Server interface {
	Run(ctx context.Context, dir, command string) (target.Output, error)
	// RemoveOnLeaving has files removed when the lock is freed, even if the client is lost.
	RemoveOnLeaving(paths ...string)
}

// Site says what to prove.
type Site struct {
	Base, Domain string
	// Target is the folder, or the one file, that changes.
	Target string
	// Script returns the command that runs the extension's script with more
	// variables. If it is nil, there is only the cache to clear.
	Script func(variables map[string]string) string
	// Errors find an error's text in a page, and Headers go with each request for one.
	Errors  []*regexp.Regexp
	Headers map[string]string
	// HealthURLs are those of the configured checks. They may hold a password.
	HealthURLs []string
}

// secondAsk is the pause before a failing check is tried again.
const secondAsk = 500 * time.Millisecond

// Proof is one site's way through one switch. Its methods are called in the
// order in which they stand here.
type Proof struct {
	site   Site
	server Server
	web    ports.Web

	// loaded is what the script said before the switch. rendered has the pages
	// that came out on the command line then, if fetching them might tell nothing.
	loaded   report
	rendered []page
	// route is how the pages are reached, and before how they were. unreached says why there is no route.
	route     *route
	before    []sight
	unreached string
	looking   sync.WaitGroup
	cache     cache

	checks   []Check
	warnings []string
}

// Begin loads the site, and starts to fetch its pages, which goes on while the caller stages.
func Begin(ctx context.Context, site Site, server Server, web ports.Web) (*Proof, error) {
	p := &Proof{site: site, server: server, web: web, cache: newCache(site.Target)}
	if site.Script == nil {
		return p, nil
	}
	var err error
	if p.loaded, err = p.runTwice(ctx, stepLoad, nil); err != nil || len(p.loaded.pages) == 0 {
		return p, err
	}
	// A script inside the target would count as an edit, and leave with the old files.
	outside := slices.DeleteFunc(slices.Clone(p.loaded.folders), func(one folder) bool { return strings.HasPrefix(one.dir+"/", site.Target+"/") })
	if err := p.plant(ctx, outside); err != nil {
		return p, err
	}
	p.looking.Go(func() { p.lookFirst(ctx, p.routesFromHere()) })
	return p, nil
}

// Ready ends the first look. What this machine cannot reach, the server may.
func (p *Proof) Ready(ctx context.Context) error {
	if p.looking.Wait(); len(p.loaded.pages) == 0 {
		return ctx.Err()
	}
	if p.route == nil || !p.route.ours {
		p.lookFirst(ctx, p.routesFromServer())
	}
	if !p.loaded.works() || (p.route != nil && p.before[0].works() && p.cache.served != nil && !p.isStale()) {
		return ctx.Err()
	}
	for _, one := range p.loaded.pages {
		said, err := p.render(ctx, one)
		if err != nil || said.skipped != "" {
			return err
		}
		if said.works() {
			p.rendered = append(p.rendered, one)
		}
	}
	return nil
}

// Judge looks again, and returns an error if the site is worse.
func (p *Proof) Judge(ctx context.Context) error {
	if p.site.Script == nil {
		return nil
	}
	checks, err := p.look(ctx)
	if err == nil && slices.ContainsFunc(checks, failed) {
		if err = pause(ctx, secondAsk); err == nil {
			checks, err = p.look(ctx)
		}
	}
	if ctx.Err() != nil {
		return fault.New(fault.Interrupted, "interrupted before the site was proved")
	}
	if err != nil {
		return err
	}
	p.checks = checks
	for _, one := range checks {
		if one.Outcome == FailedBefore {
			p.warn("the site's " + one.Check + " check failed before this release too: " + one.Reason)
		}
	}
	at := slices.IndexFunc(checks, failed)
	if at < 0 {
		return nil
	}
	return fault.New(fault.DeployUnhealthy, "the release broke the site: %s", p.explain(ctx, &checks[at])).
		Hint(`Mend that and deploy again. To deploy without this proof, set "prove": false on the component or the project.`)
}

// Recovered says so if the site is still worse, now that the release has been taken back.
func (p *Proof) Recovered(ctx context.Context) {
	if !slices.ContainsFunc(p.checks, failed) {
		return
	}
	checks, _ := p.look(ctx) // a lost link shows in the next step
	if at := slices.IndexFunc(checks, failed); at >= 0 {
		p.warn("the site still fails with the old files back, so look at it now: " + checks[at].Reason)
	}
}

// Report returns what was tried, and what the user should know besides.
func (p *Proof) Report() (checks []Check, warnings []string) {
	p.looking.Wait()
	if p.cache.check.Outcome != "" {
		return append(slices.Clone(p.checks), p.cache.check), p.warnings
	}
	return p.checks, p.warnings
}

func failed(one Check) bool { return one.Outcome == Failed }

func (p *Proof) warn(warning string) {
	if !slices.Contains(p.warnings, warning) {
		p.warnings = append(p.warnings, warning)
	}
}

// look runs every check once, and compares each with how it was before.
func (p *Proof) look(ctx context.Context) ([]Check, error) {
	var pages []Check
	var fetching sync.WaitGroup
	if p.route != nil && p.route.fromServer {
		pages = p.judgePages(ctx)
	} else {
		fetching.Go(func() { pages = p.judgePages(ctx) })
	}
	load, err := p.judgeLoad(ctx)
	checks := []Check{load}
	if len(p.rendered) > 0 && err == nil {
		var render Check
		render, err = p.judgeRendering(ctx)
		checks = append(checks, render)
	}
	fetching.Wait()
	// Code that needs the web server's PHP may well fail under an older one.
	if theirs, ours := p.cache.version, p.loaded.runtime; failed(load) && theirs != "" && ours != "" && theirs != ours && p.cache.isClear() &&
		Proved(pages) && !slices.ContainsFunc(pages, failed) {
		checks[0] = Check{loadCheck, Skipped, "it fails under the command line's PHP " + ours + ", but the site runs on " + theirs + ": " + load.Reason}
		p.warn(checks[0].Reason)
	}
	return append(checks, pages...), err
}

func (p *Proof) judgeLoad(ctx context.Context) (Check, error) {
	if p.loaded.skipped != "" {
		return Check{loadCheck, Skipped, p.loaded.skipped}, nil
	}
	after, err := p.run(ctx, stepLoad, nil)
	check := after.check(loadCheck)
	if failed(check) && !p.loaded.works() {
		check.Outcome = FailedBefore
	}
	return check, err
}

func (p *Proof) judgeRendering(ctx context.Context) (Check, error) {
	for _, one := range p.rendered {
		if after, err := p.render(ctx, one); err != nil || !after.works() {
			return after.check(renderCheck), err
		}
	}
	return Check{Check: renderCheck, Outcome: Passed}, nil
}

// explain names the error behind a page that fails without showing one.
func (p *Proof) explain(ctx context.Context, check *Check) string {
	at := slices.IndexFunc(p.loaded.pages, func(one page) bool { return one.name == check.Check })
	if at < 0 {
		return check.Reason
	}
	variables := map[string]string{"HOMEBOY_URL": p.loaded.pages[at].url}
	var found report
	if served := p.cache.served; served != nil {
		// The web server's own PHP is the truest witness, and there may be no other.
		name := p.cache.name("explain")
		variables["HOMEBOY_WEB_FILE"] = served.dir + "/" + name
		p.server.RemoveOnLeaving(variables["HOMEBOY_WEB_FILE"])
		if _, err := p.run(ctx, stepRender, variables); err == nil {
			answer, _ := p.route.fetch(ctx, "GET", served.url+"/"+name) // without one there is the command line
			found = parseReport(answer.body)
		}
		delete(variables, "HOMEBOY_WEB_FILE")
	}
	if found.problem == "" {
		found, _ = p.run(ctx, stepRender, variables) // the page's own failure is reason enough
	}
	if found.named && !regexp.MustCompile(`line \d|\.php:\d`).MatchString(check.Reason) {
		check.Reason = found.problem + " (" + check.Reason + ")"
	}
	return check.Reason
}

func pause(ctx context.Context, length time.Duration) error {
	select {
	case <-time.After(length):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
