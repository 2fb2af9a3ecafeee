package deploy

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"homeboy/domain/capture"
	"homeboy/domain/component"
	"homeboy/domain/deploy/proof"
	"homeboy/domain/extension"
	"homeboy/domain/extension/sitescript"
	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/remote"
	"homeboy/domain/target"
	"homeboy/domain/template"
	"homeboy/ports"
)

// SiteCheck is one thing that a checkup tried.
type SiteCheck struct {
	Check   string        `json:"check"`
	Outcome proof.Outcome `json:"outcome"`
	Reason  string        `json:"reason,omitempty"`
	// Warning marks a check that has not failed, but needs a look.
	Warning bool `json:"warning,omitempty"`
	// DaysLeft is a certificate's, and negative once it has expired.
	DaysLeft *int `json:"days_left,omitempty"`
}

// Checkup tries a site as it stands: by the proof's checks, its health checks and
// its certificates. It changes nothing. An error means that it could not be finished.
func (s *Service) Checkup(ctx context.Context, of project.Project) ([]SiteCheck, error) {
	components, err := s.Catalog.ProjectComponents(ctx, of)
	if err != nil {
		return nil, err
	}
	reached, err := s.Servers.Site(ctx, s.Catalog, of)
	if err != nil {
		return nil, err
	}
	r, at := &run{Service: s}, &site{project: of, components: components, host: reached.Host, basePath: reached.Base}
	configured, err := at.configuredChecks(ctx)
	if err != nil {
		return nil, err
	}
	var healthURLs []string
	for _, one := range configured {
		if one.URL != "" {
			healthURLs = append(healthURLs, one.job.healthURL(one.HealthCheck))
		}
	}
	present, err := r.lookAtPresent(ctx, at, healthURLs)
	var checks []SiteCheck
	for _, one := range present.Checks {
		checks = append(checks, SiteCheck{Check: one.Check, Outcome: one.Outcome, Reason: one.Reason})
	}
	if present.Unreached != "" {
		checks = append(checks, SiteCheck{Check: "web", Outcome: proof.Skipped, Warning: true, Reason: "the pages were fetched another way, since " + present.Unreached})
	}
	if err != nil {
		return checks, err
	}
	checks = append(checks, s.checkAddress(ctx, of, present)...)
	for _, one := range configured {
		checks = append(checks, r.tryConfigured(ctx, one))
	}
	return append(checks, s.checkCertificates(ctx, addressesOf(of, present, healthURLs))...), ctx.Err()
}

// checkAddress fails a site that has another project's address, as a copy may: the pages that were fetched are not its own.
func (s *Service) checkAddress(ctx context.Context, of project.Project, present proof.Present) []SiteCheck {
	if of.Domain == "" || len(present.Addresses) == 0 {
		return nil
	}
	host := present.Addresses[0].Host
	// A site in a folder of another's domain has that host too.
	domain, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(of.Domain, "https://"), "http://"), "/")
	if (project.Project{Domain: domain}).Serves(host) {
		return nil
	}
	all, _ := s.Catalog.Projects(ctx) // Those that cannot be listed are not known to be there.
	at := slices.IndexFunc(all, func(other project.Project) bool { return other.Serves(host) })
	if at < 0 {
		return nil
	}
	return []SiteCheck{{Check: "address", Outcome: proof.Failed, Reason: "the site gives " + host + " as its address, which is that of project " + all[at].ID}}
}

// lookAtPresent asks each extension that may know the site, until one does.
func (r *run) lookAtPresent(ctx context.Context, at *site, healthURLs []string) (present proof.Present, err error) {
	provers, err := sitescript.Candidates(r.Extensions, at.project, at.components, func(manifest extension.Manifest) bool { return manifest.Deploy.Proof != nil })
	for _, ext := range provers {
		described := proof.Site{Base: at.basePath, Domain: at.project.Domain, Target: at.basePath, HealthURLs: healthURLs}
		if err = r.describeProof(at, ext, &described); err == nil {
			present, err = proof.Look(ctx, described, hostRunner{at.host}, r.Web)
		}
		if err != nil || slices.ContainsFunc(present.Checks, func(one proof.Check) bool { return one.Outcome != proof.Skipped }) {
			break
		}
	}
	return present, err
}

// configuredCheck is a health_check, and the job whose variables it takes.
type configuredCheck struct {
	component.HealthCheck
	job *job
}

// configuredChecks has the project's check once, unless it differs by component.
func (s *site) configuredChecks(ctx context.Context) (checks []configuredCheck, err error) {
	if slices.ContainsFunc(s.components, func(one component.Component) bool { return startsAtHome(one.RemotePath) }) {
		if s.home, err = remote.Absolute(ctx, s.host, "~"); err != nil {
			return nil, err
		}
	}
	components := s.components
	if len(components) == 0 {
		components = []component.Component{{}}
	}
	seen := map[component.HealthCheck]bool{}
	for _, one := range components {
		dir, _ := s.targetDir(one) // Only a deploy needs one.
		j := &job{site: s, component: one, result: Result{RemotePath: jsondoc.Nullable(dir)}}
		for _, check := range j.healthChecks() {
			filled := check
			if filled.URL, filled.Command = j.healthURL(check), template.Expand(check.Command, j.variables()); !seen[filled] {
				seen[filled], checks = true, append(checks, configuredCheck{check, j})
			}
		}
	}
	return checks, nil
}

func (r *run) tryConfigured(ctx context.Context, one configuredCheck) SiteCheck {
	const name = "health_check"
	err := one.job.validateHealthChecks()
	if err == nil {
		err = r.probePatiently(ctx, one.job, hostRunner{one.job.site.host}, one.HealthCheck)
	}
	if err != nil {
		return SiteCheck{Check: name, Outcome: proof.Failed, Reason: fault.From(err).Message}
	}
	return SiteCheck{Check: name, Outcome: proof.Passed}
}

// addressesOf falls back on the project's domain, for a site that names no pages.
func addressesOf(site project.Project, present proof.Present, healthURLs []string) []*url.URL {
	texts := slices.Clone(healthURLs)
	if domain := site.Domain; strings.Contains(domain, "://") {
		texts = append(texts, domain)
	} else if domain != "" && len(present.Addresses) == 0 && len(texts) == 0 {
		texts = append(texts, "https://"+domain)
	}
	addresses := present.Addresses
	for _, text := range texts {
		if address, err := url.Parse(text); err == nil {
			addresses = append(addresses, address)
		}
	}
	return addresses
}

// hostRunner runs commands under no lock.
type hostRunner struct{ host ports.Host }

func (h hostRunner) Run(ctx context.Context, dir, command string) (target.Output, error) {
	var stdout, stderr capture.Tail
	status, err := h.host.Run(ctx, ports.Script{Text: remote.InFolder(dir, command), Stdout: &stdout, Stderr: &stderr})
	if err != nil {
		err = cmp.Or(ctx.Err(), remote.Fault(err))
	}
	return target.Output{Status: status, Stdout: stdout.String(), Stderr: stderr.String()}, err
}
