package backup

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"os"
	"unicode/utf16"

	"homeboy/adapters/internal/durable"
)

// scrub takes the password out of a backup that an earlier release made.
func scrub(path string) error {
	body, err := os.ReadFile(path)
	if clean := withoutPassword(body); err == nil && !bytes.Equal(clean, body) {
		return durable.WriteFile(path, clean, 0o600)
	}
	return nil
}

// withoutPassword leaves out a database.password that was written into a project
// by hand. Any other record stays as it is, byte for byte.
func withoutPassword(body []byte) []byte {
	var project, database map[string]json.RawMessage
	text := inUTF8(body)
	if json.Unmarshal(text, &project) != nil || json.Unmarshal(project["database"], &database) != nil || database["password"] == nil {
		return body
	}
	delete(database, "password")
	project["database"], _ = json.Marshal(database) // What was just read as JSON can be written.
	clean, _ := json.MarshalIndent(project, "", "  ")
	return append(clean, '\n')
}

func inUTF8(body []byte) []byte {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(body, []byte("\xff\xfe")):
		order = binary.LittleEndian
	case bytes.HasPrefix(body, []byte("\xfe\xff")):
		order = binary.BigEndian
	default:
		return bytes.TrimPrefix(body, []byte("\ufeff"))
	}
	var units []uint16
	for at := 2; at+1 < len(body); at += 2 {
		units = append(units, order.Uint16(body[at:]))
	}
	return []byte(string(utf16.Decode(units)))
}
