package deploy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"time"

	"homeboy/domain/component"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/fault"
	"homeboy/domain/target"
	"homeboy/domain/template"
	"homeboy/ports"
)

const (
	healthPause = time.Second
	// maxPageSize is how much of a page is searched for the expected text.
	maxPageSize = 16 << 20
)

// healthChecks lists the component's check, then the project's.
func (j *job) healthChecks() []component.HealthCheck {
	var checks []component.HealthCheck
	for _, check := range []*component.HealthCheck{j.component.HealthCheck, j.site.project.HealthCheck} {
		if check != nil && (check.URL != "" || check.Command != "") {
			checks = append(checks, *check)
		}
	}
	return checks
}

// validateHealthChecks refuses a check that no release could pass.
func (j *job) validateHealthChecks() error {
	for _, check := range j.healthChecks() {
		if address, err := url.Parse(j.healthURL(check)); check.URL != "" &&
			(err != nil || address.Host == "" || (address.Scheme != "http" && address.Scheme != "https")) {
			return fault.InvalidValue("health_check.url", shownURL(check.URL), "the url of a health_check is not an http or https address").
				Hint("Write it as https://{{domain}}/, and give the project a domain.")
		}
	}
	return nil
}

func (r *run) checkHealth(ctx context.Context, j *job, locked *target.Locked) error {
	for _, check := range j.healthChecks() {
		r.progress(j, "checking health")
		switch err := r.probePatiently(ctx, j, locked, check); {
		case err != nil && ctx.Err() != nil:
			return fault.New(fault.Interrupted, "interrupted before the health check passed")
		case err != nil:
			return fault.New(fault.DeployUnhealthy, "the health check failed: %v", err).
				Hint("Look in the site's error log for the cause, or correct the health_check.")
		}
	}
	return nil
}

func (r *run) probePatiently(ctx context.Context, j *job, server proof.Runner, check component.HealthCheck) error {
	err := r.probe(ctx, j, server, check)
	for retries := check.Retries; err != nil && retries > 0 && ctx.Err() == nil; retries-- {
		time.Sleep(healthPause)
		err = r.probe(ctx, j, server, check)
	}
	return err
}

func (r *run) probe(ctx context.Context, j *job, server proof.Runner, check component.HealthCheck) error {
	timeout, err := time.ParseDuration(check.Timeout)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	if check.Command != "" {
		err = probeCommand(ctx, j, server, check)
	}
	if err == nil && check.URL != "" {
		err = r.probeURL(ctx, j, check)
	}
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("no answer in %s", timeout)
	}
	return err
}

func probeCommand(ctx context.Context, j *job, server proof.Runner, check component.HealthCheck) error {
	command, err := template.Command(check.Command, j.variables())
	if err != nil {
		return err
	}
	switch output, err := server.Run(ctx, "", command); {
	case err != nil:
		return err
	case output.Status != 0:
		return fmt.Errorf("its command ended with %s", output.Complaint())
	case check.URL == "" && !strings.Contains(output.Stdout, check.Contains):
		return fmt.Errorf("its command did not print %q", check.Contains)
	}
	return nil
}

func (j *job) healthURL(check component.HealthCheck) string {
	values := j.variables()
	for name, value := range values {
		// The domain is part of the address itself, and may have a port or a path.
		if name != "domain" {
			values[name] = template.Text(strings.NewReplacer("+", "%20", "%2F", "/").Replace(url.QueryEscape(value.String())))
		}
	}
	return template.Expand(check.URL, values)
}

func (r *run) probeURL(ctx context.Context, j *job, check component.HealthCheck) error {
	address := j.healthURL(check)
	response, err := r.Web.Do(ctx, ports.WebRequest{
		URL: address, Headers: map[string]string{"Cache-Control": "no-cache"}, StopAtRedirect: check.Status/100 == 3,
	})
	if err != nil {
		return fmt.Errorf("%s: %w", shownURL(address), err)
	}
	defer response.Body.Close()
	if response.Status != check.Status {
		return fmt.Errorf("%s answered %d, not %d", shownURL(address), response.Status, check.Status)
	}
	page, err := io.ReadAll(io.LimitReader(response.Body, maxPageSize))
	if err == nil && !strings.Contains(string(page), check.Contains) {
		err = fmt.Errorf("%s does not show %q", shownURL(address), check.Contains)
	}
	return err
}

// shownURL leaves out the credentials and the query, which may hold a token.
func shownURL(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return "its url"
	}
	parsed.User, parsed.RawQuery = nil, ""
	return cmp.Or(parsed.String(), "its url")
}
