package changes

import (
	"regexp"
	"slices"
	"strings"

	"homeboy/ports"
)

const revertOpening = `Revert "`

// lineage is a log, newest first, in which reverts are being cancelled.
type lineage struct {
	log       []ports.GitCommit
	positions map[string]int
	cancelled []bool
	mention   *regexp.Regexp
}

// withoutReverted drops each revert together with what it reverts. Going from
// the newest, a revert that is itself reverted is gone before it can act.
func withoutReverted(log []ports.GitCommit) []ports.GitCommit {
	all := lineage{
		log: log, positions: make(map[string]int, len(log)), cancelled: make([]bool, len(log)),
		mention: regexp.MustCompile(`(?m)^This reverts commit ([0-9a-f]{7,64})\b(?:(?: \(.*\))?, reversing\s+changes made to ([0-9a-f]+))?`),
	}
	for i, commit := range log {
		all.positions[commit.Hash] = i
	}
	var kept []ports.GitCommit
	for i, commit := range log {
		if !all.cancelled[i] && !all.undo(i) {
			kept = append(kept, commit)
		}
	}
	return kept
}

// undo cancels what a commit reverts, and reports whether that is all that it does.
func (l lineage) undo(revert int) bool {
	mentions := l.mention.FindAllStringSubmatch(l.log[revert].Body, -1)
	if len(mentions) == 0 {
		quoted, titled := strings.CutPrefix(l.log[revert].Subject, revertOpening)
		return titled && l.cancel(revert, "", func(c ports.GitCommit) bool { return c.Subject+`"` == quoted })
	}
	brought := false
	for _, hash := range l.log[revert].Unmerges {
		if i, listed := l.positions[hash]; listed {
			l.cancelled[i], brought = true, true
		}
	}
	whole := onlyReverts(l.log[revert])
	for _, mention := range mentions {
		found := l.cancel(revert, mention[2], func(c ports.GitCommit) bool { return strings.HasPrefix(c.Hash, mention[1]) })
		whole = whole && (found || brought && mention[2] != "")
	}
	return whole
}

// onlyReverts is false for a feature that replaces an earlier attempt, and for a squash that holds other commits too.
func onlyReverts(commit ports.GitCommit) bool {
	subjects := squashedSubjects(bodyLines(commit.Subject, commit.Body))
	reverts := func(subject string) bool { return strings.HasPrefix(subject, revertOpening) }
	mixed := slices.ContainsFunc(subjects, reverts) && len(slices.DeleteFunc(subjects, reverts)) > 0
	return !mixed && !strings.EqualFold(parseTitle(commit.Subject).kind, "feat")
}

// cancel cancels the nearest older commit that matches. A merge takes with it
// all that it brought to its mainline parent.
func (l lineage) cancel(revert int, mainline string, matches func(ports.GitCommit) bool) bool {
	for i := revert + 1; i < len(l.log); i++ {
		target := l.log[i]
		if l.cancelled[i] || !matches(target) {
			continue
		}
		l.cancelled[i] = true
		if len(target.Parents) > 1 {
			if !slices.Contains(target.Parents, mainline) {
				mainline = target.Parents[0]
			}
			staying := l.ancestry(mainline)
			for brought := range l.ancestry(target.Hash) {
				l.cancelled[brought] = l.cancelled[brought] || !staying[brought]
			}
		}
		return true
	}
	return false
}

// ancestry gives the positions of a commit and its ancestors.
func (l lineage) ancestry(hash string) map[int]bool {
	seen := map[int]bool{}
	for queue := []string{hash}; len(queue) > 0; queue = queue[1:] {
		if i, listed := l.positions[queue[0]]; listed && !seen[i] {
			seen[i] = true
			queue = append(queue, l.log[i].Parents...)
		}
	}
	return seen
}
