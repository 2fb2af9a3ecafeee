package ports

import (
	"context"
	"io"
)

// Workflow is the CI job that Homeboy is a step of.
type Workflow interface {
	// Group folds under a title whatever work writes to the job's log.
	Group(title string, work func(log io.Writer))
	Annotate(annotation Annotation)
	// SetOutput sets an output of the step.
	SetOutput(name, value string) error
	// Export sets a variable for later steps.
	Export(name, value string) error
	// Summarise adds Markdown to the job's summary.
	Summarise(page string) error
}

// WorkflowMasker keeps a text of one line out of the rest of the job's log.
type WorkflowMasker interface {
	Mask(text string)
}

// Annotation is a message that a workflow shows apart from its log. Only Level and Message are needed.
type Annotation struct {
	Level                Level
	Message, Title, File string
	Line                 int
}

// Level is how much an annotation matters.
type Level string

// The levels.
const (
	LevelError   Level = "error"
	LevelWarning Level = "warning"
	LevelNotice  Level = "notice"
)

// Homeboy runs one command line, given without the program's name, with env as
// its whole environment. It returns the exit status.
type Homeboy func(ctx context.Context, args, env []string, stdout, stderr io.Writer) int
