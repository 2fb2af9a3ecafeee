package action_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"homeboy/adapters/github/githubtest"
)

// yamlStep is a step of a workflow or of the action.
type yamlStep struct {
	ID, If, Uses, Run string
	With, Env         map[string]string
}

// contexts holds the values of expressions, by their text.
type contexts map[string]string

func (j *job) expand(text string, values contexts) string {
	return regexp.MustCompile(`\$\{\{ .*? }}`).ReplaceAllStringFunc(text, func(expression string) string {
		value, known := values[strings.Trim(expression, "${} ")]
		if !known {
			j.Errorf("the value of %s is unknown", expression)
		}
		return value
	})
}

func (j *job) expandEnv(env map[string]string, values contexts) (pairs []string) {
	for name, text := range env {
		pairs = append(pairs, name+"="+j.expand(text, values))
	}
	return pairs
}

// holds evaluates comparisons with texts, joined by &&.
func holds(condition string, values contexts) bool {
	for term := range strings.SplitSeq(condition, " && ") {
		if words := strings.Fields(term); len(words) > 0 && (values[words[0]] == strings.Trim(words[2], "'")) != (words[1] == "==") {
			return false
		}
	}
	return true
}

// step runs action.yml as a runner would. A key of with that is not an input's name sets a context.
func (j *job) step(want int, with map[string]string, env ...string) {
	j.Helper()
	var definition struct {
		Inputs map[string]struct{ Default string }
		Runs   struct{ Steps []yamlStep }
	}
	text, err := os.ReadFile("action.yml")
	j.must(err)
	j.must(yaml.Unmarshal(text, &definition))
	here, err := os.Getwd()
	j.must(err)
	values := contexts{
		"github.token": githubtest.Token, "github.action_repository": githubtest.Repository, "github.action_ref": "v1",
		"github.action_path": here, "toJSON(matrix)": "null",
	}
	for name, input := range definition.Inputs {
		values["inputs."+name] = input.Default
	}
	for name, value := range with {
		if _, isInput := values["inputs."+name]; isInput {
			name = "inputs." + name
		} else if _, isContext := values[name]; !isContext {
			j.Fatalf("the action has no input %s", name)
		}
		values[name] = value
	}
	for _, step := range definition.Runs.Steps {
		switch {
		case strings.Contains(step.Run, "${{"):
			j.Errorf("an expression reaches the shell in %q", step.Run)
		case !holds(step.If, values):
		case step.Run == "":
			j.use(step, values)
		default:
			status := map[string]int{"homeboy": want}[step.ID]
			j.start(exec.Command("bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.Run), status,
				append(append(j.expandEnv(step.Env, values), "GITHUB_ACTION_PATH="+values["github.action_path"]), env...))
			for line := range strings.SplitSeq(j.outputs, "\n") {
				name, value, _ := strings.Cut(line, "=")
				values["steps."+step.ID+".outputs."+name] = value
			}
		}
	}
}

// use stands in for the cache's two actions, and passes over those that install tools.
func (j *job) use(step yamlStep, values contexts) {
	saved, path := j.path(filepath.Join("cache", j.expand(step.With["key"], values))), j.expand(step.With["path"], values)
	switch name, _, _ := strings.Cut(step.Uses, "@"); name {
	case "actions/cache/save":
		j.must(os.CopyFS(saved, os.DirFS(path)))
	case "actions/cache/restore":
		if os.CopyFS(path, os.DirFS(saved)) == nil {
			values["steps."+step.ID+".outputs.cache-hit"] = "true"
		}
	}
}
