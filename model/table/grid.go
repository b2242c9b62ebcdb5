package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// A Grid is a table to be opened in a spreadsheet.
type Grid struct {
	// Name is that of its sheet in a workbook.
	Name   string
	Header []string
	// Rows hold strings, integers, float64s, and nil for an empty cell. A string never becomes a formula.
	Rows [][]any
}

// WriteCSV writes a grid as UTF-8. Text that a spreadsheet would take for a
// formula gets an apostrophe before it, which ReadSheets takes off again.
func WriteCSV(out io.Writer, grid Grid) error {
	w := csv.NewWriter(out)
	if err := w.Write(grid.Header); err != nil {
		return err
	}
	var record []string
	for _, row := range grid.Rows {
		record = record[:0]
		for _, cell := range row {
			text := cellText(cell)
			if _, isText := cell.(string); isText && startsFormula(text) {
				text = "'" + text
			}
			record = append(record, text)
		}
		if err := w.Write(record); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		return cell
	case float64:
		return strconv.FormatFloat(cell, 'f', -1, 64)
	}
	return fmt.Sprint(cell)
}

// startsFormula looks past apostrophes, so that guarding can always be undone.
func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}

func unguard(text string) string {
	if strings.HasPrefix(text, "'") && startsFormula(text) {
		return text[1:]
	}
	return text
}

// WriteWorkbook writes an Excel workbook with a sheet for each grid.
func WriteWorkbook(out io.Writer, grids ...Grid) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	for i, grid := range grids {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), grid.Name)
		} else {
			_, err = book.NewSheet(grid.Name)
		}
		if err == nil {
			err = writeSheet(book, grid)
		}
		if err != nil {
			return fmt.Errorf("sheet %q: %w", grid.Name, err)
		}
	}
	return book.Write(out)
}

func writeSheet(book *excelize.File, grid Grid) error {
	if len(grid.Rows) >= excelize.TotalRows {
		return fmt.Errorf("a workbook cannot hold %d rows; use CSV", len(grid.Rows))
	}
	stream, err := startSheet(book, grid)
	if err != nil {
		return err
	}
	for i, row := range grid.Rows {
		if err := stream.SetRow("A"+strconv.Itoa(i+2), row); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// startSheet fits the columns and writes a header that filters and stays in view.
func startSheet(book *excelize.File, grid Grid) (*excelize.StreamWriter, error) {
	corner, err := excelize.CoordinatesToCellName(len(grid.Header), len(grid.Rows)+1)
	if err != nil {
		return nil, err
	}
	if err := book.AutoFilter(grid.Name, "A1:"+corner, nil); err != nil {
		return nil, err
	}
	style, err := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E3EAF3"}},
	})
	if err != nil {
		return nil, err
	}
	stream, err := book.NewStreamWriter(grid.Name)
	if err != nil {
		return nil, err
	}
	header := make([]any, len(grid.Header))
	for column, name := range grid.Header {
		header[column] = excelize.Cell{StyleID: style, Value: name}
		err = errors.Join(err, stream.SetColWidth(column+1, column+1, grid.width(column)))
	}
	panes := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return stream, errors.Join(err, stream.SetPanes(panes), stream.SetRow("A1", header))
}

// width fits a column to its first rows, in characters.
func (g Grid) width(column int) float64 {
	const sample, widest, filterButton, margin = 1000, 70, 2, 2
	width := utf8.RuneCountInString(g.Header[column]) + filterButton
	for _, row := range g.Rows[:min(len(g.Rows), sample)] {
		if column < len(row) {
			width = max(width, utf8.RuneCountInString(cellText(row[column])))
		}
	}
	return float64(min(width, widest) + margin)
}
