package deploy

import (
	"cmp"
	"context"

	"homeboy/domain/fault"
)

// report sums up a run. For a single project, a failure of the project itself,
// such as a server that cannot be reached, is the command's error.
func (r *run) report(ctx context.Context, done plan) (Report, error) {
	report := Report{Many: done.many, ComponentIDs: append([]string{}, done.named...), Source: done.promoted}
	if !done.many {
		if only := done.sites[0]; only.err != nil {
			return report, only.err
		} else if only.skipped != "" {
			return report, ctx.Err()
		}
	}
	for _, site := range done.sites {
		result := r.projectResult(site)
		report.Projects = append(report.Projects, result)
		report.Summary.TotalProjects++
		switch result.Status {
		case Failed:
			report.Summary.Failed++
		case Skipped:
			report.Summary.Skipped++
		case Deployed:
			report.Summary.Succeeded++
		case Planned, Checked:
			report.Summary.Planned++
		}
	}
	report.Incomplete = report.Summary.Failed > 0 || (ctx.Err() != nil && report.Summary.Skipped > 0)
	return report, nil
}

func (r *run) projectResult(of *site) ProjectResult {
	result := ProjectResult{ProjectID: of.project.ID, Status: Deployed, Results: []Result{}}
	for _, job := range of.jobs {
		result.Summary.Total++
		switch job.result.Status {
		case Deployed:
			result.Summary.Succeeded++
		case Failed:
			result.Summary.Failed++
			result.Error = cmp.Or(result.Error, job.result.ID+": "+string(job.result.Error))
		case "", Skipped:
			result.Summary.Skipped++
			continue
		case Planned, Checked:
		}
		result.Results = append(result.Results, job.result)
	}
	switch {
	case of.skipped != "":
		result.Status, result.Error = Skipped, of.skipped
	case of.err != nil:
		cause := fault.From(of.err)
		result.Status, result.Error, result.ErrorCode, result.Hints = Failed, cause.Message, string(cause.Code), cause.Hints
	case of.failed():
		result.Status = Failed
	case r.request.Check || r.request.DryRun:
		result.Status = Planned
	}
	return result
}
