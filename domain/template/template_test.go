package template_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/fault"
	"homeboy/domain/template"
)

func TestExpandFillsKnownNamesOnce(t *testing.T) {
	values := template.Values{"a": template.Text("{{b}}"), "b": template.Text("B"), "settings.k": template.Text("K")}
	for text, want := range map[string]string{
		"{{a}} {b} {{b}}":        "{{b}} B B",
		"${b} {} {{c}} {c} {b":   "${b} {} {{c}} {c} {b",
		`{"k":{{settings.k}}}`:   `{"k":K}`,
		"${{b}} {{{b}}} {{b} {}": "${{b}} {B} {B {}",
	} {
		if got := template.Expand(text, values); got != want {
			t.Errorf("Expand(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestNamesListsEveryPlaceholder(t *testing.T) {
	if got := template.Names("{{a}} ${b} {c.d} {}"); !slices.Equal(got, []string{"a", "c.d"}) {
		t.Errorf("got %q", got)
	}
}

func hostileText() *rapid.Generator[string] {
	fragment := rapid.SampledFrom([]string{
		"a", "1", " ", "'", `"`, `\`, "$", "`", "\n", "$(echo x)", "${HOME}", ";", "&", "|", "*", "~", "#", "!", "=",
		"{{v}}", "}", ")", "\nEND\n", "é", "\t", "-n", "done", "\\\n",
	})
	return rapid.Map(rapid.SliceOfN(fragment, 1, 6), func(parts []string) string { return strings.Join(parts, "") })
}

func run(t *rapid.T, shell, text string, values template.Values) string {
	t.Helper()
	command, err := template.Command(text, values)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	output, err := exec.CommandContext(t.Context(), shell, "-c", command).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", command, err, output)
	}
	return string(output)
}

func TestValuesStayDataInEveryPosition(t *testing.T) {
	positions := []string{
		`printf %s \<{{v}}\>`,
		`printf %s '<{{v}}>'`,
		`printf %s "<{v}>"`,
		`unset x; printf %s "<$x{{v}}>"`,
		`unset x; printf %s \<$x{{v}}\>`,
		`printf %s "$(printf %s '<{{v}}>')"`,
		`printf %s "$(printf %s "<{{v}}>")"`,
		"x=`printf %s \\<{{v}}\\>`; printf %s \"$x\"",
		"x=`printf %s '<{{v}}>'`; printf %s \"$x\"",
		`unset x; printf %s "<${x:-{{v}}}>"`,
		`x={{v}}; printf %s "<$x>" # it's {{v}}`,
		"printf %s \"$(cat <<END\n<{{v}}>\nEND\n)\"",
	}
	rapid.Check(t, func(t *rapid.T) {
		value := hostileText().Draw(t, "value")
		shell := rapid.SampledFrom([]string{"sh", "bash"}).Draw(t, "shell")
		got := run(t, shell, strings.Join(positions, "\n"), template.Values{"v": template.Text(value)})
		if want := strings.Repeat("<"+value+">", len(positions)); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestWordsStayApart(t *testing.T) {
	positions := []string{
		`printf '[%s]' {{args}}`,
		`printf '[%s]' "{{args}}"`,
		`printf '[%s]' '{{args}}'`,
		`sh -c 'printf "[%s]" {{args}}'`,
	}
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(rapid.OneOf(hostileText(), rapid.Just("")), 1, 3).Draw(t, "words")
		got := run(t, "sh", strings.Join(positions, "\n"), template.Values{"args": template.Words(words)})
		if want := strings.Repeat("["+strings.Join(words, "][")+"]", len(positions)); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestCommandSpelling(t *testing.T) {
	values := template.Values{
		"tool": template.Code("php wp.phar"), "empty": template.Text(""), "n": template.Text("2"), "set": template.Text("a=b"),
	}
	for text, want := range map[string]string{
		"{{tool}} get {{empty}} {{n}}": "php wp.phar get  2",
		"echo {{n}}>out":               "echo '2'>out",
		"{{set}} {{set}}":              "'a=b' a=b",
		"echo $(({{n}} + 1))":          "echo $((2 + 1))",
		`echo \{{n}}`:                  `echo \{{n}}`,
		"cat <<'E'\n{{set}}\nE":        "cat <<'E'\na=b\nE",
	} {
		if got, err := template.Command(text, values); err != nil || got != want {
			t.Errorf("Command(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestCommandRefusesWhatCannotStayData(t *testing.T) {
	for text, value := range map[string]string{
		"echo $(({{v}}))":     "a[$(id)]",
		"cat <<'E'\n{{v}}\nE": "x\nE\nid",
		"echo {{v}}":          "a\x00b",
		"echo '{{v}}":         "unclosed",
	} {
		if _, err := template.Command(text, template.Values{"v": template.Text(value)}); !fault.Is(err, fault.InvalidArgument) {
			t.Errorf("Command(%q) with %q: got %v", text, value, err)
		}
	}
}
