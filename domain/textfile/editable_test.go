package textfile_test

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"

	"homeboy/domain/textfile"
)

func TestSaveGivesBackWhatOpenRead(t *testing.T) {
	pieces := []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff", "a\x00", "\x00a", "\xe9", "é", "\r\n", "\x3d\xd8\x00\xde"}
	rapid.Check(t, func(t *rapid.T) {
		var data []byte
		for _, piece := range rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "pieces") {
			data = append(data, piece...)
		}
		if text, form, err := textfile.Open(data); err == nil && !bytes.Equal(form.Save(text), data) {
			t.Fatalf("%q came back as %q", data, form.Save(text))
		}
	})
}
