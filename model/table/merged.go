package table

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"
)

// An area is a block of cells; columns count from 0 and rows from 1, as in a Sheet.
type area struct{ left, top, right, bottom int }

func parseArea(reference string) (area, bool) {
	from, to, _ := strings.Cut(reference, ":")
	left, top, fromErr := excelize.CellNameToCoordinates(from)
	right, bottom, toErr := excelize.CellNameToCoordinates(to)
	return area{left - 1, top, right - 1, bottom}, fromErr == nil && toErr == nil
}

// mergedRows reports whether any cell of the workbook spans several rows. It
// looks at the XML, since asking excelize loads whole sheets and lays out a
// matrix as large as the merged cells reach.
func mergedRows(book *excelize.File) (found bool, err error) {
	book.Pkg.Range(func(name, part any) bool {
		content, _ := part.([]byte)
		at := bytes.Index(content, []byte("mergeCells"))
		if !isWorksheet(fmt.Sprint(name)) || at < 0 {
			return true
		}
		var reach area
		for _, a := range mergedAreas(content[max(0, bytes.LastIndexByte(content[:at], '<')):]) {
			found = found || a.bottom > a.top
			reach.right, reach.bottom = max(reach.right, a.left, a.right), max(reach.bottom, a.top, a.bottom)
		}
		if (reach.right+1)*reach.bottom > maxCells {
			err = fmt.Errorf("merged cells reach beyond the limit of %d million cells", maxCells/1_000_000)
		}
		return err == nil
	})
	return found, err
}

func mergedAreas(content []byte) []area {
	var areas []area
	decoder := xml.NewDecoder(bytes.NewReader(content))
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return areas
		}
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "mergeCell" && len(element.Attr) > 0 {
			if a, ok := parseArea(element.Attr[0].Value); ok {
				areas = append(areas, a)
			}
		}
	}
}

// fillMergedRows repeats a cell in each row that it spans, as a name merged beside its papers is meant.
func fillMergedRows(book *excelize.File, sheet string, all []Row) error {
	merges, err := book.GetMergeCells(sheet, true)
	if err != nil {
		return damaged(err)
	}
	for _, merge := range merges {
		a, ok := parseArea(merge.GetStartAxis() + ":" + merge.GetEndAxis())
		rows := all[sort.Search(len(all), func(i int) bool { return all[i].Number >= a.top }):]
		if !ok || len(rows) == 0 || rows[0].Number != a.top || a.left >= len(rows[0].Cells) {
			continue
		}
		for i := 1; i < len(rows) && rows[i].Number <= a.bottom; i++ {
			row := &rows[i]
			row.Cells = append(row.Cells, make([]string, max(0, a.left+1-len(row.Cells)))...)
			row.Cells[a.left] = rows[0].Cells[a.left]
			if x, ok := rows[0].Stored[a.left]; ok {
				row.store(a.left, x)
			}
		}
	}
	return nil
}
