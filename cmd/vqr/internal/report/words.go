package report

import (
	"math"
	"strconv"
	"strings"
)

// rounded removes the error that sums of decimal fractions leave.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', 9, 64), 64)
	if x == 0 {
		return 0 // and not -0
	}
	return x
}

// points shows a score to four decimals at most, with a true minus sign.
func points(x float64) string {
	units, decimals, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'f', 4, 64), ".")
	text := grouped(units)
	if decimals = strings.TrimRight(decimals, "0"); decimals != "" {
		text += "." + decimals
	}
	if x < 0 && text != "0" {
		return "−" + text
	}
	return text
}

func whole[T int | int64](n T) string { return grouped(strconv.FormatInt(int64(n), 10)) }

// grouped parts thousands with a narrow space: to an Italian reader a comma marks decimals.
func grouped(digits string) string {
	if len(digits) <= 4 {
		return digits
	}
	for cut := len(digits) - 3; cut > 0; cut -= 3 {
		digits = digits[:cut] + "\u202f" + digits[cut:]
	}
	return digits
}

func count[T int | int64](n T, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return whole(n) + " " + many
}

// sentence makes a sentence of a clause.
func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}
