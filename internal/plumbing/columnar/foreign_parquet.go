package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/lastmile/lastmile/internal/plumbing/input"
)

// A parquetTable reads its columns side by side, and holds each to the number of rows that the file declares.
type parquetTable struct {
	columns []*parquetColumn
	groups  []parquet.RowGroup // those not yet begun
	left    int64              // rows in the current group
}

func openParquet(data []byte) (foreignTable, error) {
	if isEncrypted(data) {
		return nil, errors.New("it is encrypted")
	}
	file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)),
		parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	var rows, unpacked int64
	for _, group := range file.Metadata().RowGroups {
		rows += group.NumRows
		unpacked += group.TotalByteSize
	}
	if rows != file.NumRows() {
		return nil, fmt.Errorf("it declares %d rows, and its row groups have %d", file.NumRows(), rows)
	}
	if unpacked > input.MaxBytes {
		return nil, errors.New("it unpacks to more than the limit of 1 GiB")
	}
	t := &parquetTable{groups: file.RowGroups()}
	written := arrowTypesOf(file)
	for _, leaf := range leavesOf(file.Root()) {
		name := strings.Join(leaf.Path(), ".")
		t.columns = append(t.columns, &parquetColumn{
			name:   name,
			isList: leaf.MaxRepetitionLevel() > 0,
			text:   parquetText(leaf.Type(), written[name]),
			buffer: make([]parquet.Value, 256),
		})
	}
	return t, nil
}

// leavesOf returns the columns that hold values, in the file's order.
func leavesOf(parent *parquet.Column) (leaves []*parquet.Column) {
	for _, column := range parent.Columns() {
		if column.Leaf() {
			leaves = append(leaves, column)
		}
		leaves = append(leaves, leavesOf(column)...)
	}
	return leaves
}

func (t *parquetTable) header() (names []string) {
	for _, c := range t.columns {
		names = append(names, strings.TrimSuffix(c.name, ".list.element"))
	}
	return names
}

func (t *parquetTable) read(cells []string) error {
	for t.left == 0 {
		if err := t.nextGroup(); err != nil {
			return err
		}
	}
	t.left--
	for i, c := range t.columns {
		cells[i] = c.cell()
		if c.err != nil {
			return c.damage()
		}
	}
	return nil
}

func (t *parquetTable) nextGroup() error {
	for _, c := range t.columns {
		if c.pages == nil {
			continue
		}
		if c.fill() {
			c.err = errors.New("it has more rows than the file declares")
		}
		if c.err != nil {
			return c.damage()
		}
		_ = c.pages.Close() // they are in memory
		c.pages = nil
	}
	if len(t.groups) == 0 {
		return io.EOF
	}
	group := t.groups[0]
	t.groups = t.groups[1:]
	t.left = group.NumRows()
	if t.left == 0 {
		return nil
	}
	for i, chunk := range group.ColumnChunks() {
		t.columns[i].pages = chunk.Pages()
	}
	return nil
}

// A parquetColumn goes through one column of one row group at a time.
type parquetColumn struct {
	name   string
	isList bool
	text   func(parquet.Value) string

	pages   parquet.Pages
	page    parquet.Page
	values  parquet.ValueReader // of the page
	buffer  []parquet.Value
	pending []parquet.Value // the part of the buffer that is not yet read
	err     error
}

// damage does not wrap its cause, which may be an io.EOF and would then pass for the table's end.
func (c *parquetColumn) damage() error {
	return fmt.Errorf("the column %s is damaged (%s); export the file again", c.name, c.err.Error())
}

// cell returns the next row's text. The items of a list are joined by commas.
func (c *parquetColumn) cell() string {
	if !c.fill() {
		if c.err == nil {
			c.err = errors.New("it has fewer rows than the file declares")
		}
		return ""
	}
	text := c.take()
	if !c.isList {
		return text
	}
	items := []string{text}
	for c.fill() && c.pending[0].RepetitionLevel() > 0 {
		items = append(items, c.take())
	}
	return strings.Join(items, ",")
}

func (c *parquetColumn) take() string {
	value := c.pending[0]
	c.pending = c.pending[1:]
	if value.IsNull() {
		return ""
	}
	return c.text(value)
}

// fill reports whether a value is pending, after reading on if none was.
func (c *parquetColumn) fill() bool {
	for len(c.pending) == 0 && c.err == nil {
		if c.values == nil {
			parquet.Release(c.page)
			c.page, c.err = c.pages.ReadPage()
			if errors.Is(c.err, io.EOF) {
				c.err = nil
				return false
			}
			if c.err != nil {
				return false
			}
			c.values = c.page.Values()
		}
		n, err := c.values.ReadValues(c.buffer)
		c.pending = c.buffer[:n]
		switch {
		case errors.Is(err, io.EOF):
			c.values = nil
		case err == nil && n == 0:
			c.err = io.ErrNoProgress
		default:
			c.err = err
		}
	}
	return c.err == nil
}
