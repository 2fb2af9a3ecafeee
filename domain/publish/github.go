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

const tokenSecret = "github_token"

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

// Check refuses a release whose token, repository or artifacts are of no use. It only reads.
func (g *GitHub) Check(ctx context.Context, settings, payload jsondoc.Value) error {
	var options githubOptions
	wanted, err := readPlanned(settings, payload, &options)
	if err != nil {
		return err
	}
	target, targetErr := g.target(ctx, options, wanted.LocalPath)
	files, filesErr := g.assets(wanted, options)
	files.close()
	if err := cmp.Or(targetErr, filesErr); err != nil || wanted.Tag == "" {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	switch _, _, err = g.API.Releases(target).Find(ctx, wanted.Tag); {
	case err == nil:
		return nil
	case isDenial(err):
		return fault.Invalid("token", "cannot read the releases of %s: %s", target.Name, withoutToken(err, target)).Hint("%s", accessHint(target))
	}
	return fault.New(fault.RemoteCommandFailed, "cannot ask %s about %s: %s", withoutLogin(target.APIURL), target.Name, withoutToken(err, target)).
		Hint("Check the network, and the setting api_url.")
}

// assets opens the artifacts that are to be uploaded. The caller closes them, even with an error.
func (g *GitHub) assets(wanted release, options githubOptions) (assets, error) {
	chosen, err := ofTypes(wanted.Artifacts, options.ArtifactTypes)
	if err != nil {
		return nil, err
	}
	return openAssets(g.Files, wanted.LocalPath, chosen)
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
	files, filesErr := g.assets(wanted, options)
	defer files.close()
	if problems := slices.DeleteFunc([]error{targetErr, contentErr, filesErr}, func(err error) bool { return err == nil }); len(problems) > 0 {
		return jsondoc.Value{}, fault.Several(problems)
	}
	work := &githubRun{api: g.API.Releases(target), version: wanted.Version, content: content, assets: files.withChecksums()}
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
	content := ports.GitHubReleaseContent{Tag: wanted.Tag, Notes: joinNotes("", wanted.Notes), Prerelease: wanted.isPrerelease()}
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
	failure := fault.New(fault.RemoteCommandFailed, "cannot publish %s to %s: %s", wanted.Tag, target.Name, withoutToken(err, target))
	if isDenial(err) {
		failure = failure.Hint("%s", accessHint(target))
	}
	return failure.Hint("%s", resumeHint(wanted))
}

func withoutToken(err error, target ports.GitHubRepository) string {
	var hidden mask.Secrets
	hidden.Add(target.Token.Reveal())
	return hidden.Hide(err.Error())
}

// isDenial counts 404 too, which is how GitHub answers for a repository that the token may not see.
func isDenial(err error) bool {
	refusal, refused := errors.AsType[*ports.GitHubError](err)
	return refused && !refusal.RateLimited && slices.Contains([]int{401, 403, 404}, refusal.Status)
}

func accessHint(target ports.GitHubRepository) string {
	return "Check that " + target.Name + " is at " + withoutLogin(target.APIURL) + ", and that the token is current and may write its contents."
}
