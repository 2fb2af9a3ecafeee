package upgrade

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"homeboy/ports"
)

const (
	checksumsName = "checksums.txt"
	// maxBytes bounds an archive, and each program in it.
	maxBytes = 512 << 20
)

// download returns an asset whose SHA-256 is the published one.
func (r release) download(ctx context.Context, name string) ([]byte, error) {
	assets, err := r.from.Assets(ctx, r.id)
	if err != nil {
		return nil, err
	}
	archive, found := named(assets, name)
	if !found {
		return nil, errors.New("the release has no such file, so none for this platform")
	}
	wanted := archive.SHA256
	if list, found := named(assets, checksumsName); found {
		text, err := r.fetch(ctx, list)
		if err != nil {
			return nil, err
		}
		wanted = checksumOf(string(text), name)
	}
	if wanted == "" {
		return nil, errors.New("the release gives no checksum for it in " + checksumsName)
	}
	content, err := r.fetch(ctx, archive)
	if err != nil {
		return nil, err
	}
	if got := fmt.Sprintf("%x", sha256.Sum256(content)); !strings.EqualFold(got, wanted) {
		return nil, fmt.Errorf("its SHA-256 checksum is %s, and the release says %s", got, wanted)
	}
	return content, nil
}

func named(assets []ports.GitHubAsset, name string) (ports.GitHubAsset, bool) {
	at := slices.IndexFunc(assets, func(asset ports.GitHubAsset) bool { return asset.Name == name })
	if at < 0 {
		return ports.GitHubAsset{}, false
	}
	return assets[at], true
}

func (r release) fetch(ctx context.Context, asset ports.GitHubAsset) ([]byte, error) {
	var content bounded
	if err := r.from.Download(ctx, asset.ID, &content); err != nil {
		return nil, fmt.Errorf("the download of %s stopped at %d of %d bytes: %w", asset.Name, len(content), asset.Size, err)
	}
	return content, nil
}

// checksumOf reads sha256sum's format, in which a star before a name means binary mode.
func checksumOf(list, name string) string {
	for line := range strings.Lines(strings.TrimPrefix(list, "\uFEFF")) {
		if words := strings.Fields(line); len(words) == 2 && strings.TrimPrefix(strings.TrimPrefix(words[1], "*"), "./") == name {
			return words[0]
		}
	}
	return ""
}

// bounded collects up to maxBytes.
type bounded []byte

func (b *bounded) Write(data []byte) (int, error) {
	if len(*b)+len(data) > maxBytes {
		return 0, fmt.Errorf("it is over the limit of %d MiB", maxBytes>>20)
	}
	*b = append(*b, data...)
	return len(data), nil
}
