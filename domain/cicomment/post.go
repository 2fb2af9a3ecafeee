package cicomment

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"homeboy/ports"
)

const (
	workflowBot = "github-actions[bot]"
	maxWrites   = 5
)

// Poster writes to one pull request.
type Poster struct {
	Comments ports.GitHubComments
	// AnyBot is for an app's token, whose account cannot be known.
	AnyBot bool
	// Settle is how long a parallel job's write gets to land before ours is checked.
	Settle time.Duration
}

// thread is the comments that belong to a key, oldest first, and their merged sections.
type thread struct {
	ids      []int64
	sections sections
}

// Post replaces a run's section and keeps the others. GitHub has no conditional
// write, so it reads again, and repeats until the section has held.
func (p Poster) Post(ctx context.Context, comment Comment) error {
	comment.Key, comment.SectionKey = markerSafe(comment.Key), markerSafe(comment.SectionKey)
	account, err := p.Comments.Account(ctx)
	if err != nil {
		return err
	}
	var (
		written   sections
		unsettled error
	)
	for writes := 0; ; writes++ {
		found, err := p.read(ctx, account, comment.Key)
		switch {
		case err != nil:
			return err
		case writes > 0 && len(found.ids) == 1 && found.sections[comment.SectionKey] == written[comment.SectionKey]:
			return nil
		case writes == maxWrites:
			return errors.Join(fmt.Errorf("the section was still missing after %d writes", maxWrites), unsettled)
		}
		found.sections[comment.SectionKey] = strings.TrimSpace(comment.Section)
		body := comment.render(found.sections)
		written, _ = parse(body, comment.Key)
		if unsettled = p.write(ctx, found.ids, body); unsettled != nil && !errors.Is(unsettled, ports.ErrUnsettled) {
			return unsettled
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(p.Settle << writes):
		}
	}
}

func (p Poster) owns(account string, comment ports.GitHubComment) bool {
	if account != "" {
		return strings.EqualFold(comment.Author, account)
	}
	return comment.Author == workflowBot || p.AnyBot && comment.ByBot
}

func (p Poster) read(ctx context.Context, account, key string) (thread, error) {
	all, err := p.Comments.List(ctx)
	if err != nil {
		return thread{}, err
	}
	found := thread{sections: sections{}}
	slices.SortStableFunc(all, func(a, b ports.GitHubComment) int { return a.Updated.Compare(b.Updated) })
	for _, comment := range all {
		if its, matches := parse(comment.Body, key); matches && p.owns(account, comment) {
			found.ids = append(found.ids, comment.ID)
			maps.Copy(found.sections, its)
		}
	}
	slices.Sort(found.ids)
	return found, nil
}

// write deletes the later comments only once their text is safe in the oldest.
func (p Poster) write(ctx context.Context, ids []int64, body string) error {
	if len(ids) == 0 {
		return p.Comments.Create(ctx, body)
	}
	if err := p.Comments.Update(ctx, ids[0], body); err != nil {
		return err
	}
	for _, id := range ids[1:] {
		if err := p.Comments.Delete(ctx, id); err != nil {
			return err
		}
	}
	return nil
}
