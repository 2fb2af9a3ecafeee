package publish

import (
	"context"
	"net/url"
	"regexp"
	"strings"

	"homeboy/domain/fault"
	"homeboy/ports"
)

const publicHost = "github.com"

// repository is OWNER/NAME on a host, which is "" if only the name is known.
type repository struct{ host, name string }

func isRepositoryName(text string) bool {
	return regexp.MustCompile(`^\w[\w-]*/\.?[\w-][\w.-]*$`).MatchString(text)
}

// parseRemote reads the URL and scp forms of a git remote.
func parseRemote(remote string) (repository, bool) {
	parts := regexp.MustCompile(`^(?:\w[\w+]*://(?:[^/]*@)?([^/:]+)(?::\d+)?/|(?:[^/]*@)?([^/:]+):/?)([^/]+/[^/]+?)(?:\.git)?/?$`).FindStringSubmatch(remote)
	if parts == nil || !isRepositoryName(parts[3]) {
		return repository{}, false
	}
	host := strings.ToLower(parts[1] + parts[2])
	if strings.HasSuffix(host, "."+publicHost) {
		host = publicHost
	}
	return repository{host, parts[3]}, true
}

// findRepository takes the setting, else the git remote.
func findRepository(ctx context.Context, git ports.GitPublisher, setting, dir string) (repository, error) {
	if isRepositoryName(setting) {
		return repository{name: strings.TrimSuffix(setting, ".git")}, nil
	}
	remote := setting
	if remote == "" {
		var err error
		if remote, err = git.PushURL(ctx, dir); err != nil {
			return repository{}, fault.New(fault.GitCommandFailed, "cannot read the git remote: %v", err)
		}
	}
	found, ok := parseRemote(remote)
	if !ok {
		return found, fault.Invalid("settings.repository", "cannot tell the GitHub repository from %q", withoutLogin(remote)).
			Hint("Give the extension the setting repository, as OWNER/NAME.")
	}
	return found, nil
}

// withoutLogin drops the user and password of each URL in text, since either may be a token.
func withoutLogin(text string) string {
	return regexp.MustCompile(`(https?://)[^/\s]*@`).ReplaceAllString(text, "$1")
}

// apiURL never guesses for another host, whose token must not go to github.com.
func (r repository) apiURL(configured string) (string, error) {
	if configured == "" {
		if r.host != "" && r.host != publicHost {
			return "", fault.Invalid("settings.api_url", "the repository is on %s, whose API URL is not known", r.host).
				Hint("For GitHub Enterprise, set api_url, such as https://%s/api/v3. For an SSH alias of github.com, set repository to %s.", r.host, r.name)
		}
		return "https://api." + publicHost, nil
	}
	if parsed, err := url.Parse(configured); err != nil || parsed.Host == "" || parsed.Scheme != "https" && parsed.Scheme != "http" {
		return "", fault.Invalid("settings.api_url", "%q is not an API URL", withoutLogin(configured)).
			Hint("Set api_url or GITHUB_API_URL to one such as https://HOST/api/v3.")
	}
	return configured, nil
}
