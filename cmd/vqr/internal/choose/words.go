package choose

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/vqr/vqr/model/selection"
)

func number(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

func count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func points(x float64) string {
	if x == 1 {
		return "1 point"
	}
	return number(x) + " points"
}

func duration(d time.Duration) string {
	switch {
	case d >= time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d >= 10*time.Millisecond:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
}

// firstFew words the start of a list, and counts the rest.
func firstFew[T any](list []T, word func(T) string) string {
	const shown = 10
	text := strings.Join(each(list[:min(shown, len(list))], word), ", ")
	if len(list) > shown {
		text += fmt.Sprintf(" and %d more", len(list)-shown)
	}
	return text
}

// authorName has the ID too, since that is what a pin needs.
func authorName(in *selection.Instance, author int32) string {
	id := in.Authors.ID[author]
	if in.Authors.Name == nil || in.Authors.Name[author] == "" || in.Authors.Name[author] == id {
		return printable(id)
	}
	return printable(in.Authors.Name[author] + " [" + id + "]")
}

func paperID(in *selection.Instance, pair int32) string {
	return printable(in.Papers.ID[in.Pairs[pair].Paper])
}

// printable keeps a name on its line, and its control codes off the terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
}
