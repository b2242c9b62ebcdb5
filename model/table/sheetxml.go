package table

import (
	"bytes"
	"encoding/xml"
	"path"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"
)

// An area is a block of cells; columns count from 0 and rows from 1, as in a Sheet.
type area struct{ left, top, bottom int }

// mergedAreas finds in a sheet's XML the cells that span several rows. Excelize
// would load the whole sheet, and lay out a matrix as large as they reach.
func mergedAreas(content []byte) (areas []area) {
	at := bytes.Index(content, []byte("mergeCells"))
	if at < 0 {
		return nil
	}
	decoder := xml.NewDecoder(bytes.NewReader(content[max(0, bytes.LastIndexByte(content[:at], '<')):]))
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return areas
		}
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "mergeCell" && len(element.Attr) > 0 {
			from, to, _ := strings.Cut(element.Attr[0].Value, ":")
			left, top, fromErr := excelize.CellNameToCoordinates(from)
			if _, bottom, toErr := excelize.CellNameToCoordinates(to); fromErr == nil && toErr == nil && bottom > top {
				areas = append(areas, area{left - 1, top, bottom})
			}
		}
	}
}

// hasUncomputed finds in a sheet's XML a formula that was saved without its
// value, as scripts write them. Excelize gives it as an empty cell.
func hasUncomputed(content []byte) bool {
	for {
		before, after, found := bytes.Cut(content, []byte("</f>"))
		if !found {
			return false
		}
		cell := before[max(0, bytes.LastIndex(before, []byte("<c "))):]
		for _, nothing := range []string{"</c>", "<v></v>", "<v/>", "<v />"} {
			if bytes.HasPrefix(after, []byte(nothing)) && (nothing == "</c>" || !bytes.Contains(cell, []byte(`t="str"`))) {
				return true
			}
		}
		content = after
	}
}

func sheetXML(book *excelize.File, sheet int) []byte {
	load := func(name string) []byte {
		part, _ := book.Pkg.Load(name)
		content, _ := part.([]byte)
		return content
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		}
	}
	_ = xml.Unmarshal(load("xl/_rels/workbook.xml.rels"), &links) // excelize has read it already
	for _, link := range links.Relationship {
		if link.ID != book.WorkBook.Sheets.Sheet[sheet].ID {
			continue
		}
		if absolute, ok := strings.CutPrefix(link.Target, "/"); ok {
			return load(absolute)
		}
		return load(path.Join("xl", link.Target))
	}
	return nil
}

// fillMerged repeats a cell in each row that it spans, as a name merged beside its papers is meant.
func fillMerged(all []Row, areas []area, budget *cellBudget) error {
	for _, a := range areas {
		rows := all[sort.Search(len(all), func(i int) bool { return all[i].Number >= a.top }):]
		if len(rows) == 0 || rows[0].Number != a.top || a.left >= len(rows[0].Cells) {
			continue
		}
		for i := 1; i < len(rows) && rows[i].Number <= a.bottom; i++ {
			row := &rows[i]
			wider := max(0, a.left+1-len(row.Cells))
			if err := budget.spend(wider + 1); err != nil {
				return err
			}
			row.Cells = append(row.Cells, make([]string, wider)...)
			row.Cells[a.left] = rows[0].Cells[a.left]
			if x, ok := rows[0].Stored[a.left]; ok {
				row.store(a.left, x)
			}
		}
	}
	return nil
}
