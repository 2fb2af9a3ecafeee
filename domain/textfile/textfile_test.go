package textfile_test

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/textfile"
)

func TestDecodeReadsWhatEditorsSave(t *testing.T) {
	for name, data := range map[string]string{
		"plain":              "{é😀\r\n",
		"mark":               "\xEF\xBB\xBF{é😀\r\n",
		"two marks":          "\xEF\xBB\xBF\xEF\xBB\xBF{é😀\r\n",
		"UTF-16 LE":          "\xFF\xFE{\x00\xE9\x00\x3D\xD8\x00\xDE\r\x00\n\x00",
		"UTF-16 BE":          "\xFE\xFF\x00{\x00\xE9\xD8\x3D\xDE\x00\x00\r\x00\n",
		"UTF-16 LE, no mark": "{\x00\xE9\x00\x3D\xD8\x00\xDE\r\x00\n\x00",
		"UTF-16 BE, no mark": "\x00{\x00\xE9\xD8\x3D\xDE\x00\x00\r\x00\n",
	} {
		if text, err := textfile.Decode([]byte(data)); err != nil || text != "{é😀\r\n" {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
	}
}

func TestDecodeNamesWhatItCannotRead(t *testing.T) {
	for data, want := range map[string]string{
		"one\r\ncaf\xE9":                "line 2, column 4: byte 0xE9 is not UTF-8",
		"\xFF\xFE{\x00}":                "cut short",
		"\xFF\xFE\x3D\xD8":              "cut short",
		"\xFF\xFE\x3D\xD8a\x00":         "damaged",
		"\xFF\xFE\x00\x00{\x00\x00\x00": "UTF-32",
	} {
		if _, err := textfile.Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}

func TestTextSurvivesEveryEncoding(t *testing.T) {
	starts := []string{"{}", "\xEF\xBB\xBF{", "\xFF\xFE{\x00", "\xFE\xFF\x00{", "{\x00", "\x00{"}
	rapid.Check(t, func(t *rapid.T) {
		encoding := textfile.Detect([]byte(rapid.SampledFrom(starts).Draw(t, "start")))
		text := "{ " + rapid.String().Draw(t, "text")
		data := encoding.Encode(text)
		if got, err := textfile.Decode(data); err != nil || got != text {
			t.Fatalf("got %q, %v", got, err)
		}
		if again := textfile.Detect(data).Encode(text); !bytes.Equal(again, data) {
			t.Fatalf("the encoding changed: %q, then %q", data, again)
		}
	})
}

func TestPositionCountsCharactersAndEveryLineEnding(t *testing.T) {
	text := "a\nb\r\nc\rdé!"
	if line, column := textfile.Position(text, strings.Index(text, "!")); line != 4 || column != 3 {
		t.Errorf("got line %d, column %d", line, column)
	}
}
