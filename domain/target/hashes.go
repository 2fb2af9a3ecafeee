package target

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"
)

const (
	hashLength = 2 * sha256.Size
	// worthOpenSSL is the size from which its speed repays its slower start.
	worthOpenSSL = 512 << 10
)

// seal stands for a file's content together with its inode, size and change
// time. While a file gives a seal that was noted earlier, it has not been touched.
type seal uint64

func sealOf(found entry, hash string) seal {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %d %d %s", found.inode, found.size, found.changed, hash))
	return seal(binary.LittleEndian.Uint64(sum[:]))
}

// hashRequest asks for the hashes of some files under a root. With all set, they
// are every file that is there, and need not be named.
func hashRequest(root string, names []string, size uint64, all bool) string {
	var plain, escaped []string
	for _, name := range names {
		if strings.ContainsAny(name, "\\\n\r") || size < worthOpenSSL {
			escaped = append(escaped, name)
		} else {
			plain = append(plain, name)
		}
	}
	switch {
	case all && len(plain) > 0 && len(escaped) == 0:
		return call("hash_files", root, "large")
	case all && len(names) > 50:
		return call("hash_files", root, "small")
	}
	return steps(callOn(plain, "hash_files", root, "large"), callOn(escaped, "hash_files", root, "small"))
}

// hashesIn returns the hashes that an answer gives for files under a root.
func hashesIn(reply answer, root string) map[string]string {
	hashes := map[string]string{}
	for _, text := range reply["hashes "+root] {
		for ok := true; ok && text != ""; {
			var name, hash string
			if name, hash, text, ok = readHash(text); ok {
				hashes[name] = hash
			}
		}
	}
	return hashes
}

// readHash reads one file. Most tools escape a newline in a name and say so with
// a leading backslash; BusyBox prints it as it is.
func readHash(text string) (name, hash, rest string, ok bool) {
	text, escaped := strings.CutPrefix(text, `\`)
	start := nameOffset(text)
	if start == 0 {
		return "", "", "", false
	}
	end := start
	for {
		line := strings.IndexByte(text[end:], '\n')
		if line < 0 {
			return "", "", "", false
		}
		end += line + 1
		if rest = text[end:]; rest == "" || strings.HasPrefix(rest, "//") || nameOffset(strings.TrimPrefix(rest, `\`)) > 0 {
			break
		}
	}
	name = text[start : end-1]
	if escaped {
		name = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r").Replace(name)
	}
	return name, text[:hashLength], rest, true
}

// nameOffset returns where the name starts in a hash line, or 0 if text is not one.
func nameOffset(text string) int {
	if len(text) < hashLength || strings.Trim(text[:hashLength], "0123456789abcdef") != "" {
		return 0
	}
	for _, gap := range []string{"  ./", " *./", " ./"} {
		if strings.HasPrefix(text[hashLength:], gap) {
			return hashLength + len(gap)
		}
	}
	return 0
}
