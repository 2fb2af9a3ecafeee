package mask_test

import (
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/mask"
	"homeboy/ports"
)

func TestAStreamHidesASecretHoweverItIsCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		secret := rapid.StringOfN(rapid.RuneFrom([]rune("abé")), 1, 4, -1).Draw(t, "secret")
		chunks := rapid.SliceOf(rapid.StringOfN(rapid.RuneFrom([]rune("abé\n")), 0, 4, -1)).Draw(t, "chunks")
		var (
			secrets mask.Secrets
			got     strings.Builder
		)
		secrets.Add(secret)
		writer, flush := secrets.Writer(&got)
		for _, chunk := range chunks {
			_, _ = io.WriteString(writer, chunk)
		}
		want := strings.ReplaceAll(strings.Join(chunks, ""), secret, ports.SecretMask)
		if err := flush(); err != nil || got.String() != want {
			t.Fatalf("got %q, want %q: %v", got.String(), want, err)
		}
	})
}

func TestEscapedSpellingsAreHidden(t *testing.T) {
	var secrets mask.Secrets
	secrets.Add(`a'"$b`)
	if got := secrets.Hide(`a'"$b a'\"$b a'\''"$b a'\"\$b`); strings.Trim(got, "* ") != "" {
		t.Errorf("got %q", got)
	}
}

func TestASecretInAQuotedRequestIsHidden(t *testing.T) {
	var secrets mask.Secrets
	secrets.Add(`pa"ss`)
	if got := secrets.Hide(`"bad \"pa\\\"ss\""`); got != `"bad \"********\""` {
		t.Errorf("got %s", got)
	}
}
