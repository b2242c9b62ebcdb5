package report

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// markup is HTML or SVG. Text becomes markup only through [tag], which escapes
// it. html/template does the same, but slows the start of every run.
type markup string

// tag formats markup, escaping each argument that is a plain string.
func tag(format string, args ...any) markup {
	for i, arg := range args {
		if text, plain := arg.(string); plain {
			args[i] = html.EscapeString(strings.Map(printable, text))
		}
	}
	return markup(fmt.Sprintf(format, args...))
}

// printable replaces what XML forbids, and keeps each row of a table on one line.
func printable(r rune) rune {
	if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
		return ' '
	}
	return r
}

func join(parts []markup, separator markup) markup {
	var all strings.Builder
	for i, part := range parts {
		if i > 0 {
			all.WriteString(string(separator))
		}
		all.WriteString(string(part))
	}
	return markup(all.String())
}

func each[T any](items []T, show func(T) markup) []markup {
	parts := make([]markup, len(items))
	for i, item := range items {
		parts[i] = show(item)
	}
	return parts
}

func when(condition bool, part markup) markup {
	if condition {
		return part
	}
	return ""
}
