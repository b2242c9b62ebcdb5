package table

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

func readWorkbook(file string, content []byte) ([]Sheet, error) {
	if err := checkArchive(content); err != nil {
		return nil, errorAt(file, "%v", err)
	}
	var sheets []Sheet
	err := guarded(func() error {
		// With both limits equal, nothing is unpacked to temporary files.
		book, err := excelize.OpenReader(bytes.NewReader(content),
			excelize.Options{UnzipSizeLimit: maxUnpackedSize, UnzipXMLSizeLimit: maxUnpackedSize})
		if err != nil {
			return damaged(err)
		}
		defer func() { _ = book.Close() }() // only read
		sheets, err = readBook(file, book)
		return err
	})
	if _, placed := errors.AsType[*fileError](err); err != nil && !placed {
		return nil, errorAt(file, "%v", err)
	}
	return sheets, err
}

func damaged(cause any) error {
	return fmt.Errorf("the workbook is damaged (%v); open it in a spreadsheet and save it again", cause)
}

// guarded turns the panics of excelize on malformed workbooks into errors.
func guarded(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(cause)
		}
	}()
	return read()
}

func readBook(file string, book *excelize.File) ([]Sheet, error) {
	var sheets []Sheet
	var shownBudget, storedBudget cellBudget
	for index, name := range book.GetSheetList() {
		content := sheetXML(book, index)
		sheet := Sheet{File: file, Name: name, Uncomputed: hasUncomputed(content)}
		visible, err := book.GetSheetVisible(name)
		sheet.Hidden = err == nil && !visible
		// Excelize gives a cell as shown or as stored, not both: an ID needs the one and a score the other.
		var stored []Row
		var storedErr error
		var wait sync.WaitGroup
		wait.Go(func() { stored, storedErr = readRows(book, name, true, &storedBudget) })
		shown, err := readRows(book, name, false, &shownBudget)
		wait.Wait()
		rows := withStored(shown, stored)
		if err = firstError(err, storedErr); err == nil {
			err = fillMerged(rows, mergedAreas(content), &storedBudget)
		}
		sheet.Rows = rowsOf(rows)
		if err != nil {
			return nil, errorAt(sheet.String(), "%v", err)
		}
		sheets = append(sheets, sheet)
	}
	if len(sheets) == 0 {
		return nil, damaged("it has no sheets")
	}
	return sheets, nil
}

func rowsOf(rows []Row) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		for i := range rows {
			if !yield(&rows[i], nil) {
				return
			}
		}
	}
}

func readRows(book *excelize.File, sheet string, stored bool, budget *cellBudget) (rows []Row, err error) {
	err = guarded(func() error {
		iterator, err := book.Rows(sheet)
		if err != nil {
			return damaged(err)
		}
		for number := 1; iterator.Next(); number++ {
			if number > excelize.TotalRows {
				return damaged("a row lies beyond the last")
			}
			hidden := iterator.GetRowOpts().Hidden
			cells, err := iterator.Columns(excelize.Options{RawCellValue: stored})
			if err != nil {
				return damaged(err)
			}
			if err := budget.spend(len(cells) + 1); err != nil {
				return err
			}
			if !blank(cells) {
				rows = append(rows, Row{Number: number, Hidden: hidden, Cells: cells})
			}
		}
		return iterator.Close()
	})
	return rows, err
}

// withStored notes the numbers that are shown otherwise than they are stored.
// A format can also hide a value, so the stored rows are the complete ones.
func withStored(shown, stored []Row) []Row {
	for i := range stored {
		row := &stored[i]
		for len(shown) > 0 && shown[0].Number < row.Number {
			shown = shown[1:]
		}
		if len(shown) == 0 || shown[0].Number != row.Number {
			continue
		}
		for column, text := range shown[0].Cells[:min(len(shown[0].Cells), len(row.Cells))] {
			if text == row.Cells[column] || text == "" {
				continue
			}
			if x, err := strconv.ParseFloat(row.Cells[column], 64); err == nil && !math.IsNaN(x) {
				row.store(column, x)
				row.Cells[column] = text
			}
		}
	}
	return stored
}

func (r *Row) store(column int, x float64) {
	if r.Stored == nil {
		r.Stored = map[int]float64{}
	}
	r.Stored[column] = x
}

// maxCells bounds the memory for one workbook at about 1 GB.
const maxCells = 20_000_000

// A cellBudget counts the cells read from a workbook.
type cellBudget int

func (b *cellBudget) spend(cells int) error {
	if *b += cellBudget(cells); *b > maxCells {
		return fmt.Errorf("the table is larger than the limit of %d million cells", maxCells/1_000_000)
	}
	return nil
}

func blank(cells []string) bool {
	for _, cell := range cells {
		if strings.TrimSpace(cell) != "" {
			return false
		}
	}
	return true
}
