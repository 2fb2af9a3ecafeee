package autofix

import (
	"context"
	"slices"

	"homeboy/domain/checks"
	"homeboy/domain/finding"
)

// try keeps the proposals that pass. When a check fails, it halves them to
// find the files to blame. isWhole marks the first attempt of a round.
func (s *session) try(ctx context.Context, trial []*proposal, isWhole bool) error {
	if len(trial) == 0 {
		return nil
	}
	if err := s.place(ctx, trial); err != nil {
		return err
	}
	audited, err := s.request.Audit(ctx)
	if err != nil {
		return err
	}
	if clean := s.withoutNewWarnings(trial, audited); len(clean) < len(trial) {
		return s.try(ctx, clean, isWhole)
	}
	failed, err := s.failingCheck(ctx)
	switch {
	case err != nil:
		return err
	case failed != "":
		return s.blame(ctx, trial, failed, isWhole)
	}
	s.kept, s.audited, s.stale = s.with(trial), audited, false
	for _, proposed := range trial {
		proposed.Applied = true
	}
	return nil
}

func (s *session) blame(ctx context.Context, trial []*proposal, failed checks.Kind, isWhole bool) error {
	if isWhole {
		if err := s.place(ctx, nil); err != nil {
			return err
		}
		anyway, err := s.failingCheck(ctx)
		if err != nil {
			return err
		}
		if anyway != "" {
			s.reject("the "+string(anyway)+" run fails, with or without it. Mend that, or pass --no-"+string(anyway)+"-smoke", trial...)
			return nil
		}
	}
	if len(trial) == 1 {
		s.reject("the "+string(failed)+" run fails with it", trial...)
		return nil
	}
	if err := s.try(ctx, trial[:len(trial)/2], false); err != nil {
		return err
	}
	return s.try(ctx, trial[len(trial)/2:], false)
}

func (s *session) withoutNewWarnings(trial []*proposal, audited Audited) []*proposal {
	type place struct {
		file string
		kind finding.Kind
	}
	known := map[place]int{}
	for _, found := range s.audited.Findings {
		if found.Severity == finding.Warning {
			known[place{found.File, found.Kind}]++
		}
	}
	gained := map[string]finding.Kind{}
	for _, found := range audited.Findings {
		if at := (place{found.File, found.Kind}); found.Severity == finding.Warning {
			if known[at]--; known[at] < 0 {
				gained[found.File] = found.Kind
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(trial), func(proposed *proposal) bool {
		kind, found := gained[proposed.File]
		if found {
			s.reject("the file gains a warning, "+string(kind), proposed)
		}
		return found
	})
}

func (s *session) reject(reason string, proposals ...*proposal) {
	for _, proposed := range proposals {
		s.rejected[proposed.File] = true
		for i := range proposed.Insertions {
			if insertion := &proposed.Insertions[i]; insertion.BlockedReason == "" {
				insertion.BlockedReason = "Put back: " + reason
			}
		}
	}
}

// failingCheck runs the checks that the component has, and names the first that fails.
func (s *session) failingCheck(ctx context.Context) (checks.Kind, error) {
	for _, kind := range []checks.Kind{checks.Lint, checks.Test} {
		if kind == checks.Lint && s.request.NoLint || kind == checks.Test && s.request.NoTest {
			continue
		}
		if passed, err := s.passes(ctx, kind); err != nil || !passed {
			return kind, err
		}
	}
	return "", nil
}

func (s *session) passes(ctx context.Context, kind checks.Kind) (bool, error) {
	subject := s.request.Component
	subject.LocalPath = s.request.Root
	if offered, err := s.Checks.Offers(subject, kind); err != nil || !offered {
		return true, err
	}
	if kind == checks.Lint {
		report, err := s.Checks.Lint(ctx, subject, checks.LintOptions{})
		return report.ExitCode == 0 || report.OnlyKnownFindings(), err
	}
	report, err := s.Checks.Test(ctx, subject, checks.TestOptions{SkipLint: true})
	return report.ExitCode == 0, err
}
