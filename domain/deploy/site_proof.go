package deploy

import (
	"context"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"homeboy/domain/deploy/proof"
	"homeboy/domain/extension"
	"homeboy/domain/fault"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/domain/target"
)

// maxProofSize bounds a proof's script with its attachments, which travel as one argument.
const maxProofSize = 64 << 10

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
		if err := r.describeProof(j, *j.prover, &site); err != nil {
			return fault.New(fault.ConfigInvalidValue, "the proof of the extension %s cannot be used: %w", j.prover.ID, err).
				Hint("Mend its deploy.proof, or install it again.")
		}
	} else if len(site.HealthURLs) == 0 {
		return nil
	}
	var err error
	j.proof, err = proof.Begin(ctx, site, locked, r.Web)
	return err
}

func (r *run) describeProof(j *job, ext extension.Extension, site *proof.Site) error {
	described, size := ext.Deploy.Proof, 0
	read := func(name string) (string, error) {
		content, err := r.Files.ReadFile(filepath.Join(ext.Dir, filepath.FromSlash(name)), maxProofSize)
		if size += len(content); err == nil && size > maxProofSize {
			err = fmt.Errorf("its files are over %d KiB", maxProofSize>>10)
		}
		return strings.ReplaceAll(strings.TrimPrefix(string(content), "\ufeff"), "\r\n", "\n"), err
	}
	fixed := map[string]string{
		"HOMEBOY_BASE_PATH": site.Base, "HOMEBOY_INSTALL_DIR": site.Target, "HOMEBOY_DOMAIN": site.Domain,
		"HOMEBOY_CLI_PATH": j.extensionVariables(ext)["cliPath"].String(),
	}
	script, err := read(described.Script)
	for name, file := range described.Attachments {
		if !regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString(name) {
			return fmt.Errorf("%q cannot name a variable", name)
		}
		if err == nil {
			fixed[name], err = read(file)
		}
	}
	if err != nil {
		return err
	}
	for _, text := range described.ErrorPatterns {
		pattern, err := regexp.Compile(strings.ReplaceAll(text, "{{target}}", regexp.QuoteMeta(site.Target)))
		if err != nil {
			return err
		}
		site.Errors = append(site.Errors, pattern)
	}
	site.Headers = described.Headers
	site.Script = func(more map[string]string) string {
		var exports strings.Builder
		for _, variables := range []map[string]string{fixed, more} {
			for _, name := range slices.Sorted(maps.Keys(variables)) {
				exports.WriteString("export " + name + "=" + shell.Quote(variables[name]) + "\n")
			}
		}
		return exports.String() + remote.AsOwner(site.Base, j.site.project.RunAs, script)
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
