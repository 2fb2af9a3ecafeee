package keychain

import (
	"context"
	"encoding/hex"
	"os/exec"
	"strings"

	"homeboy/ports"
)

func checkSession(context.Context, ports.Workstation) error { return nil }

// listNames reads the items' attributes, which needs no prompt and shows no secret.
func listNames(ctx context.Context) ([]string, error) {
	dump, err := exec.CommandContext(ctx, "/usr/bin/security", "dump-keychain").Output()
	if err != nil {
		return nil, err
	}
	var names []string
	for item := range strings.SplitSeq(string(dump), "\nkeychain: ") {
		if name := attribute(item, "acct"); name != "" && attribute(item, "svce") == service {
			names = append(names, name)
		}
	}
	return names, nil
}

// attribute reads a value that is printed in quotes if plain, and else in hex.
func attribute(item, name string) string {
	_, rest, _ := strings.Cut(item, `"`+name+`"<blob>=`)
	value, _, _ := strings.Cut(rest, "\n")
	if quoted, isPlain := strings.CutPrefix(value, `"`); isPlain {
		return strings.TrimSuffix(quoted, `"`)
	}
	digits, _, _ := strings.Cut(strings.TrimPrefix(value, "0x"), " ")
	text, _ := hex.DecodeString(digits) // <NULL> gives no text.
	return string(text)
}
