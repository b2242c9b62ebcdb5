// Package suggest finds the name that a mistyped one was probably meant to be.
package suggest

import (
	"strings"
	"unicode/utf8"
)

const (
	// maxLength keeps the distance table small; longer names match only up to case.
	maxLength = 100
	// budget is the number of candidates that one Finder looks at in all, so
	// that many errors in a large file do not take quadratic time.
	budget = 20_000_000
)

// Finder makes suggestions with a bounded total of work. The zero value is
// ready to use.
type Finder struct{ spent int }

// Nearest returns the index of the candidate closest to name, or -1 if none is
// close. A difference in case or in surrounding space is closest of all; the
// first candidate wins a tie.
func (f *Finder) Nearest(name string, count int, candidate func(int) string) int {
	if f.spent += count; f.spent > budget && f.spent > count {
		return -1
	}
	folded := strings.ToLower(strings.TrimSpace(name))
	target := []rune(folded)
	best, limit := -1, min((len(target)+2)/3, 3)
	if len(target) < 2 || len(target) > maxLength {
		limit = 0
	}
	var runes []rune
	for i := range count {
		other := strings.TrimSpace(candidate(i))
		if strings.EqualFold(other, folded) {
			return i
		}
		if gap := utf8.RuneCountInString(other) - len(target); limit == 0 || gap > limit || -gap > limit {
			continue
		}
		runes = runes[:0]
		for _, r := range strings.ToLower(other) {
			runes = append(runes, r)
		}
		for limit > 0 && within(target, runes, limit) {
			best, limit = i, limit-1
		}
	}
	return best
}

// Among returns the closest of a few names, or "".
func Among(name string, names []string) string {
	if i := new(Finder).Nearest(name, len(names), func(i int) string { return names[i] }); i >= 0 {
		return names[i]
	}
	return ""
}

// within reports whether at most edits insertions, deletions, substitutions
// and swaps of neighbours turn a into b.
func within(a, b []rune, edits int) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || edits == 0 {
		return max(len(a), len(b)) <= edits
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return within(a[1:], b[1:], edits-1) || within(a[1:], b, edits-1) || within(a, b[1:], edits-1) ||
		swapped && within(a[2:], b[2:], edits-1)
}
