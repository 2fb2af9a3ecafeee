package proof

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// sight is how a page came out.
type sight struct {
	status int
	// unanswered says why there was no answer.
	unanswered string
	// errors holds the errors that it shows, and whole is true if it ends as a page does.
	errors []string
	whole  bool
	// begun is true if it starts as a page does, and blank if it has nothing at all.
	begun, blank bool
	// address is where its redirects have led.
	address *url.URL
	// posted is how the home page came out when asked for by POST, which no cache answers.
	posted *sight
}

// barred is true if the page is kept from us, which says nothing of the site.
func (s sight) barred() bool { return slices.Contains([]int{401, 403, 405, 407, 429}, s.status) }

// broken says why the page does not work. One that is whole may merely quote an error.
func (s sight) broken() string {
	switch {
	case s.unanswered != "":
		return s.unanswered
	case len(s.errors) > 0 && s.status >= 500:
		return fmt.Sprintf("it answers %d: %s", s.status, s.errors[0])
	case s.status >= 500:
		return fmt.Sprintf("it answers %d", s.status)
	case len(s.errors) > 0 && !s.whole:
		return s.errors[0]
	}
	return ""
}

func (s sight) works() bool { return s.broken() == "" && !s.barred() }

// compare judges a page by how it was before.
func compare(before, after sight) (Outcome, string) {
	fresh := slices.DeleteFunc(slices.Clone(after.errors), func(text string) bool {
		return slices.ContainsFunc(before.errors, func(known string) bool { return withoutNumbers(known) == withoutNumbers(text) })
	})
	switch problem := after.broken(); {
	case after.barred():
		return Skipped, fmt.Sprintf("it answers %d", after.status)
	case problem != "" && before.broken() != "":
		return FailedBefore, problem
	case problem != "":
		return Failed, problem
	case before.broken() != "":
		return Passed, ""
	case len(fresh) > 0:
		return Failed, fresh[0]
	case before.whole && !after.whole && !before.barred() && after.status/100 != 3:
		return Failed, "it has lost its closing </html>"
	}
	if before.posted != nil && after.posted != nil && before.posted.works() {
		if outcome, reason := compare(*before.posted, *after.posted); outcome == Failed {
			return outcome, reason
		}
	}
	return Passed, ""
}

// withoutNumbers lets an error that has moved to another line still be the same one.
func withoutNumbers(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(char rune) bool { return char >= '0' && char <= '9' }), "")
}

func (p *Proof) errorsIn(text string) (found []string) {
	for _, pattern := range p.site.Errors {
		for _, match := range pattern.FindAllString(text, 20) {
			plain := html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(match, ""))
			found = append(found, firstLine(plain))
		}
	}
	return found
}

// read leaves out the errors that a page may only be quoting: those within a
// whole one, unless they name the target.
func (p *Proof) read(got answer) sight {
	endings := regexp.MustCompile(`(?i)</html>`).FindAllStringIndex(got.body, -1)
	seen := sight{status: got.status, whole: endings != nil, blank: strings.TrimSpace(got.body) == ""}
	seen.begun = regexp.MustCompile(`(?i)<html[\s>]`).MatchString(got.body)
	if !seen.whole || got.status >= 500 {
		seen.errors = p.errorsIn(got.body)
		return seen
	}
	end := endings[len(endings)-1][1]
	within := slices.DeleteFunc(p.errorsIn(got.body[:end]), func(text string) bool { return !strings.Contains(text, p.site.Target) })
	seen.errors = slices.Concat(within, p.errorsIn(got.body[end:]))
	return seen
}

// visit fetches a page past any cache, and follows redirects within its site.
func (p *Proof) visit(ctx context.Context, by *route, method, text string) (seen sight) {
	const mostRedirects = 8
	address, err := url.Parse(text)
	defer func() { seen.address = address }()
	for hops := 0; err == nil; hops++ {
		query := address.Query()
		query.Set("homeboy", rand.Text()[:8])
		fresh := *address
		fresh.RawQuery = query.Encode()
		got, err := by.fetch(ctx, method, fresh.String())
		if err != nil {
			return sight{unanswered: firstLine(err.Error())}
		}
		next, err := address.Parse(got.location)
		switch {
		case got.status/100 != 3 || got.location == "" || err != nil || (!sameSite(next, address) && !sameSite(next, by.origin)):
			return p.read(got)
		case hops == mostRedirects:
			return sight{unanswered: "it redirects without end"}
		}
		address, method = next, "GET"
	}
	return sight{unanswered: "its address is not valid"}
}

func sameSite(a, b *url.URL) bool {
	return strings.TrimPrefix(a.Hostname(), "www.") == strings.TrimPrefix(b.Hostname(), "www.")
}

// visitAll fetches the pages side by side, unless the server has to.
func (p *Proof) visitAll(ctx context.Context, by *route) []sight {
	sights := make([]sight, len(p.loaded.pages)+1)
	var visits sync.WaitGroup
	for i := range sights {
		method, one := "POST", p.loaded.pages[0]
		if i < len(p.loaded.pages) {
			method, one = "GET", p.loaded.pages[i]
		}
		if visits.Go(func() { sights[i] = p.visit(ctx, by, method, one.url) }); by.fromServer {
			visits.Wait()
		}
	}
	visits.Wait()
	sights[0].posted = &sights[len(sights)-1]
	return sights[:len(sights)-1]
}

// lookFirst takes the route by which our own script answers, since that surely
// leads to this server. Failing that, it takes the first that leads anywhere.
func (p *Proof) lookFirst(ctx context.Context, routes []*route) {
	for _, by := range routes {
		var sights []sight
		var visiting sync.WaitGroup
		if p.route == nil && !by.fromServer {
			visiting.Go(func() { sights = p.visitAll(ctx, by) })
		}
		answers, err := p.ping(ctx, by)
		if visiting.Wait(); err != nil {
			p.unreached = cmp.Or(p.unreached, by.origin.Scheme+"://"+by.origin.Host+" cannot be reached: "+firstLine(err.Error()))
			continue
		}
		if by.ours = answers; !by.ours && (p.route != nil || by.unsure) {
			continue
		}
		// A passing hitch must not look like a site that was already down.
		if sights == nil || slices.ContainsFunc(sights, func(one sight) bool { return one.broken() != "" }) {
			sights = p.visitAll(ctx, by)
		}
		if !by.ours && sights[0].unanswered != "" {
			p.unreached = cmp.Or(p.unreached, by.origin.Scheme+"://"+by.origin.Host+" cannot be reached: "+sights[0].unanswered)
			continue
		}
		if p.route, p.before = by, sights; by.ours {
			return
		}
	}
}

func (p *Proof) judgePages(ctx context.Context) []Check {
	if p.route == nil {
		return []Check{{webCheck, Skipped, cmp.Or(p.unreached, "the site's address is not known")}}
	}
	var checks []Check
	for i, after := range p.visitAll(ctx, p.route) {
		outcome, reason := compare(p.before[i], after)
		if outcome == Passed && p.isStale() {
			outcome, reason = Skipped, "it may still come from the old code in PHP's opcache"
		}
		checks = append(checks, p.loaded.pages[i].check(outcome, reason))
	}
	return checks
}

func (p page) check(outcome Outcome, reason string) Check {
	if reason != "" {
		shown, _, _ := strings.Cut(p.url, "?")
		reason = shown + ": " + reason
	}
	return Check{p.name, outcome, reason}
}
