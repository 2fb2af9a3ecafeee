package checks

import (
	"context"
	"errors"

	"homeboy/domain/baseline"
	"homeboy/domain/jsondoc"
	"homeboy/domain/testrun"
)

// knownCounts returns the counts of the baseline, or nil if there is none.
func (r *run) knownCounts() (*testrun.Counts, error) {
	if r.known == nil {
		return nil, nil
	}
	var counts testrun.Counts
	err := r.known.Metadata.Decode(&counts)
	if err == nil && !r.known.Metadata.Has("passed") {
		err = errors.New("its metadata holds no counts")
	}
	if err != nil {
		return nil, baseline.Damaged(baseline.Path(r.dir), string(Test), err)
	}
	return &counts, nil
}

func (r *run) applyTestBaseline(ctx context.Context, known, counts *testrun.Counts) (*testrun.Comparison, error) {
	switch {
	case r.SaveBaseline && counts == nil:
		r.hint("No baseline was saved, because the script reported no test counts.")
		r.fail()
		return nil, nil
	case r.SaveBaseline:
		if counts.Passed == 0 {
			r.hint("No test passed, so this baseline will not notice tests that go missing. Save it again from a sound run of all tests.")
		}
		return nil, r.saveCounts(ctx, *counts)
	case known == nil:
		return nil, nil
	case counts == nil:
		r.hint("The baseline was not compared, because the script reported no test counts.")
		return nil, nil
	}
	scoped := r.ChangedSince != ""
	comparison := testrun.Compare(*known, *counts, scoped)
	switch {
	case comparison.Regression && len(r.args) > 0:
		r.hint("The run is worse than the baseline. If its arguments leave tests out, add --ignore-baseline ahead of them.")
		r.fail()
	case comparison.Regression:
		r.hint("The run is worse than the baseline. If that is intended, accept it with --baseline.")
		r.fail()
	case r.Ratchet && scoped:
		r.hint("The baseline was not ratcheted, because only some of the tests ran.")
	case r.Ratchet && comparison.Improved():
		return &comparison, r.saveCounts(ctx, *counts)
	}
	return &comparison, nil
}

func (r *run) saveCounts(ctx context.Context, counts testrun.Counts) error {
	metadata, err := jsondoc.From(counts)
	if err != nil {
		return err
	}
	return r.saveBaseline(ctx, nil, metadata)
}
