package snapshot

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCollationsAreFittedInDefinitionsOnly(t *testing.T) {
	rows := "INSERT INTO `_x_1` VALUES ('" + strings.Repeat("a", 200) + "'),\n('CREATE TABLE t COLLATE=utf8mb4_0900_ai_ci');\n"
	table := func(column, other, whole string) string {
		return rows + "CREATE TABLE `_x_1` (\n a TEXT COLLATE " + column + ",\n b TEXT COLLATE " + other + "\n) COLLATE=" + whole + ";\n" + rows
	}
	rapid.Check(t, func(t *rapid.T) {
		var out strings.Builder
		fitter := &collationFitter{out: &out, mark: "_x_", known: []string{"utf8mb4_bin", "utf8mb4_unicode_520_ci", "utf8_general_ci"}, changed: map[string]string{}}
		for rest := table("utf8mb4_0900_as_cs", "utf8mb3_general_ci", "utf8mb4_uca1400_ai_ci"); rest != ""; {
			size := rapid.IntRange(1, len(rest)).Draw(t, "size")
			_, _ = fitter.Write([]byte(rest[:size]))
			rest = rest[size:]
		}
		if want := table("utf8mb4_bin", "utf8_general_ci", "utf8mb4_unicode_520_ci"); out.String() != want || len(fitter.changes()) != 2 {
			t.Fatalf("got %s with %q", &out, fitter.changes())
		}
	})
}
