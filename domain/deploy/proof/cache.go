package proof

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	_ "embed" // for the scripts
	"fmt"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/shell"
)

var (
	//go:embed ping.php
	pingScript string
	//go:embed clear.php
	clearScript string
	//go:embed plant.sh
	plantScript string
)

const (
	// usualWait outlasts PHP's default of two seconds, which it counts in whole ones.
	usualWait   = 3 * time.Second
	longestWait = 11 * time.Second
	// longestHealthWait is longer, since the command line cannot stand in for a health check.
	longestHealthWait = 61 * time.Second
)

// cache is the web server's opcache, which only a web request can clear. So two
// scripts wait in the site while the deploy runs: one says what PHP allows, and
// the other clears. Neither takes any input, and nobody can guess their names.
type cache struct {
	// prefix is the same for every deploy of a target, so that the next finds what a killed one left.
	prefix, token string
	planted       []folder
	// served is the folder in which the web server runs them.
	served *folder
	// version is that of the web server's PHP.
	version string
	// off is true if there is no opcache, and closed if it may not be cleared.
	off, closed bool
	// wait is how long PHP takes to notice a change by itself. Negative is never.
	wait  time.Duration
	check Check
}

func newCache(target string) cache {
	sum := sha256.Sum256([]byte(target))
	return cache{prefix: fmt.Sprintf("homeboy-%x-", sum[:4]), token: strings.ToLower(rand.Text()), wait: usualWait}
}

func (c *cache) name(job string) string { return c.prefix + c.token + "-" + job + ".php" }

func (c *cache) isClear() bool { return c.check.Outcome == Passed }

// isStale is true if the cache is known to keep old code for longer than a deploy can wait.
func (p *Proof) isStale() bool {
	limit := longestWait
	if len(p.site.HealthURLs) > 0 {
		limit = longestHealthWait
	}
	return (p.cache.closed || p.cache.check.Outcome == Skipped) && (p.cache.wait < 0 || p.cache.wait > limit)
}

func (c *cache) files(folders []folder) (paths []string) {
	for _, one := range folders {
		paths = append(paths, one.dir+"/"+c.name("ping"), one.dir+"/"+c.name("clear"))
	}
	return paths
}

func phpString(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(text) + "'"
}

// plant writes the scripts into each of some folders that takes them.
func (p *Proof) plant(ctx context.Context, folders []folder) error {
	p.server.RemoveOnLeaving(p.cache.files(folders)...)
	lines := []string{plantScript}
	for i, one := range folders {
		// A web server that is kept in a folder of its own knows the target only from here.
		relative := strings.Repeat("/..", strings.Count(one.dir, "/")) + p.site.Target
		for above := one.dir; above != "/" && above != "."; above = path.Dir(above) {
			if rest, inside := strings.CutPrefix(p.site.Target+"/", above+"/"); inside {
				relative = strings.Repeat("/..", strings.Count(one.dir[len(above):], "/")) + "/" + rest
				break
			}
		}
		clearing := strings.NewReplacer("'TARGET'", phpString(p.site.Target), "'RELATIVE'", phpString(strings.TrimSuffix(relative, "/"))).Replace(clearScript)
		lines = append(lines, "plant "+shell.Join(one.dir, p.cache.prefix, p.cache.name("ping"), pingScript, p.cache.name("clear"), clearing)+" && echo "+strconv.Itoa(i))
	}
	output, err := p.server.Run(ctx, "", strings.Join(lines, "\n"))
	p.cache.planted = nil
	for i, one := range folders {
		if slices.Contains(strings.Fields(output.Stdout), strconv.Itoa(i)) {
			p.cache.planted = append(p.cache.planted, one)
		}
	}
	return err
}

// ping reports whether our script answers by a route, and learns what it says.
func (p *Proof) ping(ctx context.Context, by *route) (bool, error) {
	for _, one := range p.cache.planted {
		got, err := by.fetch(ctx, "GET", one.url+"/"+p.cache.name("ping"))
		if err != nil {
			return false, err
		}
		var state string
		var seconds int
		_, said, _ := strings.Cut(got.body, "homeboy:ping ")
		if _, err := fmt.Sscan(said, &p.cache.version, &state, &seconds); err == nil {
			p.cache.served, p.cache.off, p.cache.closed = &one, state == "off", state == "closed"
			p.cache.wait = time.Duration(seconds) * time.Second
			return true, nil
		}
	}
	return false, nil
}

// Refresh has visitors get the files that are live now. It follows every switch.
func (p *Proof) Refresh(ctx context.Context) error {
	switched := time.Now()
	if len(p.loaded.pages) == 0 || len(p.cache.planted) == 0 {
		defer p.uproot(ctx)
		if cached, err := p.plantLate(ctx); err != nil || !cached {
			return err
		}
	}
	reason := p.clear(ctx)
	if reason == "" {
		p.cache.check = Check{Check: cacheCheck, Outcome: Passed}
		return nil
	}
	advice := "so visitors get the new code only once PHP looks at its files again"
	if p.cache.wait < 0 {
		advice = "and it never looks at its files again, so visitors get the old code until you reload PHP"
	} else if p.cache.served == nil {
		advice += "; with opcache.validate_timestamps=0 you must reload it"
	}
	p.cache.check = Check{cacheCheck, Skipped, reason}
	if p.site.Script != nil || p.isStale() {
		p.warn("could not clear PHP's opcache, " + advice + ": " + reason)
	}
	if p.isStale() || (p.route == nil && len(p.site.HealthURLs) == 0) {
		return nil // waiting would change nothing that is going to be fetched
	}
	return pause(ctx, p.cache.wait-time.Since(switched))
}

// clear returns why it could not.
func (p *Proof) clear(ctx context.Context) string {
	switch {
	case p.cache.off:
		return ""
	case p.cache.closed:
		return "the host does not allow opcache_invalidate()"
	case len(p.cache.planted) == 0:
		return "the server's user cannot write a script into the site"
	case p.route == nil:
		return cmp.Or(p.unreached, "the site's address is not known")
	case p.cache.served == nil:
		return "the web server would not run a script that was put in the site"
	}
	// A page cache could answer a second GET, and a firewall could refuse a POST.
	for _, method := range []string{"POST", "GET"} {
		if got, _ := p.route.fetch(ctx, method, p.cache.served.url+"/"+p.cache.name("clear")+"?"+rand.Text()); strings.Contains(got.body, "homeboy:cleared") {
			return ""
		}
	}
	return "the script that clears it gave no answer"
}

// plantLate is for a site whose web root may be the target, so that the scripts
// can go in only after the switch. It reports false if there is no PHP to clear.
func (p *Proof) plantLate(ctx context.Context) (bool, error) {
	if len(p.loaded.pages) == 0 {
		return p.plantForHealthCheck(ctx)
	}
	err := p.plant(ctx, p.loaded.folders)
	if err == nil && p.route != nil {
		_, _ = p.ping(ctx, p.route) // the pages say if the site cannot be reached
	}
	return true, err
}

// uproot removes scripts that were planted late, before anything records the live files.
func (p *Proof) uproot(ctx context.Context) {
	if len(p.cache.planted) > 0 {
		_, _ = p.server.Run(ctx, "", shell.Join(append([]string{"rm", "-f"}, p.cache.files(p.cache.planted)...)...)) // leaving removes them too
	}
	p.cache.planted, p.cache.served = nil, nil
}

// plantForHealthCheck is for a site that only its health check's address tells of.
func (p *Proof) plantForHealthCheck(ctx context.Context) (bool, error) {
	if len(p.site.HealthURLs) == 0 {
		return false, nil
	}
	found, err := p.server.Run(ctx, "", shell.Join("find", p.site.Target, "-name", "*.php")+" 2>/dev/null | head -n 1")
	if err != nil || found.Stdout == "" {
		return false, err
	}
	origin := originOf(p.site.HealthURLs[0])
	if err := p.plant(ctx, likelyFolders(p.site, p.site.HealthURLs[0])); err != nil {
		return false, err
	}
	p.route = &route{origin: origin, home: origin, get: p.getFromHere}
	_, _ = p.ping(ctx, p.route) // the health check says if the site cannot be reached
	return true, nil
}

// likelyFolders guesses which folders an address is served from.
func likelyFolders(site Site, text string) []folder {
	address, err := url.Parse(text)
	if err != nil {
		return nil
	}
	root := address.Scheme + "://" + address.Host
	var folders []folder
	if above, _, found := strings.Cut(address.EscapedPath(), "/"+url.PathEscape(path.Base(site.Target))+"/"); found {
		folders = append(folders, folder{root + above, path.Dir(site.Target)})
	}
	for _, dir := range []string{site.Base, site.Target} {
		for _, name := range []string{"", "/public", "/web", "/public_html"} {
			if one := (folder{root, dir + name}); !slices.Contains(folders, one) {
				folders = append(folders, one)
			}
		}
	}
	return folders
}
