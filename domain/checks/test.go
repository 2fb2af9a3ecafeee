package checks

import (
	"context"
	"io"
	"strconv"

	"homeboy/domain/capture"
	"homeboy/domain/component"
	"homeboy/domain/fault"
	"homeboy/domain/testrun"
)

// TestOptions steer a run of tests.
type TestOptions struct {
	Options

	SkipLint, Coverage bool
	// CoverageMin is a percentage for the script to enforce. It implies Coverage.
	CoverageMin *float64
	Analyze     bool
	Summary     bool
	// Args are the script's arguments.
	Args []string
	// AllowNone asks the script not to fail a component for having no tests.
	AllowNone bool
	// AllIfUnmapped widens a run with ChangedSince to all tests, if a changed source leads to none.
	AllIfUnmapped bool
}

func (o TestOptions) covers() bool { return o.Coverage || o.CoverageMin != nil }

// TestReport is a run of tests, passed or failed.
type TestReport struct {
	Outcome

	// NoTests is true if it is known that no test ran, whatever the status.
	NoTests    bool                `json:"no_tests,omitempty"`
	Counts     *testrun.Counts     `json:"test_counts,omitempty"`
	Coverage   *testrun.Coverage   `json:"coverage,omitempty"`
	Analysis   *testrun.Analysis   `json:"analysis,omitempty"`
	Comparison *testrun.Comparison `json:"baseline_comparison,omitempty"`
	Scope      *TestScope          `json:"test_scope,omitempty"`
	Summary    *testrun.Summary    `json:"summary,omitempty"`

	failures *testrun.FailuresFile
}

// Test runs a component's tests. An error means that there is no verdict.
func (s *Service) Test(ctx context.Context, of component.Component, options TestOptions) (report TestReport, err error) {
	if least := options.CoverageMin; least != nil && !(*least >= 0 && *least <= 100) {
		return report, fault.Invalid("coverage-min", "--coverage-min takes a percentage from 0 to 100, not %v", *least)
	}
	if err := options.validate(false); err != nil {
		return report, err
	}
	r, err := s.open(ctx, Test, of, options.Options, options.Args)
	if err != nil {
		return report, err
	}
	defer r.close()
	if report.Scope, err = r.chooseTests(ctx, options.AllIfUnmapped); err != nil {
		return report, err
	}
	if report.NoTests = report.Scope != nil && report.Scope.Mode == changedTests && report.Scope.SelectedCount == 0; !report.NoTests {
		err = r.runTests(ctx, options, &report)
	}
	if options.Summary {
		report.Summary = testrun.Summarise(report.Counts, report.failures, r.ExitCode)
	}
	report.Outcome = r.Outcome
	return report, err
}

func (r *run) runTests(ctx context.Context, options TestOptions, report *TestReport) error {
	known, err := r.knownCounts()
	if err != nil {
		return err
	}
	options.SkipLint = options.SkipLint || r.lintsAhead(ctx)
	r.setTestVariables(options)
	var printed capture.Tail
	output := io.Writer(&printed)
	if options.Output != nil {
		output = io.MultiWriter(&printed, options.Output)
	}
	if err := r.execute(ctx, output); err != nil {
		return err
	}
	if report.Counts = collect[testrun.Counts](r, testResultsFile); report.Counts == nil && !r.unreadable {
		report.Counts = testrun.FromPHPUnit(printed.String())
	}
	if report.Counts != nil && report.Counts.Failed > 0 && r.Status == Passed {
		r.hint("The script exited with status 0, but it counted failed tests.")
		r.fail()
	}
	if counts := report.Counts; counts != nil {
		report.NoTests = counts.Passed+counts.Failed == 0 && counts.Total <= counts.Skipped
	}
	if report.NoTests && r.Status == Passed {
		r.hint("No tests ran, so this run does not show that the code works.")
	}
	r.collectDetails(options, report)
	report.Comparison, err = r.applyTestBaseline(ctx, known, report.Counts)
	return err
}

func (r *run) setTestVariables(options TestOptions) {
	r.offer(testResultsFile)
	r.switchOn("HOMEBOY_SKIP_LINT", options.SkipLint)
	r.switchOn("HOMEBOY_ALLOW_NO_TESTS", options.AllowNone)
	if options.covers() {
		r.switchOn("HOMEBOY_COVERAGE", true)
		r.offer(coverageFile)
	}
	if options.CoverageMin != nil {
		r.set("HOMEBOY_COVERAGE_MIN", strconv.FormatFloat(*options.CoverageMin, 'f', -1, 64))
	}
	if options.Analyze {
		r.offer(testFailuresFile)
	}
}

func (r *run) collectDetails(options TestOptions, report *TestReport) {
	if coverage := collect[testrun.CoverageFile](r, coverageFile); coverage != nil {
		report.Coverage = coverage.Summary()
	} else if options.covers() {
		r.hint("The script reported no coverage.")
	}
	if report.failures = collect[testrun.FailuresFile](r, testFailuresFile); report.failures != nil {
		if report.failures.Total == 0 && report.Counts != nil {
			report.failures.Total, report.failures.Passed = report.Counts.Total, report.Counts.Passed
		}
		report.Analysis = report.failures.Analyse(r.component.ID)
	} else if options.Analyze && r.Status == Failed {
		r.hint("The script listed no failures to analyse.")
	}
}
