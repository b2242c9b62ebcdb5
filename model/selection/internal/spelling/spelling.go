// Package spelling compares names as a person would.
package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold drops case and accents.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

// Plain drops apostrophes too, since Italians type one for an accent.
func Plain(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(Fold(text), "'", ""), "’", "")
}

// Words returns the plain words of a name.
func Words(name string) []string {
	return strings.FieldsFunc(Plain(name), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}
