package mysql

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"homeboy/ports"
)

// cellReader takes the values of one column from the driver.
type cellReader struct {
	columnType string
	cell       ports.Cell
}

// Scan implements sql.Scanner.
func (r *cellReader) Scan(value any) error {
	switch value := value.(type) {
	case nil:
		r.cell = ports.Cell{Kind: ports.CellNull}
	case int64:
		r.cell = ports.Cell{Kind: ports.CellInteger, Text: strconv.FormatInt(value, 10)}
	case float32, float64:
		r.cell = ports.Cell{Kind: ports.CellFloat, Text: fmt.Sprint(value)}
	case []byte:
		r.cell = cellOfBytes(r.columnType, value)
	default:
		return fmt.Errorf("a %s column gave an unexpected %T", r.columnType, value)
	}
	return nil
}

func cellOfBytes(columnType string, data []byte) ports.Cell {
	kind := ports.CellText
	switch {
	case columnType == "BIT":
		return ports.Cell{Kind: ports.CellInteger, Text: new(big.Int).SetBytes(data).String()}
	case strings.HasSuffix(columnType, "BIGINT"):
		kind = ports.CellInteger
	case strings.HasSuffix(columnType, "BLOB"), strings.HasSuffix(columnType, "BINARY"), columnType == "GEOMETRY", columnType == "VECTOR":
		kind = ports.CellBinary
	}
	return ports.Cell{Kind: kind, Text: string(data)}
}
