package proof

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"

	"homeboy/domain/target"
	"homeboy/ports"
)

// Runner runs commands on a site's server.
type Runner interface {
	Run(ctx context.Context, dir, command string) (target.Output, error)
}

// unlocked is a server on which nothing is written, so nothing has to be removed.
type unlocked struct{ Runner }

func (unlocked) RemoveOnLeaving(...string) {}

// Present is how a site is now.
type Present struct {
	Checks []Check
	// Addresses are those that its pages have, after their redirects.
	Addresses []*url.URL
	// Unreached says why this machine could not fetch the pages at the site's own address, if they were fetched another way.
	Unreached string
}

// Look runs the checks on a site as it stands, with nothing to compare it to and
// without writing to it. An error means that the server was lost, or ctx has ended.
func Look(ctx context.Context, site Site, server Runner, web ports.Web) (Present, error) {
	p := &Proof{site: site, server: unlocked{server}, web: web}
	var err error
	if p.loaded, err = p.runTwice(ctx, stepLoad, nil); err != nil {
		return Present{}, err
	}
	now := Present{Checks: []Check{p.loaded.check(loadCheck)}}
	if len(p.loaded.pages) == 0 {
		return now, nil
	}
	sights := p.findRoute(ctx)
	// The address of a site that did not load is a guess, which counts only as it was answered.
	home, known := originOf(p.loaded.pages[0].url), p.loaded.runtime != ""
	if known {
		now.Addresses = append(now.Addresses, home)
	}
	if p.route == nil {
		now.Checks = append(now.Checks, Check{webCheck, Failed, p.unreached})
		return now, ctx.Err()
	}
	if known || p.route.fromServer {
		now.Unreached = p.unreached
	}
	for i, seen := range sights {
		fetched := p.loaded.pages[i]
		if address, err := url.Parse(fetched.url); err == nil {
			fetched.url, now.Addresses = p.route.lead(address).Redacted(), append(now.Addresses, p.route.lead(cmp.Or(seen.address, address)))
		}
		check := fetched.check(seen.standing(i == 0))
		if failed(check) && p.loaded.works() && !slices.ContainsFunc(now.Checks, failed) {
			p.explain(ctx, &check)
		}
		now.Checks = append(now.Checks, check)
	}
	if sights[0].barred() && p.loaded.works() {
		rendered, err := p.render(ctx, p.loaded.pages[0])
		now.Checks = append(now.Checks, rendered.check(renderCheck))
		return now, err
	}
	return now, ctx.Err()
}

// findRoute takes the first by which the home page answers, and returns how the pages came out.
func (p *Proof) findRoute(ctx context.Context) []sight {
	for _, by := range slices.Concat(p.routesFromHere(), p.routesFromServer()) {
		sights := p.visitAll(ctx, by)
		if sights[0].unanswered != "" {
			p.unreached = cmp.Or(p.unreached, by.origin.Scheme+"://"+by.origin.Host+" cannot be reached: "+sights[0].unanswered)
			continue
		}
		if p.route = by; slices.ContainsFunc(sights, func(one sight) bool { return one.broken() != "" }) && pause(ctx, secondAsk) == nil {
			return p.visitAll(ctx, by)
		}
		return sights
	}
	return nil
}

// standing judges a page by itself. Only the home page must be there, since a site may hide the others.
func (s sight) standing(isHome bool) (Outcome, string) {
	switch {
	case s.barred():
		return Skipped, fmt.Sprintf("it answers %d", s.status)
	case s.broken() != "":
		return Failed, s.broken()
	case len(s.errors) > 0:
		return Failed, s.errors[0]
	case s.status == 200 && s.begun && !s.whole:
		return Failed, "it ends before its closing </html>"
	case !isHome:
		return Passed, ""
	case s.status >= 400:
		return Failed, fmt.Sprintf("it answers %d", s.status)
	case s.status == 200 && s.blank:
		return Failed, "it is blank"
	case s.posted != nil && slices.Contains([]int{500, 502, 504}, s.posted.status):
		return Failed, "past its page cache " + s.posted.broken()
	}
	return Passed, ""
}
