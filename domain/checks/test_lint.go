package checks

import (
	"context"
	"fmt"
)

// lintsAhead runs lint for a test script that would lint without knowing of the
// baseline or the scopes, and reports whether it passed, so that the script need not.
func (r *run) lintsAhead(ctx context.Context) bool {
	if r.program.script == "" || r.Fix || Lint.scriptOf(*r.program.extension) == "" {
		return false
	}
	known, _ := r.Baselines.Load(r.dir, string(Lint)) // One that cannot be used excuses nothing.
	scope := Lint.scopeOf(r.component)
	if !scope.Narrows() && (known == nil || r.IgnoreBaseline) {
		return false
	}
	report, err := r.Lint(ctx, r.component, LintOptions{Options: Options{Settings: r.Settings, IgnoreBaseline: r.IgnoreBaseline}})
	if err != nil {
		r.Reporter.Warn(fmt.Sprintf("lint could not run ahead of the tests: %v", err))
	}
	return err == nil && report.Status == Passed
}
