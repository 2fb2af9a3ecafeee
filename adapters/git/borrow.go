package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// borrowedSettings are those that reach the remotes, or decide what a checkout's files hold.
const borrowedSettings = `^(remote|url|http|credential|filter|lfs|protocol)\.|^submodule\..*\.url$|^core\.(sshcommand|autocrlf|eol)$`

// borrow makes a repository that reads another's objects, and has its tags and
// remotes. A worktree would leave an entry in that one, and a clone cannot borrow
// from one that is shallow or partial.
func (c *Client) borrow(ctx context.Context, original, top string) error {
	facts, err := c.run(ctx, original, "rev-parse", "--show-object-format", "--git-common-dir")
	if err != nil {
		return err
	}
	format, common, _ := strings.Cut(strings.TrimSuffix(facts, "\n"), "\n")
	if !filepath.IsAbs(common) {
		common = filepath.Join(original, common)
	}
	if _, err := c.run(ctx, filepath.Dir(top), "init", "--quiet", "--template=", "--object-format="+format, top); err != nil {
		return err
	}
	own := filepath.Join(top, ".git")
	shallow, err := os.ReadFile(filepath.Join(common, "shallow"))
	if err == nil {
		err = appendTo(filepath.Join(own, "shallow"), string(shallow))
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	settings, err := c.run(ctx, original, "config", "--local", "--includes", "-z", "--get-regexp", borrowedSettings)
	if err != nil && !answeredNo(err) {
		return err
	}
	// Settings may hold a token, so they go in no argument list.
	if err := errors.Join(
		appendTo(filepath.Join(own, "config"), configText(settings, original)),
		appendTo(filepath.Join(own, "objects", "info", "alternates"), filepath.Join(common, "objects")+"\n"),
	); err != nil {
		return err
	}
	refs, err := c.run(ctx, original, "for-each-ref", "--format=%(objectname) %(refname)", "refs/tags")
	if err != nil {
		return err
	}
	return c.createRefs(ctx, top, refs)
}

func (c *Client) createRefs(ctx context.Context, top, refs string) error {
	var commands strings.Builder
	for line := range strings.Lines(refs) {
		object, name, _ := strings.Cut(strings.TrimSpace(line), " ")
		commands.WriteString("create " + name + " " + object + "\n")
	}
	output, err := c.attempt(ctx, top, commands.String(), "-c", "core.hooksPath="+os.DevNull, "update-ref", "--stdin")
	if err == nil && output.Status != 0 {
		err = fmt.Errorf("copy the tags: %s", strings.TrimSpace(output.Stderr))
	}
	return err
}

// configText writes the output of git config -z as a config file. A remote's
// relative path starts at the original.
func configText(settings, original string) string {
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	var text strings.Builder
	for _, setting := range nulSeparated(settings) {
		key, value, hasValue := strings.Cut(setting, "\n")
		first, last := strings.Index(key, "."), strings.LastIndex(key, ".")
		section, name := key[:first], key[last+1:]
		if section == "remote" && name == "url" && !strings.Contains(value, ":") && !filepath.IsAbs(value) && !strings.HasPrefix(value, "~") {
			value = filepath.Join(original, value)
		}
		if first < last {
			section += ` "` + quote.Replace(key[first+1:last]) + `"`
		}
		if hasValue {
			name += ` = "` + quote.Replace(value) + `"`
		}
		text.WriteString("[" + section + "]\n\t" + name + "\n")
	}
	return text.String()
}

func appendTo(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
