// Package notify tells chat services and other webhooks how a run over sites ended.
package notify

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/catalog"
	"homeboy/domain/parallel"
	"homeboy/domain/settings"
	"homeboy/ports"
)

// Notifier sends what `notify` asks for. A nil one sends nothing.
type Notifier struct {
	Catalog  *catalog.Catalog
	Settings *settings.File
	Secrets  ports.Secrets
	Web      ports.Web
	Reporter ports.Reporter
}

// Run is a finished command.
type Run struct {
	// Command is such as deploy or fleet.health, and Title says it in words, such as "Deploy of shop".
	Command, Title string
	Sites          []Site
}

// Site is how a run ended for one project.
type Site struct {
	ProjectID string  `json:"project_id"`
	Outcome   Outcome `json:"outcome"`
	// Detail is one line, such as the versions that are now live, or the error.
	Detail string `json:"detail,omitempty"`
}

// Outcome says how it went. A skipped site was left out because the run failed elsewhere.
type Outcome string

// The outcomes. The first two are also those of a whole message.
const (
	Success Outcome = "success"
	Failure Outcome = "failure"
	Skipped Outcome = "skipped"
)

func outcomeOf(sites []Site) Outcome {
	if slices.ContainsFunc(sites, func(site Site) bool { return site.Outcome != Success }) {
		return Failure
	}
	return Success
}

// listener is a webhook, and the projects that it may hear of.
type listener struct {
	settings.Webhook

	projects []string
}

// delivery is the one message that an address gets.
type delivery struct {
	secret   string
	address  ports.Secret
	projects []string
}

// Tell sends one message to each address that wants one. Whatever goes wrong is a warning.
func (n *Notifier) Tell(ctx context.Context, run Run) {
	if n == nil || len(run.Sites) == 0 {
		return
	}
	// An interrupted run is one that people most need to hear of.
	ctx = context.WithoutCancel(ctx)
	listeners, err := n.listeners(ctx, run)
	if err != nil {
		n.Reporter.Warn(fmt.Sprintf("could not tell whom to notify: %v", err))
	}
	const width = 8
	for _, warning := range parallel.Map(n.deliveries(ctx, run, listeners), width, func(to delivery) string {
		if err := post(ctx, n.Web, to.address, messageOf(run.only(to.projects))); err != nil {
			return fmt.Sprintf("could not notify the address in the secret %q: %v", to.secret, err)
		}
		return ""
	}) {
		if warning != "" {
			n.Reporter.Warn(warning)
		}
	}
}

// only keeps a client's channel from hearing of other clients' sites.
func (r Run) only(projects []string) Run {
	r.Sites = slices.DeleteFunc(slices.Clone(r.Sites), func(site Site) bool { return !slices.Contains(projects, site.ProjectID) })
	return r
}

func (n *Notifier) listeners(ctx context.Context, run Run) (all []listener, err error) {
	add := func(webhooks []settings.Webhook, projects ...string) {
		for _, webhook := range webhooks {
			all = append(all, listener{webhook, projects})
		}
	}
	var everyone []string
	for _, site := range run.Sites {
		everyone = append(everyone, site.ProjectID)
		if project, err := n.Catalog.Project(ctx, site.ProjectID); err == nil { // The run has reported a damaged one.
			add(project.Notify, site.ProjectID)
		}
	}
	global, err := n.Settings.Load()
	if err != nil {
		return all, err
	}
	add(global.Notify, everyone...)
	fleets, err := n.Catalog.Fleets(ctx)
	for _, fleet := range fleets {
		add(fleet.Notify, fleet.ProjectIDs...)
	}
	return all, err
}

// deliveries reads only the secrets that are needed, and joins those that hold the same address.
func (n *Notifier) deliveries(ctx context.Context, run Run, listeners []listener) (all []delivery) {
	var named []delivery
	for _, listener := range listeners {
		sites := run.only(listener.projects).Sites
		if len(sites) > 0 && (len(listener.On) == 0 || slices.Contains(listener.On, string(outcomeOf(sites)))) {
			named = join(named, delivery{secret: listener.Secret, projects: listener.projects}, func(to delivery) string { return to.secret })
		}
	}
	for _, to := range named {
		var err error
		if to.address, err = n.address(ctx, to.secret); err != nil {
			n.Reporter.Warn(fmt.Sprintf("could not notify: %v", err))
			continue
		}
		all = join(all, to, func(to delivery) string { return to.address.Reveal() })
	}
	return all
}

func join(all []delivery, next delivery, key func(delivery) string) []delivery {
	at := slices.IndexFunc(all, func(other delivery) bool { return key(other) == key(next) })
	if at < 0 {
		return append(all, next)
	}
	all[at].projects = slices.Concat(all[at].projects, next.projects)
	return all
}
