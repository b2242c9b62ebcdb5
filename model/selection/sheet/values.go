package sheet

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/selection/internal/spelling"
)

var (
	errNotNumber = errors.New("is not a number")
	errFormula   = errors.New("is the error of a formula")
)

// decimalMarks records which marks a table is seen to use for decimals.
type decimalMarks struct{ point, comma bool }

func (l *layout) decimalMarks() decimalMarks {
	if l.marks == nil {
		l.marks = new(l.findMarks())
	}
	return *l.marks
}

func (l *layout) findMarks() (marks decimalMarks) {
	for row, err := range l.sheet.Rows {
		if err != nil {
			break // the reading of the rows reports it
		}
		for _, f := range [...]field{score, quota, minimum, maximum, fte} {
			text := l.cellAt(row, l.column(f)).text
			if _, ok := parseDecimal(text); ok && !mayBeThousands(text) {
				marks.point = marks.point || strings.Contains(text, ".")
				marks.comma = marks.comma || strings.Contains(text, ",")
			}
		}
	}
	switch {
	case l.sheet.Separator == 0: // a workbook stores its numbers with a point
		marks.point = true
	case marks == decimalMarks{}:
		marks = decimalMarks{point: l.sheet.Separator == ',', comma: l.sheet.Separator == ';'}
	}
	return marks
}

// parseDecimal reads a number with either mark for its decimals.
func parseDecimal(text string) (float64, bool) {
	var buffer [32]byte
	plain := buffer[:0]
	for _, r := range text {
		switch {
		case r == ',':
			r = '.'
		case r == '−':
			r = '-'
		case (r < '0' || r > '9') && r != '.' && r != '-' && r != '+' && r != 'e' && r != 'E':
			return 0, false
		}
		plain = append(plain, byte(r))
	}
	if len(plain) == 0 {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(plain), 64)
	return x, err == nil
}

// mayBeThousands recognises 1.000 and 12,500.
func mayBeThousands(text string) bool {
	if len(text) < len("1.000") {
		return false
	}
	text = strings.TrimLeft(text, "+-−")
	mark := strings.IndexAny(text, ".,")
	return 1 <= mark && mark <= 3 && len(text) == mark+4 && text[0] != '0' && allDigits(text[mark+1:])
}

// number reads a cell that is not empty. An error completes a sentence about the cell's text.
func (c *cell) number() (float64, error) {
	text := c.text
	if x, ok := c.stored(); ok {
		if !looksNumeric(text) {
			return 0, errors.New("is shown as a date or with a label; give the cell a plain number format and check its value")
		}
		return x, nil
	}
	if text == c.parsedText {
		return c.parsed, nil
	}
	if percent, found := strings.CutSuffix(text, "%"); found { // as a spreadsheet saves that format in a CSV file
		if x, ok := parseDecimal(strings.TrimSpace(percent) + "e-2"); ok {
			return x, nil
		}
	}
	x, ok := parseDecimal(text)
	if !ok {
		return 0, errNotNumber
	}
	if !mayBeThousands(text) {
		c.parsedText, c.parsed = text, x
		return x, nil
	}
	if marks := c.layout.decimalMarks(); marks.point && strings.Contains(text, ".") || marks.comma && strings.Contains(text, ",") {
		return x, nil
	}
	return 0, fmt.Errorf("may mean %g or %.0f; write it without a thousands mark, and with the file's own decimal mark", x, x*1000)
}

func readCount(c *cell) (int64, error) {
	x, err := c.number()
	if err == nil && (x != math.Trunc(x) || x < 0 || x > selection.MaxCount) {
		err = fmt.Errorf("is not a whole number from 0 to %d", int64(selection.MaxCount))
	}
	return int64(x), err
}

func readShare(c *cell) (float64, error) {
	x, err := c.number()
	if err == nil && !(0 <= x && x < 2) { // more is a percentage without its sign
		err = errors.New("is not a share of full time, such as 0.5 or 50%")
	}
	return x, err
}

func readText(c *cell) (string, error) { return c.identifier(), nil }

func (b *builder) readScore(c *cell) (float64, error) {
	x, err := c.number()
	if err == nil {
		if math.Abs(x) > selection.MaxScore {
			return 0, fmt.Errorf("is beyond the limit of ±%g for a score", selection.MaxScore)
		}
		return withoutNoise(x), nil
	}
	if x, ok := b.rules.ClassScore(c.text); ok {
		return x, nil
	}
	if errors.Is(err, errNotNumber) && b.failures < maxErrors {
		err = b.notAClass(c.text)
	}
	return 0, err
}

// withoutNoise makes 0.8 of the 0.7999999999999999 that a formula gives for 0.7+0.1. It leaves a third as it is.
func withoutNoise(x float64) float64 {
	const scale, noise = 1e6, 1e-15
	if round := math.Round(x*scale) / scale; math.Abs(x-round) <= noise*math.Abs(x) {
		return round
	}
	return x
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
		message += "; it is one under --rules " + strings.Join(rounds, ", ")
	}
	return errors.New(message)
}

func readYes(c *cell) (bool, error) {
	switch spelling.Fold(c.text) {
	case "yes", "y", "si", "si'", "s", "x", "1", "true", "vero":
		return true, nil
	case "no", "n", "0", "false", "falso":
		return false, nil
	}
	return false, errors.New("is neither yes nor no")
}

func readPin(c *cell) (selection.Pin, error) {
	switch spelling.Fold(c.text) {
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

func isPin(c *cell) bool {
	_, err := readPin(c)
	return err == nil
}
