package target

import (
	"archive/tar"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"homeboy/domain/fault"
)

func TestBundlesAreReadWhateverTheirPadding(t *testing.T) {
	var stream bytes.Buffer
	want := []string{"first", "", strings.Repeat("\x00", 2000)}
	for blocks, content := range want {
		bundle := tar.NewWriter(&stream)
		_ = bundle.WriteHeader(&tar.Header{Name: "f", Size: int64(len(content))})
		_, _ = io.WriteString(bundle, content)
		_ = bundle.Close()
		stream.Write(make([]byte, blocks*512))
	}
	var got []string
	receive := func(content io.Reader) error {
		text, err := io.ReadAll(content)
		got = append(got, string(text))
		return err
	}
	whole := compress(stream.Bytes())
	if err := readBundles(bytes.NewReader(whole), receive); err != nil || !slices.Equal(got, want) {
		t.Errorf("read %q, %v", got, err)
	}
	if readBundles(bytes.NewReader(whole[:len(whole)/2]), receive) == nil {
		t.Error("a stream that was cut short passed")
	}
}

func TestAFileThatChangesAsItIsReadIsDrift(t *testing.T) {
	export := Export{files: listing{"same": {kind: regular, content: "1"}, "changed": {kind: regular, content: "2"}}}
	_, err := export.entries(map[string]bool{"1": true, "3": true}, "")
	if !fault.Is(err, fault.DeployDrift) || !strings.HasSuffix(err.Error(), ": changed") {
		t.Errorf("got %v", err)
	}
}
