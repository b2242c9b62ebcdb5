package sheet

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

var errNotNumber = errors.New("is not a number")

// decimalMarks records which marks a table is seen to use for decimals.
type decimalMarks struct{ point, comma bool }

func (l *layout) findMarks() {
	for i := range l.rows {
		for _, f := range [...]field{score, quota, minimum, maximum, fte} {
			text := l.cell(&l.rows[i], f).text()
			if _, ok := parseDecimal(text); ok && !mayBeThousands(text) {
				l.marks.point = l.marks.point || strings.Contains(text, ".")
				l.marks.comma = l.marks.comma || strings.Contains(text, ",")
			}
		}
	}
	switch {
	case l.sheet.Separator == 0: // a workbook stores its numbers with a point
		l.marks.point = true
	case l.marks == decimalMarks{}:
		l.marks = decimalMarks{point: l.sheet.Separator == ',', comma: l.sheet.Separator == ';'}
	}
}

// parseDecimal reads a number with either mark for its decimals.
func parseDecimal(text string) (float64, bool) {
	text = strings.Replace(strings.Replace(text, "−", "-", 1), ",", ".", 1)
	if strings.TrimLeft(text, "0123456789.+-eE") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

// mayBeThousands recognises 1.000 and 12,500.
func mayBeThousands(text string) bool {
	text = strings.TrimLeft(text, "+-−")
	mark := strings.IndexAny(text, ".,")
	return 1 <= mark && mark <= 3 && len(text) == mark+4 && text[0] != '0' && allDigits(text[mark+1:])
}

// number reads a cell that is not empty. An error completes a sentence about the cell's text.
func (c cell) number() (float64, error) {
	text := c.text()
	if x, ok := c.stored(); ok {
		if !looksNumeric(text) {
			return 0, errors.New("is shown as a date or with a label; give the cell a plain number format and check its value")
		}
		return x, nil
	}
	x, ok := parseDecimal(text)
	if !ok {
		return 0, errNotNumber
	}
	marks := c.layout.marks
	usualMark := marks.point && strings.Contains(text, ".") || marks.comma && strings.Contains(text, ",")
	if mayBeThousands(text) && !usualMark {
		return 0, fmt.Errorf("may mean %g or %.0f; write it without a thousands mark, and with the file's own decimal mark", x, x*1000)
	}
	return x, nil
}

func readCount(c cell) (int64, error) {
	x, err := c.number()
	if err == nil && (x != math.Trunc(x) || x < 0 || x > selection.MaxCount) {
		err = fmt.Errorf("is not a whole number from 0 to %d", int64(selection.MaxCount))
	}
	return int64(x), err
}

func readShare(c cell) (float64, error) {
	x, err := c.number()
	if err == nil && !(0 <= x && x <= selection.MaxScore) {
		err = errors.New("is not a share of full time, such as 0.5")
	}
	return x, err
}

func readText(c cell) (string, error) { return c.identifier(), nil }

func (b *builder) readScore(c cell) (float64, error) {
	if x, ok := b.rules.ClassScore(c.text()); ok {
		return x, nil
	}
	x, err := c.number()
	switch {
	case errors.Is(err, errNotNumber):
		return 0, b.notAClass(c.text())
	case err == nil && math.Abs(x) > selection.MaxScore:
		return 0, fmt.Errorf("is beyond the limit of ±%g for a score", selection.MaxScore)
	}
	return x, err
}

func (b *builder) notAClass(text string) error {
	var classes, rounds []string
	for _, class := range b.rules.Classes {
		classes = append(classes, class.Names[0])
	}
	for _, round := range selection.Presets() {
		rules, _ := selection.Preset(round)
		if _, ok := rules.ClassScore(text); ok {
			rounds = append(rounds, round)
		}
	}
	message := fmt.Sprintf("is neither a number nor a class of %s (%s)", b.rules.Name, strings.Join(classes, ", "))
	if rounds != nil {
		message += "; it is one under --rules " + strings.Join(rounds, " or ")
	}
	return errors.New(message)
}

func readYes(c cell) (bool, error) {
	switch fold(c.text()) {
	case "yes", "y", "si", "si'", "s", "x", "1", "true", "vero":
		return true, nil
	case "no", "n", "0", "false", "falso":
		return false, nil
	}
	return false, errors.New("is neither yes nor no")
}

func readPin(c cell) (selection.Pin, error) {
	switch fold(c.text()) {
	case "pin", "pinned", "fixed", "fissa", "fissato", "bloccato":
		return selection.Pinned, nil
	case "exclude", "excluded", "escludi", "escluso", "esclusa", "-1":
		return selection.Excluded, nil
	}
	switch yes, err := readYes(c); {
	case err != nil:
		return selection.Free, errors.New(`is not a pin: write "yes" to fix this choice or "exclude" to forbid it, or leave the cell empty`)
	case yes:
		return selection.Pinned, nil
	}
	return selection.Free, nil
}

// A fact is a value with the cell that first gave it.
type fact[T comparable] struct {
	value T
	at    cell
}

func (f fact[T]) given() bool { return f.at.row != nil }

// or returns the value, or a fallback if none is given.
func (f fact[T]) or(fallback T) T {
	if f.given() {
		return f.value
	}
	return fallback
}

// read returns what a cell gives, which is nothing if it is empty or at fault.
func read[T comparable](found *findings, c cell, parse func(cell) (T, error)) fact[T] {
	text := c.text()
	if text == "" {
		return fact[T]{}
	}
	value, err := parse(c)
	if isFormulaError(text) {
		err = errors.New("is the error of a formula")
	}
	if err != nil {
		found.fail(c, "%s %v", quote(text), err)
		return fact[T]{}
	}
	return fact[T]{value, c}
}

// settle adds a fact to what is known of someone or something, unless it contradicts that.
func settle[T comparable](found *findings, known *fact[T], next fact[T], what field, whose ...string) {
	switch {
	case !next.given():
	case !known.given():
		*known = next
	case known.value != next.value:
		found.fail(next.at, "the %s of %s is %s here, but %s in %s",
			what.phrase(), strings.Join(whose, " for "), quote(next.at.text()), quote(known.at.text()), known.at.from(next.at))
	}
}

func (f field) phrase() string {
	switch f {
	case double:
		return "double weight"
	case fte:
		return "FTE"
	}
	return f.String()
}
