package discovery

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

// fewSites is how many are offered without first asking whether to offer any.
const fewSites = 3

// agree shows the plan, offers the sites that lack the component, and asks. With
// nobody to ask, only a plan that changes nothing goes ahead.
func (s *Setup) agree(ctx context.Context, plan *Plan) (agreed bool, err error) {
	preface := strings.Join(plan.Lines(), "\n") + "\n\n"
	ask := func(format string, args ...any) (bool, error) {
		question := preface + fmt.Sprintf(format, args...)
		preface = ""
		return s.Prompter.Confirm(ctx, question)
	}
	if agreed, err = true, offer(plan, ask); err == nil && len(plan.allChanges()) > 0 {
		agreed, err = ask("Save this in your config? Nothing is deployed yet.")
	}
	switch {
	case !errors.Is(err, ports.ErrNoTerminal):
		return agreed, err
	case len(plan.allChanges()) == 0:
		return true, nil
	}
	return false, fault.Invalid("yes", "there is no terminal to ask at, so nothing was saved. The plan is:\n%s", strings.Join(plan.Lines(), "\n")).
		With(fault.Details{"plan": plan}).Hint("To accept it, run the command again with --yes.")
}

func offer(plan *Plan, ask func(format string, args ...any) (bool, error)) error {
	var others []*PlannedSite
	for i := range plan.Sites {
		if plan.Sites[i].Status == Absent {
			others = append(others, &plan.Sites[i])
		}
	}
	if len(others) > fewSites {
		if wanted, err := ask("Choose among the %d sites that do not have %s?", len(others), plan.Component.ID); !wanted || err != nil {
			return err
		}
	}
	for _, site := range others {
		wanted, err := ask("Link %s to %s too, so that a deploy installs it there?", plan.Component.ID, site.ProjectID)
		if err != nil {
			return err
		}
		if wanted {
			site.Status = Linked
		}
	}
	return nil
}
