package testrun

import (
	"cmp"
	"fmt"
	"slices"
)

const exampleTests = 5

// FailuresFile is the list of failures that a script writes.
type FailuresFile struct {
	Total    int       `json:"total"`
	Passed   int       `json:"passed"`
	Failures []Failure `json:"failures"`
}

// Failure is one failed test.
type Failure struct {
	TestName   string `json:"test_name"`
	TestFile   string `json:"test_file"`
	ErrorType  string `json:"error_type"`
	Message    string `json:"message"`
	SourceFile string `json:"source_file"`
}

// Analysis groups a run's failures by their likely cause.
type Analysis struct {
	Component     string    `json:"component"`
	TotalFailures int       `json:"total_failures"`
	TotalTests    int       `json:"total_tests"`
	TotalPassed   int       `json:"total_passed"`
	Clusters      []Cluster `json:"clusters"`
	Hints         []string  `json:"hints"`
}

// Cluster is the failures that share a cause.
type Cluster struct {
	ID       string `json:"id"`
	Pattern  string `json:"pattern"`
	Category string `json:"category"`
	Count    int    `json:"count"`
	// AffectedFiles are the files of the failed tests.
	AffectedFiles []string `json:"affected_files"`
	ExampleTests  []string `json:"example_tests"`
	SuggestedFix  string   `json:"suggested_fix,omitempty"`
}

// Analyse clusters the failures, largest first.
func (f FailuresFile) Analyse(componentID string) *Analysis {
	analysis := &Analysis{
		Component: componentID, TotalFailures: len(f.Failures), TotalTests: f.Total, TotalPassed: f.Passed,
		Clusters: cluster(f.Failures), Hints: []string{},
	}
	if clusters := analysis.Clusters; len(clusters) > 0 && clusters[0].Count > 1 {
		analysis.Hints = append(analysis.Hints, fmt.Sprintf("Start with %q, which accounts for %d of the %d failures.",
			clusters[0].Pattern, clusters[0].Count, len(f.Failures)))
	}
	return analysis
}

func cluster(failures []Failure) []Cluster {
	clusters, places, reader := []Cluster{}, map[string]int{}, newCauseReader()
	for _, failure := range failures {
		cause := reader.read(cmp.Or(failure.Message, failure.ErrorType))
		place, known := places[cause.key]
		if !known {
			place, places[cause.key] = len(clusters), len(clusters)
			clusters = append(clusters, Cluster{
				ID: cause.key, Pattern: cause.pattern, Category: cause.category.name,
				AffectedFiles: []string{}, SuggestedFix: cause.category.advice,
			})
		}
		clusters[place].add(failure)
	}
	for i := range clusters {
		slices.Sort(clusters[i].AffectedFiles)
		clusters[i].AffectedFiles = slices.Compact(clusters[i].AffectedFiles)
	}
	slices.SortStableFunc(clusters, func(a, b Cluster) int { return b.Count - a.Count })
	return clusters
}

func (c *Cluster) add(failure Failure) {
	c.Count++
	if failure.TestFile != "" {
		c.AffectedFiles = append(c.AffectedFiles, failure.TestFile)
	}
	if len(c.ExampleTests) < exampleTests {
		c.ExampleTests = append(c.ExampleTests, failure.TestName)
	}
}
