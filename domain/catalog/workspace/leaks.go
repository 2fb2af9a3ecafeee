package workspace

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"homeboy/domain/jsondoc"
	"homeboy/domain/project"
	"homeboy/domain/secret"
	"homeboy/domain/shell"
	"homeboy/ports"
)

// leak is a secret that is written in a record.
type leak struct {
	at    jsondoc.Pointer
	value jsondoc.Value
	// embedded says that the secret is only a part of the text, such as a command.
	embedded bool
}

func (l leak) path() string { return strings.Join(l.at, ".") }

func (r record) leaks() []leak { return leaksIn(r.fields, nil) }

func leaksIn(value jsondoc.Value, at jsondoc.Pointer) (found []leak) {
	for i, item := range value.Items() {
		found = append(found, leaksIn(item, append(slices.Clip(at), strconv.Itoa(i)))...)
	}
	for _, member := range value.Members() {
		found = append(found, leaksIn(member.Value, append(slices.Clip(at), member.Key))...)
	}
	switch text := value.Text(); {
	case text == "" || value.Kind() == jsondoc.Bool || len(at) == 0:
	case isSecret(at, text):
		found = append(found, leak{at, value, false})
	case embedsSecret(text):
		found = append(found, leak{at, value, true})
	}
	return found
}

// isSecret goes by the place of a value.
func isSecret(at jsondoc.Pointer, text string) bool {
	last, path := at[len(at)-1], strings.Join(at, ".")
	switch {
	case path == "database.password":
		return true
	case at[0] == "notify":
		return strings.Contains(text, "://")
	case at[0] == "path_map", strings.Contains(text, "{{"):
		return false
	case path == "api.auth.header":
		name, credential, _ := strings.Cut(text, ":")
		return strings.TrimSpace(credential) != "" && namesSecret(name)
	case isVariable(at):
		return namesSecret(at[3])
	case at[0] == "api" && len(at) == 5 && at[3] == "store":
		return false
	}
	return namesSecret(last)
}

// isVariable reports whether a place is that of an API variable's value.
func isVariable(at jsondoc.Pointer) bool {
	return len(at) == 5 && at[0] == "api" && at[2] == "variables" && at[4] == "value"
}

func namesSecret(name string) bool {
	letters := strings.Map(func(char rune) rune {
		if !unicode.IsLetter(char) {
			return -1
		}
		return unicode.ToLower(char)
	}, name)
	return letters == "pass" || slices.ContainsFunc([]string{
		"password", "passwd", "passphrase", "dbpass", "token", "secret", "authorization",
		"apikey", "accesskey", "secretkey", "privatekey", "licensekey",
	}, func(ending string) bool { return strings.HasSuffix(letters, ending) })
}

// embedsSecret finds a private key, or an address with a password that is no variable or placeholder.
func embedsSecret(text string) bool {
	words := strings.FieldsFunc(text, func(char rune) bool { return unicode.IsSpace(char) || strings.ContainsRune(`"'=`, char) })
	return strings.Contains(text, "PRIVATE KEY-----") || slices.ContainsFunc(words, func(word string) bool {
		address, err := url.Parse(word)
		if err != nil {
			return false
		}
		password, _ := address.User.Password()
		return password != "" && !strings.HasPrefix(password, "$")
	})
}

// home says where the secret belongs.
func (l leak) home(owner key) string {
	store := func(name string) string {
		return fmt.Sprintf("keep it with `homeboy secret set %s`, or in CI as %s.", shell.Quote(name), secret.EnvName(name))
	}
	switch path := l.path(); {
	case path == "database.password":
		return "Take it out, and " + store(project.SecretName(owner.id, project.DatabasePasswordVariable))
	case isVariable(l.at):
		return `Give the variable the source "keychain" and no value, and ` + store(project.SecretName(owner.id, l.at[3]))
	case l.at[0] == "api":
		return "Write {{token}} in its place, and " + store(project.SecretName(owner.id, "token"))
	case l.at[0] == "notify":
		return "Write a name such as chat in its place, and " + store("chat")
	case owner.kind == ports.KindServer:
		return "Take it out. Homeboy logs in with a key from your SSH agent or ssh_config, or the action's ssh-key."
	}
	return "Take it out, and pass it in an environment variable or keep it with `homeboy secret set NAME`."
}

// withoutSecrets drops the values that are secrets as a whole.
func (r record) withoutSecrets() record {
	for _, found := range slices.Backward(r.leaks()) {
		if found.embedded {
			continue
		}
		// The places come from the fields themselves, so they exist.
		r.fields, _ = r.fields.Remove(found.at)
		if isVariable(found.at) {
			r.fields, _ = r.fields.Set(append(slices.Clone(found.at[:4]), "source"), jsondoc.NewString("keychain"))
		}
	}
	return r
}
