package mask_test

import (
	"encoding/json"
	"html"
	"io"
	"net/url"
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

func TestASecretIsHiddenHoweverAReplyEscapesIt(t *testing.T) {
	inJSON := func(text string) string {
		quoted, _ := json.Marshal(text)
		return string(quoted[1 : len(quoted)-1])
	}
	likePHP := func(text string) string {
		return strings.NewReplacer("/", `\/`, "é", `\u00e9`, "😀", `\ud83d\ude00`, `"`, `\"`, `\`, `\\`).Replace(text)
	}
	encoders := []func(string) string{
		inJSON, likePHP, url.QueryEscape, url.PathEscape, html.EscapeString,
		func(text string) string { return likePHP(likePHP(text)) },
		func(text string) string { return inJSON(html.EscapeString(text)) },
		func(text string) string { return url.QueryEscape(url.QueryEscape(text)) },
	}
	rapid.Check(t, func(t *rapid.T) {
		secret := "k" + rapid.StringOfN(rapid.RuneFrom([]rune(`a/+= "'\<&%é😀`)), 1, 8, -1).Draw(t, "secret") + "z"
		var secrets mask.Secrets
		secrets.Add(secret)
		for _, encode := range encoders {
			var got strings.Builder
			writer, flush := secrets.Writer(&got)
			for _, b := range []byte("(" + encode(secret) + ")") {
				_, _ = writer.Write([]byte{b})
			}
			if err := flush(); err != nil || got.String() != "("+ports.SecretMask+")" {
				t.Fatalf("%s became %s: %v", encode(secret), got.String(), err)
			}
		}
	})
}
