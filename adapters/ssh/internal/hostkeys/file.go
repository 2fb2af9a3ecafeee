package hostkeys

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/crypto/ssh"

	"homeboy/adapters/ssh/internal/wildcard"
)

// The markers that a line may start with, as ssh.ParseKnownHosts gives them.
const (
	plain     = ""
	authority = "cert-authority"
	revoked   = "revoked"
)

// entry is one line of a known_hosts file.
type entry struct {
	marker string
	key    ssh.PublicKey
	// A line has either patterns, or the salted hash of one name.
	patterns   []string
	salt, hash []byte
	file       string
	line       int
}

// readFile skips the lines that it cannot parse, as ssh does: they may be of a
// kind of key that is newer or older than this program.
func readFile(path string) ([]entry, error) {
	text, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot read known hosts: %w", err)
	}
	var entries []entry
	number := 0
	for line := range bytes.Lines(bytes.TrimPrefix(text, []byte("\ufeff"))) {
		number++
		if parsed, ok := parseLine(line); ok {
			parsed.file, parsed.line = path, number
			entries = append(entries, parsed)
		}
	}
	return entries, nil
}

func parseLine(line []byte) (entry, bool) {
	// The library takes a comment of several words for damage, so drop it.
	fields, wanted := bytes.Fields(line), 3
	if len(fields) > 0 && fields[0][0] == '@' {
		wanted++
	}
	marker, hosts, key, _, _, err := ssh.ParseKnownHosts(bytes.Join(fields[:min(wanted, len(fields))], []byte(" ")))
	if err != nil {
		return entry{}, false
	}
	parsed := entry{marker: marker, key: key}
	hashed, isHashed := strings.CutPrefix(hosts[0], "|1|")
	if !isHashed {
		parsed.patterns = strings.Split(strings.ToLower(strings.Join(hosts, ",")), ",")
		return parsed, true
	}
	salt, hash, _ := strings.Cut(hashed, "|")
	var saltErr, hashErr error
	parsed.salt, saltErr = base64.StdEncoding.DecodeString(salt)
	parsed.hash, hashErr = base64.StdEncoding.DecodeString(hash)
	return parsed, saltErr == nil && hashErr == nil
}

func (e entry) names(name string) bool {
	if e.patterns != nil {
		return wildcard.MatchList(e.patterns, name)
	}
	mac := hmac.New(sha1.New, e.salt)
	mac.Write([]byte(name))
	return hmac.Equal(mac.Sum(nil), e.hash)
}

func (e entry) holds(key ssh.PublicKey) bool { return bytes.Equal(e.key.Marshal(), key.Marshal()) }

// appendLine adds a line in one write, so that parallel processes do not mix theirs.
func appendLine(path, line string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	if text, _ := os.ReadFile(path); len(text) > 0 && text[len(text)-1] != '\n' {
		line = "\n" + line
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(line)
	return errors.Join(err, file.Close())
}
