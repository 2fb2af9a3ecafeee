package extensionrun

import "context"

// CheckRun refuses a run whose project, inputs or settings are wrong, and runs nothing.
func (r *Runner) CheckRun(ctx context.Context, run Run) error {
	if err := r.checkRunnable(run.Subject); err != nil {
		return err
	}
	if _, err := inputArguments(run.Extension, run.Inputs); err != nil {
		return err
	}
	request := run.request()
	request.Settings = run.Settings
	built, err := r.Contexts.Build(ctx, request)
	if err != nil {
		return err
	}
	return built.CheckSettings()
}
