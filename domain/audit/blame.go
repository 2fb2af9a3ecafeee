package audit

import (
	"context"
	"fmt"
	"slices"

	"homeboy/domain/auditbaseline"
	"homeboy/domain/corpus"
	"homeboy/domain/finding"
)

// maxRereads bounds the files whose earlier content is fetched to tell which finding is new.
const maxRereads = 200

// match holds findings against a baseline. Its entries only count a file's findings of a kind,
// so where there are now more, an audit of the earlier code tells which ones came since.
func (r *run) match(ctx context.Context, now *analysis, stored *auditbaseline.Baseline, findings []finding.Finding) (fresh []finding.Finding, unmatched []string, err error) {
	_, fresh, unmatched = stored.Match(findings)
	unsure := keep(fresh, stored.CannotTell)
	if len(unsure) == 0 {
		return fresh, unmatched, nil
	}
	earlier, err := r.codeBefore(ctx, now.code, stored, unsure)
	if err != nil {
		// The verdict stands without the history, since it rests on the counts.
		r.Reporter.Warn(fmt.Sprintf("cannot tell which finding in %s is the new one (%v); --ignore-baseline lists them all", unsure[0].File, err))
		return fresh, unmatched, ctx.Err()
	}
	before, err := r.subject.analyse(earlier)
	if err != nil {
		return nil, nil, err
	}
	_, fresh, unmatched = stored.Knowing(before.findings).Match(findings)
	return fresh, unmatched, nil
}

// codeBefore gives the code as it was before the change, or else when the baseline was committed.
func (r *run) codeBefore(ctx context.Context, now *corpus.Corpus, stored *auditbaseline.Baseline, unsure []finding.Finding) (*corpus.Corpus, error) {
	if r.change != nil {
		return r.change.before, nil
	}
	commit, files, err := r.Baselines.Origin(ctx, r.subject.root, stored)
	if err != nil {
		return nil, err
	}
	if len(files) > maxRereads {
		files = keep(files, func(file string) bool {
			return slices.ContainsFunc(unsure, func(found finding.Finding) bool { return found.File == file })
		})
	}
	contents, err := r.contentsAt(ctx, commit, files)
	if err != nil {
		return nil, err
	}
	return r.Loader.Earlier(ctx, now, contents)
}
