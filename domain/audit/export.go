package audit

import (
	"homeboy/domain/auditreport"
	"homeboy/domain/fault"
)

const reportMode = 0o644

// export writes the reports that were asked for, of the findings that pass the filters.
func (r *run) export(now *analysis) error {
	if r.SARIF == "" && r.HTML == "" {
		return nil
	}
	report := auditreport.Report{
		Component: r.subject.ID, Version: string(r.Own), Findings: keep(now.findings, r.wanted), Lines: map[string]int{}, Warnings: now.allWarnings(),
	}
	for _, file := range now.code.Files {
		report.Lines[file.Path] = file.Lines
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
