package columnar

import (
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/parquet-go/parquet-go"
)

// orderedGroup keeps its columns in the table's order, where a parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group // for the rest of parquet.Node
	fields        []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func parquetSchema(schema *arrow.Schema) *parquet.Schema {
	root := orderedGroup{Group: parquet.Group{}}
	for _, f := range schema.Fields() {
		var node parquet.Node
		switch f.Type.ID() {
		case arrow.INT64:
			node = parquet.Leaf(parquet.Int64Type)
		case arrow.FLOAT64:
			node = parquet.Leaf(parquet.DoubleType)
		case arrow.BOOL:
			node = parquet.Leaf(parquet.BooleanType)
		default:
			node = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
		}
		root.Group[f.Name] = parquet.Optional(node)
		root.fields = append(root.fields, parquet.Group{f.Name: root.Group[f.Name]}.Fields()...)
	}
	return parquet.NewSchema("schema", root)
}

// ToParquet writes the rows not yet read as Parquet.
func (r *Reader) ToParquet(w io.Writer) error {
	out := parquet.NewWriter(w, parquetSchema(r.ipc.Schema()),
		parquet.Compression(&parquet.Snappy),
		parquet.MaxRowsPerRowGroup(128*1024),
		parquet.DataPageVersion(1), // which every reader knows
	)
	row := make(parquet.Row, len(r.Names))
	rows := []parquet.Row{row}
	for r.Next() {
		for i := range row {
			row[i] = parquetValue(r.Value(i), i)
		}
		if _, err := out.WriteRows(rows); err != nil {
			return err
		}
	}
	if r.err != nil {
		return r.damage()
	}
	return out.Close()
}

func parquetValue(cell any, column int) parquet.Value {
	var value parquet.Value
	switch cell := cell.(type) {
	case int:
		value = parquet.Int64Value(int64(cell))
	case float64:
		value = parquet.DoubleValue(cell)
	case bool:
		value = parquet.BooleanValue(cell)
	case string:
		value = parquet.ByteArrayValue([]byte(cell))
	default:
		return parquet.NullValue().Level(0, 0, column)
	}
	return value.Level(0, 1, column)
}
