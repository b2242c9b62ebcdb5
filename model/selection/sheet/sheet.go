// Package sheet reads a selection instance from the spreadsheets that a
// research office keeps, and writes one as CSV, Excel or MathProg data.
//
// Each table plays one of three roles, told by its headers. Products say who
// wrote what. Staff, if there is any, says who counts. Scores says what the
// papers are worth. A fact may stand in any of them, and as often as it agrees
// with itself.
package sheet

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

// Options adjusts how spreadsheets are read.
type Options struct {
	// Staff and Scores name files that play those roles, whatever else they hold.
	Staff, Scores []string
	// Columns names headers that are not recognised, each as "author=HEADER".
	// With no header, as in "pin=", that column is not read.
	Columns []string
	// Unscored is what becomes of a paper without a score: "skip" leaves it out,
	// a number or a class is its score, and by default it is an error.
	Unscored string
	// Rules gives the scores of classes. Nil means the default rules.
	Rules *selection.Rules
}

// A Note tells what was read, or what was left out and why.
type Note struct {
	Text string
	// Warning marks what may well be a mistake in the data.
	Warning bool
}

// Read reads an instance from CSV files and Excel workbooks. An error lists
// all the faults found, up to a cap, each with its file, sheet, row and column.
func Read(files []string, options Options) (*selection.Instance, []Note, error) {
	b, err := newBuilder(options)
	if err != nil {
		return nil, nil, err
	}
	if err := findTables(files, options, &b.findings); err != nil {
		return nil, b.notes, err
	}
	in := b.build()
	if err := b.err(); err != nil {
		return nil, b.notes, err
	}
	return in, b.notes, nil
}

// IsSpreadsheet reports whether a file is for [Read] and not MathProg: by its
// extension, or else by a header, since Web of Science exports to .txt files.
func IsSpreadsheet(path string) bool {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")) {
	case ".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods":
		return true
	case ".mod", ".dat":
		return false
	}
	// Looking into a pipe would use up its content.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read
	start, _ := io.ReadAll(io.LimitReader(file, 8<<10))
	return bytes.HasPrefix(start, []byte("PK\x03\x04")) || startsWithHeader(start)
}

func startsWithHeader(start []byte) bool {
	const lines = 5
	// Dropping zero bytes is enough to find ASCII headers in UTF-16.
	text := strings.ToValidUTF8(strings.ReplaceAll(string(start), "\x00", ""), "")
	for i, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = strings.TrimLeft(line, "\ufeff \t")
		if i == lines || strings.HasPrefix(line, "#") || strings.HasPrefix(line, "/*") {
			break
		}
		var found [fieldCount]bool
		for _, cell := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune("\t;,|", r) }) {
			if meaning, ok := recognise(cell); ok {
				found[meaning.field] = true
			}
		}
		if found[author] && found[paper] {
			return true
		}
	}
	return false
}
