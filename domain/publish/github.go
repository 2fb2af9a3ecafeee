package publish

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"homeboy/domain/fault"
	"homeboy/domain/jsondoc"
	"homeboy/domain/mask"
	"homeboy/domain/secret"
	"homeboy/ports"
)

const (
	tokenSecret = "github_token"
	// maxNotes is GitHub's limit, in characters.
	maxNotes = 125000
)

// GitHub publishes a release and its artifacts on GitHub.
type GitHub struct {
	Station ports.Workstation
	Files   ports.Files
	Secrets ports.Secrets
	Git     ports.Git
	Remotes ports.GitPublisher
	API     ports.GitHub
}

type githubOptions struct {
	Repository    string `json:"repository"`
	APIURL        string `json:"api_url"`
	ArtifactTypes words  `json:"artifactTypes"`
}

// Check refuses a release that has no token, or no repository to go to.
func (g *GitHub) Check(ctx context.Context, settings, payload jsondoc.Value) error {
	var options githubOptions
	if err := readOptions(settings, payload, &options); err != nil {
		return err
	}
	_, err := g.target(ctx, options, payload.Get("release").Get("local_path").Text())
	return err
}

// Publish makes the payload's release public, once all of its assets are there.
func (g *GitHub) Publish(ctx context.Context, settings, payload jsondoc.Value) (jsondoc.Value, error) {
	var options githubOptions
	wanted, err := readRequest(settings, payload, &options)
	if err != nil {
		return jsondoc.Value{}, err
	}
	target, targetErr := g.target(ctx, options, wanted.LocalPath)
	content, contentErr := g.content(ctx, wanted)
	chosen, choiceErr := ofTypes(wanted.Artifacts, options.ArtifactTypes)
	files, filesErr := openAssets(g.Files, wanted.LocalPath, chosen)
	defer files.close()
	if problems := slices.DeleteFunc([]error{targetErr, contentErr, choiceErr, filesErr}, func(err error) bool { return err == nil }); len(problems) > 0 {
		return jsondoc.Value{}, fault.Several(problems)
	}
	work := &githubRun{api: g.API.Releases(target), content: content, assets: files.withChecksums()}
	if err := work.finish(ctx); err != nil {
		return jsondoc.Value{}, githubFault(cmp.Or(ctx.Err(), err), target, wanted)
	}
	return work.response().With("repository", jsondoc.NewString(target.Name)), nil
}

func (g *GitHub) target(ctx context.Context, options githubOptions, dir string) (ports.GitHubRepository, error) {
	found, err := findRepository(ctx, g.Remotes, options.Repository, dir)
	if err != nil {
		return ports.GitHubRepository{}, err
	}
	target := ports.GitHubRepository{Name: found.name}
	if target.APIURL, err = found.apiURL(cmp.Or(options.APIURL, g.Station.Getenv("GITHUB_API_URL"))); err != nil {
		return target, err
	}
	target.Token, err = g.token(ctx)
	return target, err
}

func (g *GitHub) token(ctx context.Context) (ports.Secret, error) {
	token := cmp.Or(g.Station.Getenv("GITHUB_TOKEN"), g.Station.Getenv("GH_TOKEN"))
	if token == "" {
		stored, err := g.Secrets.Get(ctx, tokenSecret)
		if err != nil {
			return stored, fault.Invalid("token", "there is no GitHub token in GITHUB_TOKEN, GH_TOKEN or the secret %s (%v)", tokenSecret, err).
				Hint("Set GITHUB_TOKEN or %s to a token that may write the repository's contents.", secret.EnvName(tokenSecret))
		}
		token = stored.Reveal()
	}
	return ports.NewSecret(strings.TrimSpace(token)), nil
}

// content names the tag's commit, or GitHub would put a tag that it lacks on the default branch.
func (g *GitHub) content(ctx context.Context, wanted release) (ports.GitHubReleaseContent, error) {
	content := ports.GitHubReleaseContent{Tag: wanted.Tag, Notes: wanted.Notes, Prerelease: wanted.isPrerelease()}
	if notes := []rune(content.Notes); len(notes) > maxNotes {
		const rest = "\n\nThe changelog has the rest."
		content.Notes = string(notes[:maxNotes-len(rest)]) + rest
	}
	tags, err := g.Git.Tags(ctx, wanted.LocalPath)
	if err != nil {
		return content, fault.New(fault.GitCommandFailed, "cannot list the tags: %v", err)
	}
	at := slices.IndexFunc(tags, func(tag ports.GitTag) bool { return tag.Name == wanted.Tag })
	if at < 0 {
		return content, fault.Invalid("tag", "the tag %s is not on this branch", wanted.Tag).Hint("Make the publish step need the git.tag and git.push steps.")
	}
	content.Commit = tags[at].Commit
	return content, nil
}

// ofTypes refuses a filter that drops everything, since a slip would publish an empty release.
func ofTypes(artifacts []artifact, types []string) ([]artifact, error) {
	if len(types) == 0 || len(artifacts) == 0 {
		return artifacts, nil
	}
	var kept []artifact
	var offered []string
	for _, candidate := range artifacts {
		offered = append(offered, cmp.Or(candidate.Type, "(none)"))
		if slices.Contains(types, candidate.Type) {
			kept = append(kept, candidate)
		}
	}
	if len(kept) == 0 {
		return nil, fault.Invalid("settings.artifactTypes", "no artifact has one of the types %s", strings.Join(types, ", ")).
			Hint("The artifacts' types are: %s.", strings.Join(offered, ", "))
	}
	return kept, nil
}

func githubFault(err error, target ports.GitHubRepository, wanted release) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	var hidden mask.Secrets
	hidden.Add(target.Token.Reveal())
	failure := fault.New(fault.RemoteCommandFailed, "cannot publish %s to %s: %s", wanted.Tag, target.Name, hidden.Hide(err.Error()))
	if refusal, refused := errors.AsType[*ports.GitHubError](err); refused && !refusal.RateLimited && slices.Contains([]int{401, 403, 404}, refusal.Status) {
		failure = failure.Hint("Check that %s is at %s, and that the token is current and may write its contents.", target.Name, withoutLogin(target.APIURL))
	}
	return failure.Hint("%s", resumeHint(wanted))
}
