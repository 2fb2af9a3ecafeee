// Package wordpress holds what dumps and copies know of WordPress: where its
// config is, which tables are a site's, and where it keeps its address.
package wordpress

import (
	"cmp"
	"context"
	_ "embed"
	"net/url"
	"strings"

	"homeboy/domain/remote"
	"homeboy/domain/shell"
	"homeboy/ports"
)

var (
	//go:embed find.sh
	findScript string
	//go:embed config.php
	configScript string
	//go:embed flush.php
	flushScript string
)

// noHost is the host that config.php gives to a config that builds addresses from the request.
const noHost = "homeboy.invalid"

// Install is WordPress on a machine. It is the zero value where there is none.
type Install struct {
	// ConfigFile is its wp-config.php, and Content the folder of plugins and uploads.
	ConfigFile, Content string
	// RealBase is the base path with its links resolved.
	RealBase string
	Config

	site        remote.Site
	core, runAs string
}

// Config is what a wp-config.php sets. What it does not, or cannot be told, is "".
type Config struct {
	Name, User, Host string
	Password         ports.Secret
	// DefaultSocket is where PHP reaches the host "localhost".
	DefaultSocket             string
	Prefix                    string
	Home, SiteURL, ContentURL string
	Network                   bool
	// NetworkAddress is a network's domain and path.
	NetworkAddress string
}

// Find reads a site's config with PHP, or else as text. The site need not load.
func Find(ctx context.Context, site remote.Site, runAs string) (Install, error) {
	var output strings.Builder
	if _, err := site.Host.Run(ctx, ports.Script{Text: "base=" + shell.Quote(site.Base) + "\n" + findScript, Stdout: &output}); err != nil {
		return Install{}, remote.Fault(err)
	}
	found := map[string]string{}
	for words := strings.Split(output.String(), "\x00"); len(words) > 1; words = words[2:] {
		found[words[0]] = words[1]
	}
	if found["config"] == "" {
		return Install{}, nil
	}
	install := Install{ConfigFile: found["config"], RealBase: found["real"], site: site, core: found["core"], runAs: runAs}
	said, err := install.php(ctx, configScript, "")
	_, said, _ = strings.Cut(said, "\nhomeboy:config ")
	said, _, _ = strings.Cut(said, "\n")
	values, _ := url.ParseQuery(said) // What PHP does not give comes from the text.
	if values.Get("DB_NAME") == "" || !values.Has("table_prefix") {
		socket := values.Get("socket")
		values = stated(found["text"]+"\n"+found["application"], found["env"])
		values.Set("socket", socket)
	}
	install.Config, install.Content = configOf(values), strings.TrimRight(cmp.Or(values.Get("WP_CONTENT_DIR"), found["content"]), "/")
	return install, err
}

func configOf(values url.Values) Config {
	address := func(name string) string {
		if strings.Contains(values.Get(name), noHost) {
			return ""
		}
		return strings.TrimRight(values.Get(name), "/")
	}
	config := Config{
		Name: values.Get("DB_NAME"), User: values.Get("DB_USER"), Host: values.Get("DB_HOST"), Password: ports.NewSecret(values.Get("DB_PASSWORD")),
		DefaultSocket: values.Get("socket"), Prefix: values.Get("table_prefix"),
		Home: address("WP_HOME"), SiteURL: address("WP_SITEURL"), ContentURL: address("WP_CONTENT_URL"),
		Network: values.Get("MULTISITE") != "" && values.Get("MULTISITE") != "0",
	}
	if domain := address("DOMAIN_CURRENT_SITE"); config.Network && domain != "" {
		config.NetworkAddress = domain + address("PATH_CURRENT_SITE")
	}
	return config
}

// php runs the site's code, so where even its owner is root, it runs as nobody.
func (i Install) php(ctx context.Context, code, host string) (string, error) {
	command := "HOMEBOY_CORE=" + shell.Quote(i.core) + " HOMEBOY_CONFIG=" + shell.Quote(i.ConfigFile) + " HOMEBOY_HOST=" + shell.Quote(host) + " php"
	if i.runAs == "" {
		command = remote.AsOwner(i.site.Base, "nobody", command)
	}
	// Its errors are dropped, since they can quote the site's secrets.
	var output strings.Builder
	_, err := i.site.Host.Run(ctx, ports.Script{Text: remote.AsOwner(i.site.Base, i.runAs, command), Stdin: strings.NewReader(code), Stdout: &output})
	return output.String(), remote.Fault(err)
}

// FlushCache empties a persistent object cache, which would go on serving the
// earlier data. It reports false if there may be one that is still full.
func (i Install) FlushCache(ctx context.Context, home string) bool {
	if i.ConfigFile == "" || !i.mayHave(ctx, i.Content+"/object-cache.php") {
		return true
	}
	host, _, _ := strings.Cut(Bare(home), "/")
	said, _ := i.php(ctx, flushScript, host)
	return strings.Contains(said, "\nhomeboy:flushed\n")
}

// Uploads is the folder of the media library.
func (i Install) Uploads() string { return i.Content + "/uploads" }

// HasUploads is false only if that folder is known to be missing.
func (i Install) HasUploads(ctx context.Context) bool { return i.mayHave(ctx, i.Uploads()) }

func (i Install) mayHave(ctx context.Context, path string) bool {
	status, err := i.site.Host.Run(ctx, ports.Script{Text: shell.Join("test", "-e", path)})
	return err != nil || status == 0
}

// Bare returns an address without its scheme and its closing slash.
func Bare(address string) string {
	if _, rest, found := strings.Cut(address, "://"); found {
		address = rest
	}
	return strings.TrimRight(address, "/")
}
