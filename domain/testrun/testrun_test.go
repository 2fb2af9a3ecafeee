package testrun

import (
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"
)

func TestPHPUnitSummary(t *testing.T) {
	for output, want := range map[string]*Counts{
		"OK (1 test, 1 assertion)\r\n":                                        {1, 1, 0, 0},
		"OK (2 tests, 2 assertions)\n\x1b[30;42mOK (7 tests, 9 assertions)":   {7, 7, 0, 0},
		"\x1b[37;41mTests: 9\x1b[0m\x1b[37;41m, Assertions: 3, Errors: 2.":    {9, 7, 2, 0},
		"Tests: 9, Assertions: 3, PHPUnit Deprecations: 4, Skipped: 1.\ndone": {9, 8, 0, 1},
		"Tests:       1 failed, 2 passed, 3 total":                            nil,
		"Tests: 3 passed": nil,
	} {
		if got := FromPHPUnit(output); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, want %v", output, got, want)
		}
	}
}

func TestPHPUnitSummaryAddsUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SliceOfN(rapid.IntRange(0, 1e6), 4, 4).Draw(t, "counts")
		want := Counts{n[0] + n[1] + n[2] + n[3], n[0], n[1] + n[2], n[3]}
		line := fmt.Sprintf("\nTests: %d, Assertions: 5, Errors: %d, Failures: %d, Skipped: %d.\n", want.Total, n[1], n[2], n[3])
		if got := FromPHPUnit(rapid.String().Draw(t, "noise") + line); got == nil || *got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestFirstCategoryWins(t *testing.T) {
	reader := newCauseReader()
	for message, want := range map[string]string{
		"Fatal error: Call to undefined method A::b()":      "fatal_error",
		"Call to undefined function wp_x()":                 "missing_method",
		`Class "A\B" not found`:                             "missing_class",
		"f(): Return value must be of type int":             "signature_change",
		"Failed asserting that null is an instance of Cart": "return_type_change",
		"Failed asserting that WP_Error is true":            "error_code_change",
		"Method sum cannot be configured":                   "mock_error",
		"Failed asserting that the table exists":            "environment_error",
		"Sums differ\nFailed asserting that 1 is 2":         "assertion_mismatch",
		"": "other",
	} {
		if got := reader.read(message).category.name; got != want {
			t.Errorf("%q: got %s, want %s", message, got, want)
		}
	}
}

func TestClustersIgnoreValuesButNotSymbols(t *testing.T) {
	messages := []string{
		"Call to undefined method Cart::sum1()", "Call to undefined method Cart::sum2()", "Error: Call to undefined method Cart::sum2() in /a.php:3",
		`Class "A" not found`, `Class "B" not found`, "Failed asserting that 'a b' matches expected null.\n--- Expected",
	}
	for i := range 20 {
		messages = append(messages, fmt.Sprintf("Failed asserting that %d matches expected -1.5.", i))
	}
	var file FailuresFile
	for _, message := range messages {
		file.Failures = append(file.Failures, Failure{TestName: "t", TestFile: "T.php", Message: message})
	}
	clusters := file.Analyse("shop").Clusters
	var counts []int
	for _, cluster := range clusters {
		counts = append(counts, cluster.Count)
	}
	if !reflect.DeepEqual(counts, []int{21, 2, 1, 1, 1}) || len(clusters[0].ExampleTests) != 5 || len(clusters[0].AffectedFiles) != 1 {
		t.Errorf("got %+v", clusters)
	}
	if got := Summarise(nil, &file, 1); len(got.Failures) != 20 || got.Failed != len(messages) {
		t.Errorf("got %+v", got)
	}
}
