package artifact

import (
	"encoding/binary"
	"hash/crc32"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
)

// The systems that a zip's member can say it was made on.
const (
	madeOnDOS   = 0
	madeOnUnix  = 3
	madeOnOS2   = 6
	madeOnNTFS  = 10
	madeOnWin32 = 11 // Info-ZIP's number for NTFS
	madeOnVFAT  = 14
	madeOnMacOS = 19
)

func fromWindows(member *zip.FileHeader) bool {
	switch member.CreatorVersion >> 8 {
	case madeOnDOS, madeOnOS2, madeOnNTFS, madeOnWin32, madeOnVFAT:
		return true
	}
	return false
}

// zipName reads a member's name as unzip does, but always into UTF-8.
func zipName(member *zip.FileHeader) string {
	const utf8Flag = 1 << 11
	name := member.Name
	if member.Flags&utf8Flag == 0 {
		if unicode := unicodePath(member); unicode != "" {
			name = unicode
		} else if fromWindows(member) && !utf8.ValidString(name) { // many tools write UTF-8 without the flag
			name = fromCP437(name)
		}
	}
	// git archive and others claim DOS on any system, and their slashes give them away.
	if fromWindows(member) && !strings.Contains(name, "/") {
		return strings.ReplaceAll(name, `\`, "/")
	}
	return name
}

// unicodePath returns the name in Info-ZIP's Unicode path field, or "". Its
// checksum shows whether a later tool renamed the member and left the field behind.
func unicodePath(member *zip.FileHeader) string {
	const unicodePathID, headSize, nameAt = 0x7075, 4, 5
	for extra := member.Extra; len(extra) >= headSize; {
		id, end := binary.LittleEndian.Uint16(extra), headSize+int(binary.LittleEndian.Uint16(extra[2:]))
		if end > len(extra) {
			break
		}
		field := extra[headSize:end]
		if id == unicodePathID && len(field) >= nameAt && field[0] <= 1 && utf8.Valid(field[nameAt:]) &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(member.Name)) {
			return string(field[nameAt:])
		}
		extra = extra[end:]
	}
	return ""
}

// fromCP437 decodes the code page of DOS, whose lower half is ASCII.
func fromCP437(name string) string {
	upperHalf := []rune("ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
		"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0")
	var decoded strings.Builder
	for _, code := range []byte(name) {
		if code < utf8.RuneSelf {
			decoded.WriteByte(code)
		} else {
			decoded.WriteRune(upperHalf[code-utf8.RuneSelf])
		}
	}
	return decoded.String()
}

// zipMode gives everyday modes to a member that has none of its own.
func zipMode(member *zip.FileHeader, name string) fs.FileMode {
	mode, system := member.Mode(), member.CreatorVersion>>8
	switch {
	case (system == madeOnUnix || system == madeOnMacOS) && mode.Perm() != 0:
		return mode
	case mode.IsDir() || strings.HasSuffix(name, "/"):
		return fs.ModeDir | 0o755
	}
	return mode.Type() | 0o644
}
