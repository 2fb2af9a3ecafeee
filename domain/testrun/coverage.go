package testrun

// poorCoverage is the percentage of lines under which a file counts as uncovered.
const poorCoverage = 50

// CoverageFile is the coverage that a script writes.
type CoverageFile struct {
	Totals struct {
		Lines struct {
			Pct     float64 `json:"pct"`
			Total   int     `json:"total"`
			Covered int     `json:"covered"`
		} `json:"lines"`
		Methods struct {
			Pct float64 `json:"pct"`
		} `json:"methods"`
	} `json:"totals"`
	Files []FileCoverage `json:"files"`
}

// FileCoverage is the share of one file's lines that the tests ran.
type FileCoverage struct {
	File    string  `json:"file"`
	LinePct float64 `json:"line_pct"`
}

// Coverage is a run's coverage in short.
type Coverage struct {
	LinesPct       float64        `json:"lines_pct"`
	LinesTotal     int            `json:"lines_total"`
	LinesCovered   int            `json:"lines_covered"`
	MethodsPct     float64        `json:"methods_pct"`
	UncoveredFiles []FileCoverage `json:"uncovered_files,omitempty"`
}

// Summary keeps the totals and the poorly covered files.
func (f CoverageFile) Summary() *Coverage {
	lines := f.Totals.Lines
	coverage := &Coverage{LinesPct: lines.Pct, LinesTotal: lines.Total, LinesCovered: lines.Covered, MethodsPct: f.Totals.Methods.Pct}
	for _, file := range f.Files {
		if file.LinePct < poorCoverage {
			coverage.UncoveredFiles = append(coverage.UncoveredFiles, file)
		}
	}
	return coverage
}
