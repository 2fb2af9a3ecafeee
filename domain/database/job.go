package database

import (
	"context"
	"fmt"

	"homeboy/domain/capture"
	"homeboy/domain/execution"
	"homeboy/domain/jsondoc"
	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/domain/sqltext"
	"homeboy/domain/template"
)

// effect is what a job does to its table.
type effect int

const (
	reads effect = iota
	deletes
	drops
)

// job is one thing to ask of a database.
type job struct {
	form   form
	effect effect
	// table and sql go to templates and to the output.
	table, sql string
	// native is the statement for Homeboy's own client.
	native string
}

// spelling writes a name into a statement.
type spelling func(name string) string

// statementJob leaves names bare where it can for templates, whose database may know no backticks.
func statementJob(table string, does effect, write func(spelling) string) job {
	return job{form: queryForm, effect: does, table: table, sql: write(sqltext.Spelled), native: write(sqltext.Backticked)}
}

func (s *Service) perform(ctx context.Context, request Request, work job) (Outcome, error) {
	found, err := s.resolve(ctx, request, work.form)
	if err != nil {
		return Outcome{}, err
	}
	if err := found.checkUnprotected(work); err != nil {
		return Outcome{}, err
	}
	reached, err := s.reach(ctx, found)
	if err != nil {
		return Outcome{}, err
	}
	outcome := reached.outcome()
	outcome.Table, outcome.SQL = jsondoc.Nullable(work.table), jsondoc.Nullable(work.sql)
	if found.isNative() {
		err = s.speak(ctx, reached, work, request.Streams, &outcome)
	} else {
		err = reached.runTemplate(ctx, work, request.Streams, &outcome)
	}
	if outcome.Truncated {
		s.Reporter.Warn(outcome.Notice)
	}
	return outcome, err
}

func (l link) runTemplate(ctx context.Context, work job, streams execution.Streams, outcome *Outcome) error {
	l.context.Values["table"], l.context.Values["query"] = template.Text(work.table), template.Text(work.sql)
	script, err := l.templateScript(ctx)
	if err != nil {
		return err
	}
	return l.runScript(ctx, script, streams, outcome)
}

// templateScript runs the extension's template in the site, as the user and with the variables that its tool gets.
func (l link) templateScript(ctx context.Context) (string, error) {
	command, err := l.context.Command(ctx, l.template)
	if err != nil {
		return "", err
	}
	site, line := l.context.Values["sitePath"].String(), command.Line
	if l.address.Socket != "" {
		line = "export MYSQL_UNIX_PORT=" + shell.Quote(l.address.Socket) + "\n" + line
	}
	script, err := l.context.Exported(ctx, line)
	if l.ext.CLI != nil && l.ext.CLI.RunAsOwner {
		script = remote.AsOwner(site, l.site.RunAs, script)
	}
	return remote.InFolder(site, script), err
}

func (l link) runScript(ctx context.Context, script string, streams execution.Streams, outcome *Outcome) error {
	output, err := l.context.RunOn(ctx, l.host, script, streams)
	outcome.Stdout, outcome.Stderr = output.Stdout, output.Stderr
	outcome.end(output.Status)
	if len(output.Stdout) > capture.Limit {
		outcome.cut(fmt.Sprintf("its last %d MiB", capture.Limit>>20))
	}
	return remote.Fault(err)
}

func (o *Outcome) end(status int) { o.ExitCode, o.Success = status, status == 0 }

func (o *Outcome) cut(kept string) {
	o.Truncated = true
	o.Notice = "the answer is cut to " + kept + "; `homeboy db query --raw` streams all of it"
}
