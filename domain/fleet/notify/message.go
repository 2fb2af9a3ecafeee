package notify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"homeboy/domain/phrase"
)

// Discord refuses more than 2,000 characters. The data always has every site in full.
const (
	mostText   = 1900
	mostDetail = 300
)

// message is the body of the POST. Slack and Mattermost show Text, and Discord shows Content.
type message struct {
	Text    string `json:"text"`
	Content string `json:"content"`

	Command  string  `json:"command"`
	Outcome  Outcome `json:"outcome"`
	Summary  summary `json:"summary"`
	Projects []Site  `json:"projects"`
}

type summary struct {
	Total     int `json:"total_projects"`
	Succeeded int `json:"succeeded"`
	Failed    int `json:"failed"`
	Skipped   int `json:"skipped"`
}

func messageOf(run Run) message {
	counts := map[Outcome]int{}
	for _, site := range run.Sites {
		counts[site.Outcome]++
	}
	totals := summary{Total: len(run.Sites), Succeeded: counts[Success], Failed: counts[Failure], Skipped: counts[Skipped]}
	// What a site or a hook printed must not call the whole channel, or pose as a link.
	text := strings.NewReplacer("@", "@\u200b", "](", "]\u200b(").Replace(textOf(run, totals))
	text = cut(text, mostText)
	return message{
		Text: strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text), Content: text,
		Command: run.Command, Outcome: outcomeOf(run.Sites), Summary: totals, Projects: run.Sites,
	}
}

// textOf gives a headline, then a line for each site, with trouble first.
func textOf(run Run, totals summary) string {
	text := fmt.Sprintf("%s succeeded on %s.", run.Title, phrase.Count(totals.Total, "site", "sites"))
	if totals.Succeeded < totals.Total {
		text = fmt.Sprintf("%s FAILED: %d failed, %d skipped, %d succeeded.", run.Title, totals.Failed, totals.Skipped, totals.Succeeded)
	}
	order := []Outcome{Failure, Skipped, Success}
	sites := slices.SortedStableFunc(slices.Values(run.Sites), func(a, b Site) int {
		return cmp.Compare(slices.Index(order, a.Outcome), slices.Index(order, b.Outcome))
	})
	words := map[Outcome]string{Success: "ok", Failure: "failed", Skipped: "skipped"}
	for i, site := range sites {
		line := "\n" + site.ProjectID + ": " + words[site.Outcome]
		if detail := strings.Join(strings.Fields(site.Detail), " "); detail != "" {
			line += ", " + cut(detail, mostDetail)
		}
		if utf8.RuneCountInString(text+line) > mostText-mostDetail {
			return fmt.Sprintf("%s\nand %d more", text, len(sites)-i)
		}
		text += line
	}
	return text
}

func cut(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}
