package release

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAnyGraphWithoutCyclesRunsNeedsFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		steps := make([]Step, rapid.IntRange(1, 8).Draw(t, "steps"))
		for i := range steps {
			steps[i] = Step{ID: fmt.Sprint(i), work: work{kind: rapid.SampledFrom([]kind{kindChanges, kindPublish}).Draw(t, "kind")}}
			for need := range i {
				if rapid.Bool().Draw(t, "needs") {
					steps[i].Needs = append(steps[i].Needs, fmt.Sprint(need))
				}
			}
		}
		if inOrder, _ := arrange(steps); !slices.EqualFunc(inOrder, steps, func(a, b Step) bool { return a.ID == b.ID }) {
			t.Fatalf("steps that were listed in order moved: %v", inOrder)
		}
		ordered, problems := arrange(rapid.Permutation(steps).Draw(t, "listed"))
		if len(problems) > 0 || len(ordered) != len(steps) {
			t.Fatalf("got %v and %v", ordered, problems)
		}
		for _, plan := range [][]Step{ordered, withoutKinds(ordered, kindPublish)} {
			for i, step := range plan {
				for _, need := range step.Needs {
					if indexOfID(plan[:i], need) < 0 {
						t.Fatalf("%s runs before %s in %v", step.ID, need, plan)
					}
				}
			}
		}
	})
}

func TestNothingIsPublicBeforeABuild(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		steps := make([]Step, rapid.IntRange(1, 8).Draw(t, "steps"))
		for i := range steps {
			steps[i] = Step{ID: fmt.Sprint(i), work: work{kind: rapid.SampledFrom([]kind{kindBuild, kindChanges, kindPush, kindPublish}).Draw(t, "kind")}}
			if need := rapid.IntRange(0, i).Draw(t, "need"); need < i {
				steps[i].Needs = []string{fmt.Sprint(need)}
			}
		}
		ordered, problems := arrange(rapid.Permutation(steps).Draw(t, "listed"))
		if len(problems) == 0 && len(ordered) != len(steps) {
			t.Fatalf("%d of %d steps are left", len(ordered), len(steps))
		}
		if public := slices.IndexFunc(ordered, Step.isPublic); public >= 0 && indexOfKind(ordered[public:], kindBuild) >= 0 {
			t.Fatalf("step %s runs before a build", ordered[public].ID)
		}
	})
}

func TestArtifactsAreTheArrayThatEndsTheOutput(t *testing.T) {
	got, err := parseArtifacts("[1/2] packing\n[\n {\"path\": \"a.zip\", \"type\": \"zip\"}\n]\n")
	if want := []artifact{{Path: "a.zip", Type: "zip"}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"done", `{"path": "a"}`, `["a"]`, `[{}]`} {
		if _, err := parseArtifacts(bad); err == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}
