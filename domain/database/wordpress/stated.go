package wordpress

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const phpString = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`

// stated reads the settings that a config and Bedrock's .env spell out. One that
// is computed, or is set twice in different ways, is left out and never guessed.
func stated(config, env string) url.Values {
	config = regexp.MustCompile(`(?s)`+phpString+`|/\*.*?\*/|(?://|#)[^\n]*`).ReplaceAllStringFunc(config, func(token string) string {
		if token[0] == '/' || token[0] == '#' {
			return " "
		}
		return token
	})
	values := dotEnv(env)
	seen := url.Values{}
	settings := regexp.MustCompile(`(?s)(?:(?i:define)\s*\(\s*['"](\w+)['"]\s*,|\$(table_prefix)\s*=)\s*(?:(` + phpString + `|(?i:true|false)|\d+)\s*[);,])?`)
	for _, match := range settings.FindAllStringSubmatch(config, -1) {
		seen.Add(match[1]+match[2], match[3])
	}
	for name, literals := range seen {
		if value, known := phpValue(literals[0]); known && len(slices.Compact(literals)) == 1 {
			values.Set(name, value)
		}
	}
	return values
}

func phpValue(literal string) (value string, known bool) {
	switch {
	case literal == "":
		return "", false
	case literal[0] == '\'':
		return strings.NewReplacer(`\\`, `\`, `\'`, `'`).Replace(literal[1 : len(literal)-1]), true
	case literal[0] == '"':
		computed := regexp.MustCompile(`(^|[^\\])\$[A-Za-z_{]`).MatchString(literal)
		return unescapeDouble(literal), !computed
	case strings.EqualFold(literal, "false"):
		return "", true
	}
	return literal, true
}

func unescapeDouble(literal string) string {
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\$`, `$`, `\n`, "\n", `\t`, "\t").Replace(literal[1 : len(literal)-1])
}

func dotEnv(text string) url.Values {
	values := url.Values{}
	if strings.TrimSpace(text) == "" {
		return values
	}
	lines := regexp.MustCompile(`(?m)^[ \t]*(?:export +)?(\w+) *= *('[^']*'|"(?:[^"\\]|\\.)*"|[^\s#'"]*)`)
	for _, match := range lines.FindAllStringSubmatch(strings.TrimPrefix(text, "\ufeff"), -1) {
		value := match[2]
		if strings.HasPrefix(value, "'") {
			values.Set(match[1], strings.Trim(value, "'"))
			continue
		}
		if strings.HasPrefix(value, `"`) {
			value = unescapeDouble(value)
		}
		for name := range values {
			value = strings.ReplaceAll(value, "${"+name+"}", values.Get(name))
		}
		values.Set(match[1], value)
	}
	if address, err := url.Parse(values.Get("DATABASE_URL")); err == nil && address.Host != "" {
		password, _ := address.User.Password()
		values["DB_NAME"], values["DB_HOST"] = []string{strings.TrimPrefix(address.Path, "/")}, []string{address.Host}
		values["DB_USER"], values["DB_PASSWORD"] = []string{address.User.Username()}, []string{password}
	}
	values.Set("table_prefix", cmp.Or(values.Get("DB_PREFIX"), "wp_"))
	return values
}
