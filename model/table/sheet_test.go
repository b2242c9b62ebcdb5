package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xuri/excelize/v2"
)

func knowsName(cells []string) int {
	if slices.Contains(cells, "name") {
		return 1
	}
	return 0
}

// A parsedSheet has its rows collected.
type parsedSheet struct {
	Sheet
	Rows []Row
}

func mustParse(t *testing.T, content []byte) parsedSheet {
	t.Helper()
	sheets, err := parseSheets("t", content, knowsName)
	if err != nil {
		t.Fatal(err)
	}
	parsed := parsedSheet{Sheet: sheets[0]}
	for row, err := range sheets[0].Rows {
		if err != nil {
			t.Fatal(err)
		}
		parsed.Rows = append(parsed.Rows, *row)
		parsed.Rows[len(parsed.Rows)-1].Cells = slices.Clone(row.Cells)
	}
	return parsed
}

func TestCSVSheet(t *testing.T) {
	sheet := mustParse(t, []byte("Elenco, 2024, bozza\r\n\r\nname;\"due\r\nrighe\"\r\nNicol\xf2;0,5\r\n"))
	last := sheet.Rows[len(sheet.Rows)-1]
	if !slices.Equal(last.Cells, []string{"Nicolò", "0,5"}) || sheet.Encoding != "Windows-1252" || sheet.Place(last.Number, last.Line) != "t, row 4 (line 5)" {
		t.Errorf("got %+v", sheet)
	}
	if got := mustParse(t, []byte("name\tx\n\"Così\" è\tNicol\xf2\n")).Rows[1].Cells; !slices.Equal(got, []string{`"Così" è`, "Nicolò"}) {
		t.Errorf("mixed encodings, unquoted tabs: got %q", got)
	}
}

func TestTextStaysText(t *testing.T) {
	texts := []string{"=1+1", "+39", "-x", "@a", " =1", "'=1", "'t Hooft", "007", "<script>", `a"b,c`}
	grid := Grid{Name: "S", Header: []string{"name", "x"}}
	for _, text := range texts {
		grid.Rows = append(grid.Rows, []any{text, -1.0 / 3})
	}
	var csv, workbook bytes.Buffer
	if err := errors.Join(WriteCSV(&csv, grid), WriteWorkbook(&workbook, grid)); err != nil {
		t.Fatal(err)
	}
	if want := "name,x\n'=1+1,-0.3333333333333333\n'+39,"; !strings.HasPrefix(csv.String(), want) {
		t.Errorf("got %q", csv.String())
	}
	if sheet := part(t, workbook.Bytes(), "xl/worksheets/sheet1.xml"); strings.Contains(sheet, "<f>") || !strings.Contains(sheet, "=1+1") {
		t.Errorf("got %s", sheet)
	}
	for _, content := range [][]byte{csv.Bytes(), workbook.Bytes()} {
		for i, row := range mustParse(t, content).Rows[1:] {
			if row.Cells[0] != texts[i] {
				t.Errorf("%q came back as %q", texts[i], row.Cells[0])
			}
		}
	}
}

func part(t *testing.T, archive []byte, name string) string {
	t.Helper()
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	file, err := reader.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	content, _ := io.ReadAll(file)
	return string(content)
}

func formattedWorkbook(t *testing.T) []byte {
	t.Helper()
	const sheet = "Sheet1"
	book := excelize.NewFile()
	padding := "00000"
	padded, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &padding})
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 2})
	var out bytes.Buffer
	if err := errors.Join(
		book.SetSheetRow(sheet, "A3", &[]any{42, 0.125}), book.SetSheetRow(sheet, "B4", &[]any{"x"}),
		book.SetCellStyle(sheet, "A3", "A3", padded), book.SetCellStyle(sheet, "B3", "B3", rounded),
		book.MergeCell(sheet, "A3", "A4"), book.SetRowVisible(sheet, 4, false), book.Write(&out)); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestWorkbookCellsAsShownAndAsStored(t *testing.T) {
	want := []Row{
		{Number: 3, Cells: []string{"00042", "0.13"}, Stored: map[int]float64{0: 42, 1: 0.125}},
		{Number: 4, Hidden: true, Cells: []string{"00042", "x"}, Stored: map[int]float64{0: 42}},
	}
	if got := mustParse(t, formattedWorkbook(t)).Rows; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

// repack copies a workbook with its first sheet edited.
func repack(t *testing.T, workbook []byte, edit func(string) string) []byte {
	t.Helper()
	reader, _ := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, file := range reader.File {
		content := part(t, workbook, file.Name)
		if isWorksheet(file.Name) {
			content = edit(content)
		}
		w, _ := archive.Create(file.Name)
		_, _ = io.WriteString(w, content)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestUncomputedFormulas(t *testing.T) {
	for cell, want := range map[string]bool{
		`<c r="C4"><f>1+1</f><v></v></c>`: true, `<c r="C4" t="str"><f>1+1</f></c>`: true,
		`<c r="C4"><f>1+1</f><v>2</v></c>`: false, `<c r="C4" t="str"><f>""</f><v/></c>`: false,
	} {
		content := repack(t, formattedWorkbook(t), func(s string) string { return strings.Replace(s, "</row></sheetData>", cell+"</row></sheetData>", 1) })
		if mustParse(t, content).Uncomputed != want {
			t.Errorf("%s: want %t", cell, want)
		}
	}
}

func TestBadWorkbooks(t *testing.T) {
	good := formattedWorkbook(t)
	replace := func(old, with string) []byte {
		return repack(t, good, func(s string) string { return strings.Replace(s, old, with, 1) })
	}
	var huge, tagged bytes.Buffer
	crowded := zip.NewWriter(&tagged)
	w, _ := crowded.CreateHeader(&zip.FileHeader{Name: "xl/workbook.xml"})
	_, _ = w.Write(bytes.Repeat([]byte("<"), maxHeldTags+1))
	_ = crowded.Close()
	archive := zip.NewWriter(&huge)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: maxUnpackedSize + 1})
	_ = archive.Close()
	for _, c := range []struct {
		content []byte
		want    string
	}{
		{good[:len(good)/2], "t: the workbook is damaged"},
		{repack(t, good, func(s string) string { return s[:strings.Index(s, `<row r="4"`)] }), "t: the workbook is damaged"},
		{replace(`<row r="4"`, `<row r="99999999999"`), `t, sheet "Sheet1": the workbook is damaged`},
		{replace(`<v>0</v>`, `<v>-1</v>`), `t, sheet "Sheet1": the workbook is damaged`},
		{tagged.Bytes(), "t: the workbook's texts and styles pass the limit"},
		{huge.Bytes(), "t: unpacked, the workbook is larger than the limit of 512 MB"},
		{[]byte(compoundMagic + "..."), "t: this workbook is in the old .xls format"},
		{[]byte("<HTML><table>"), "t: this is a web page"},
	} {
		if _, err := parseSheets("t", c.content, knowsName); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// A workbook is read twice at once, as shown and as stored; `make race` runs this.
func TestConcurrentReadings(t *testing.T) {
	content := formattedWorkbook(t)
	var wait sync.WaitGroup
	for range 4 {
		wait.Go(func() {
			if sheets, err := parseSheets("t", content, knowsName); err != nil || len(sheets) != 1 {
				t.Errorf("%d sheets, error %v", len(sheets), err)
			}
		})
	}
	wait.Wait()
}
