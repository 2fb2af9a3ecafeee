package backup_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"homeboy/adapters/internal/backup"
	"homeboy/adapters/internal/durable"
	"homeboy/adapters/internal/staging"
	"homeboy/ports"
)

func TestNoBackupHoldsADatabasePassword(t *testing.T) {
	const record = `{"database": {"name": "shop", "password": "plum"}}`
	wide := "\xff\xfe" + strings.Join(strings.Split(record, ""), "\x00") + "\x00"
	for _, old := range []string{record, "\ufeff" + record, wide} {
		dir := t.TempDir()
		stem := filepath.Join(dir, "backups", "project", "site")
		if err := durable.WriteFile(stem+".1.json", []byte(`{"domain": "a.test", `+record[1:]), 0o600); err != nil {
			t.Fatal(err)
		}
		change := staging.Change{Key: staging.Key{Kind: ports.KindProject, ID: "site"}, Old: []byte(old), Existed: true}
		if err := backup.Keep(dir, []staging.Change{change}); err != nil {
			t.Fatal(err)
		}
		for _, slot := range []string{".1.json", ".2.json"} {
			if kept, err := os.ReadFile(stem + slot); !strings.Contains(string(kept), `"shop"`) || strings.Contains(string(kept), "plum") {
				t.Errorf("%s holds %q: %v", slot, kept, err)
			}
		}
	}
}
