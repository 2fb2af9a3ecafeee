package proof

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"homeboy/domain/shell"
	"homeboy/ports"
)

const (
	pageTimeout = 20 * time.Second
	// maxPageSize is how much of a page is searched.
	maxPageSize = 16 << 20
)

// answer is a web server's.
type answer struct {
	status         int
	body, location string
}

// route is one way to reach a site.
type route struct {
	// origin takes the place of home, the origin of the site's own addresses.
	origin, home *url.URL
	get          func(ctx context.Context, method string, address *url.URL) (answer, error)
	fromServer   bool
	// unsure is true if it may well lead to another site, and ours once our script has answered by it.
	unsure, ours bool
}

func isWebAddress(text string) bool {
	address, err := url.Parse(text)
	return err == nil && address.Host != "" && (address.Scheme == "http" || address.Scheme == "https")
}

func originOf(text string) *url.URL {
	address, err := url.Parse(text)
	if err != nil {
		return &url.URL{}
	}
	return &url.URL{Scheme: address.Scheme, User: address.User, Host: address.Host}
}

// lead gives the address that one of the site's own has by this route.
func (r *route) lead(address *url.URL) *url.URL {
	led := *address
	if led.Host == r.home.Host && led.Scheme == r.home.Scheme {
		led.Scheme, led.Host = r.origin.Scheme, r.origin.Host
	}
	return &led
}

// fetch makes one request, and follows no redirect.
func (r *route) fetch(ctx context.Context, method, text string) (answer, error) {
	address, err := url.Parse(text)
	if err != nil {
		return answer{}, errors.New("its address is not valid")
	}
	address = r.lead(address)
	if address.Host == r.origin.Host && (address.Scheme == r.origin.Scheme || address.Scheme == "https") {
		address.User = r.origin.User
	}
	limited, cancel := context.WithTimeout(ctx, pageTimeout)
	defer cancel()
	got, err := r.get(limited, method, address)
	if err != nil && errors.Is(limited.Err(), context.DeadlineExceeded) {
		err = fmt.Errorf("no answer in %s", pageTimeout)
	}
	return got, err
}

// origins lists the site's own and then the project's domain, since a copy of a
// site may still have the address of the original.
func (p *Proof) origins() []*url.URL {
	origins := []*url.URL{originOf(p.loaded.pages[0].url)}
	candidates := []string{"https://" + p.site.Domain, "http://" + p.site.Domain}
	if isWebAddress(p.site.Domain) {
		candidates = []string{p.site.Domain}
	}
	for _, text := range candidates {
		if other := originOf(text); isWebAddress(text) && !slices.ContainsFunc(origins, func(known *url.URL) bool { return known.String() == other.String() }) {
			origins = append(origins, other)
		}
	}
	return origins
}

func (p *Proof) routesFromHere() (routes []*route) {
	origins := p.origins()
	for _, origin := range origins {
		// A health check may know the site's password.
		for _, text := range p.site.HealthURLs {
			if known := originOf(text); known.Host == origin.Host && known.Scheme == origin.Scheme && known.User != nil {
				origin = known
			}
		}
		routes = append(routes, &route{origin: origin, home: origins[0], get: p.getFromHere})
	}
	return routes
}

// routesFromServer also tries its own loopback, for a name that does not lead to it yet.
func (p *Proof) routesFromServer() []*route {
	origins := p.origins()
	var routes []*route
	if p.route == nil {
		for _, origin := range origins {
			routes = append(routes, &route{origin: origin, home: origins[0], get: p.getByCurl(), fromServer: true})
		}
	}
	if len(p.cache.planted) == 0 {
		return routes
	}
	return append(routes, &route{origin: origins[0], home: origins[0], get: p.getByCurl("--connect-to", "::127.0.0.1:"), fromServer: true, unsure: true})
}

func (p *Proof) headers() map[string]string {
	headers := map[string]string{"Cache-Control": "no-cache", "Pragma": "no-cache", "Accept": "text/html,*/*"}
	maps.Copy(headers, p.site.Headers)
	return headers
}

func (p *Proof) getFromHere(ctx context.Context, method string, address *url.URL) (answer, error) {
	response, err := p.web.Do(ctx, ports.WebRequest{Method: method, URL: address.String(), Headers: p.headers(), StopAtRedirect: true})
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxPageSize))
	return answer{response.Status, string(body), response.Header("Location")}, err
}

// getByCurl sends nothing secret, so a certificate that is not yet valid is no obstacle.
func (p *Proof) getByCurl(flags ...string) func(context.Context, string, *url.URL) (answer, error) {
	const ending = "\nhomeboy-status "
	return func(ctx context.Context, method string, address *url.URL) (answer, error) {
		words := slices.Concat([]string{"curl", "-q", "-gksS", "-A", "homeboy", "--connect-timeout", "5", "-w", ending + "%{http_code} %{redirect_url}"}, flags)
		for name, value := range p.headers() {
			words = append(words, "-H", name+": "+value)
		}
		if method == "POST" {
			words = append(words, "-d", "")
		}
		output, err := p.server.Run(ctx, "", shell.Join(append(words, "--url", address.String())...))
		at := strings.LastIndex(output.Stdout, ending)
		if err == nil && (output.Status != 0 || at < 0) {
			err = errors.New("from the server, " + firstLine(output.Stderr))
		}
		if err != nil {
			return answer{}, err
		}
		code, location, _ := strings.Cut(output.Stdout[at+len(ending):], " ")
		status, err := strconv.Atoi(code)
		return answer{status, output.Stdout[:at], location}, err
	}
}
