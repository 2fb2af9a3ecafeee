package deploy

import (
	"context"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/deploy/proof"
	"homeboy/domain/extension"
	"homeboy/domain/extension/sitescript"
	"homeboy/domain/fault"
	"homeboy/domain/target"
)

// proves is false if the user has turned the proof off.
func (j *job) proves() bool {
	return !slices.ContainsFunc([]*bool{j.component.Prove, j.site.project.Prove}, func(on *bool) bool { return on != nil && !*on })
}

// beginProof takes the first look at the site, before anything there changes.
func (r *run) beginProof(ctx context.Context, j *job, locked *target.Locked) error {
	if !j.proves() {
		return nil
	}
	site := proof.Site{Base: j.site.basePath, Domain: j.site.project.Domain, Target: path.Join(locked.Place.Dir, locked.Place.File)}
	for _, check := range j.healthChecks() {
		if check.URL != "" {
			site.HealthURLs = append(site.HealthURLs, j.healthURL(check))
		}
	}
	if j.prover != nil {
		r.progress(j, "looking at the site")
		if err := r.describeProof(j.site, *j.prover, &site); err != nil {
			return err
		}
	} else if len(site.HealthURLs) == 0 {
		return nil
	}
	var err error
	j.proof, err = proof.Begin(ctx, site, locked, r.Web)
	return err
}

// describeProof fills in what an extension's proof brings.
func (r *run) describeProof(at *site, ext extension.Extension, into *proof.Site) error {
	unusable := func(err error) error {
		return fault.New(fault.ConfigInvalidValue, "the proof of the extension %s cannot be used: %w", ext.ID, err).
			Hint("Mend its deploy.proof, or install it again.")
	}
	described := ext.Deploy.Proof
	script, err := sitescript.Read(r.Files, ext, described.Script, described.Attachments)
	if err != nil {
		return unusable(err)
	}
	for _, text := range described.ErrorPatterns {
		pattern, err := regexp.Compile(strings.ReplaceAll(text, "{{target}}", regexp.QuoteMeta(into.Target)))
		if err != nil {
			return unusable(err)
		}
		into.Errors = append(into.Errors, pattern)
	}
	into.Headers = described.Headers
	into.Script = func(more map[string]string) string {
		variables := map[string]string{"HOMEBOY_INSTALL_DIR": into.Target}
		maps.Copy(variables, more)
		return script.Command(at.project, into.Base, variables)
	}
	return nil
}

// awaitFirstLook comes just before anything may change the site.
func (j *job) awaitFirstLook(ctx context.Context) error {
	if j.proof == nil || j.looked {
		return nil
	}
	j.looked = true
	return j.proof.Ready(ctx)
}

// refresh comes just after they have.
func (j *job) refresh(ctx context.Context) error {
	if j.proof == nil {
		return nil
	}
	return j.proof.Refresh(ctx)
}

// checkSite runs the proof, and then the health checks.
func (r *run) checkSite(ctx context.Context, j *job, locked *target.Locked) error {
	if j.proof != nil && j.prover != nil {
		r.progress(j, "proving")
		if err := j.proof.Judge(ctx); err != nil {
			return err
		}
	}
	return r.checkHealth(ctx, j, locked)
}

// checkRecovery comes once a release has been taken back.
func (j *job) checkRecovery(ctx context.Context) {
	if j.proof != nil {
		j.proof.Recovered(ctx)
	}
}

func (j *job) reportProof() {
	if j.proof != nil {
		var warnings []string
		j.result.Proof, warnings = j.proof.Report()
		j.result.Warnings = append(j.result.Warnings, warnings...)
	}
}
