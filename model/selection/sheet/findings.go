package sheet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// maxErrors is as many as someone will mend before running again.
const maxErrors = 20

// findings collects what a reading has to tell.
type findings struct {
	// tables are in the order of their roles. Spots point into them.
	tables   []*layout
	notes    []Note
	errors   []error
	failures int
	// faults has the bad values that are among the errors, so that each is told once.
	faults map[faultKey]*fault
	// scoresOptional is set where papers without a score are provided for.
	scoresOptional bool
}

func (f *findings) note(format string, args ...any) {
	f.notes = append(f.notes, Note{Text: fmt.Sprintf(format, args...)})
}

func (f *findings) warn(format string, args ...any) {
	f.notes = append(f.notes, Note{Text: fmt.Sprintf(format, args...), Warning: true})
}

func (f *findings) fail(at spot, format string, args ...any) {
	if f.failures >= maxErrors {
		f.failures++
		return
	}
	f.failAt(f.place(at), fmt.Sprintf(format, args...))
}

type faultKey struct {
	table, column int
	text          string
}

// A fault is a bad value, which may stand in many rows of its column.
type fault struct {
	first  string
	others rowTally
}

func (f *fault) Error() string {
	if f.others.count == 0 {
		return f.first
	}
	return fmt.Sprintf("%s (also in %s)", f.first, f.others)
}

// reject reports the text of a cell; cause completes the sentence.
func (f *findings) reject(c *cell, cause error) {
	key := faultKey{int(c.layout.index), c.column, c.text}
	if known := f.faults[key]; known != nil {
		known.others.add(c.row.Number)
		return
	}
	if f.failures++; f.failures > maxErrors {
		return
	}
	if f.faults == nil {
		f.faults = map[faultKey]*fault{}
	}
	f.faults[key] = &fault{first: fmt.Sprintf("%s: %s %v", f.place(c.spot()), quote(c.text), cause)}
	f.errors = append(f.errors, f.faults[key])
}

// A spot is where a cell stood. It holds no pointers, since there may be millions.
type spot struct {
	number, line, column int32
	table                int16
	set                  bool
}

func (f *findings) layoutOf(at spot) *layout { return f.tables[at.table] }

func (f *findings) place(at spot) string {
	l := f.layoutOf(at)
	place := l.sheet.Place(int(at.number), int(at.line))
	if at.column == absent {
		return place
	}
	place += ", column " + columnLetters(int(at.column))
	if heading := l.heading(int(at.column)); heading != "" {
		place += " (" + heading + ")"
	}
	return place
}

// rowOf names the row of a spot, in a message that is about another.
func (f *findings) rowOf(at, other spot) string {
	if at.table == other.table {
		return fmt.Sprintf("row %d", at.number)
	}
	return f.layoutOf(at).sheet.Place(int(at.number), int(at.line))
}

func (f *findings) failAt(place, message string) {
	f.failures++
	f.errors = append(f.errors, fmt.Errorf("%s: %s", place, message))
}

func (f *findings) err() error {
	if more := f.failures - len(f.errors); more > 0 {
		return fmt.Errorf("%w\nand %s", errors.Join(f.errors...), count(more, "more error"))
	}
	return errors.Join(f.errors...)
}

// count puts a number before a noun.
func count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "person":
		return strconv.Itoa(n) + " people"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// some quotes the first few of a list of names.
func some(names []string) string { return list(names, 5) }

func list(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, quote(name))
	}
	text := strings.Join(quoted, ", ")
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

// quote shows text from a file in a message, cut short if it is long.
func quote(text string) string {
	const most = 60
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "..."
	}
	return strconv.Quote(text)
}

// A rowTally counts the rows of one table that have something in common, and keeps the first few.
type rowTally struct {
	count int
	first []string
}

func (t *rowTally) add(number int) {
	const most = 5
	if t.count++; t.count <= most {
		t.first = append(t.first, strconv.Itoa(number))
	}
}

func (t rowTally) String() string {
	switch {
	case t.count == 1:
		return "row " + t.first[0]
	case t.count > len(t.first):
		return fmt.Sprintf("rows %s and %d more", strings.Join(t.first, ", "), t.count-len(t.first))
	}
	return "rows " + strings.Join(t.first, ", ")
}
