package audit

import (
	"context"
	"errors"

	"homeboy/domain/auditreport"
	"homeboy/domain/fault"
	"homeboy/ports"
)

const reportMode = 0o644

// export writes the reports that were asked for, of the findings that pass the filters.
func (r *run) export(ctx context.Context, now *analysis) error {
	if r.SARIF == "" && r.HTML == "" {
		return nil
	}
	report := auditreport.Report{
		Component: r.subject.ID, Version: string(r.Own), Findings: keep(now.findings, r.wanted), Lines: map[string]int{}, Warnings: now.allWarnings(),
	}
	for _, file := range now.code.Files {
		report.Lines[file.Path] = file.Lines
	}
	if git, able := r.Git.(ports.GitCheckout); able && r.SARIF != "" {
		var err error
		if report.Prefix, err = git.Prefix(ctx, r.subject.root); err != nil && !errors.Is(err, ports.ErrNotRepository) {
			r.Reporter.Warn("the paths in " + r.SARIF + " start at the audited folder, since the top of its repository is not known: " + err.Error())
		}
	}
	if err := r.writeReport(r.SARIF, report.SARIF); err != nil {
		return err
	}
	return r.writeReport(r.HTML, func() ([]byte, error) { return report.HTML(r.Files, r.subject.root) })
}

func (r *run) writeReport(file string, compose func() ([]byte, error)) error {
	if file == "" {
		return nil
	}
	content, err := compose()
	if err != nil {
		return err
	}
	if err := r.Files.WriteFile(r.Station.Abs(file), content, reportMode); err != nil {
		return fault.IO("write "+file, err)
	}
	return nil
}
