package sheet

import (
	"slices"
	"strings"
)

// checkJoinedNames refuses a cell that seems to list authors with something other
// than semicolons. Each such mark also stands inside a name, so the list is never split.
func (b *builder) checkJoinedNames() {
	for _, p := range slices.Concat(b.people, b.outsiders) {
		if b.layoutOf(p.at).role != staff && b.seemsSeveral(&p) {
			b.fail(p.at, `%s seems to be several authors; put ";" between them, or use a column of identifiers`, quote(p.id))
		}
	}
}

func (b *builder) seemsSeveral(p *person) bool {
	for _, mark := range [...]string{",", "\n", "|", " / ", " & ", " and ", " e "} {
		if !strings.Contains(p.written, mark) {
			continue
		}
		parts, known := strings.Split(p.written, mark), 0
		for i := range parts {
			parts[i] = clean(parts[i])
			if index, ok := b.personIndex[parts[i]]; ok && index != outsider {
				known++
			}
		}
		plural := b.layoutOf(p.at).listsAuthors()
		unlikeAName := mark == "\n" || mark == "|" || mark == "," && looksLikeList(parts)
		allInitialled := !slices.ContainsFunc(parts, func(part string) bool { return !endsInInitials(part) })
		if known == len(parts) || p.alone && (allInitialled || plural && (known > 0 || unlikeAName)) {
			return true
		}
	}
	return false
}

// asWritten returns a name with the line breaks that it has in its cell.
func (c *cell) asWritten(name string) string {
	if c.column < len(c.row.Cells) && c.text == name {
		if written := strings.TrimSpace(c.row.Cells[c.column]); strings.Contains(written, "\n") {
			return written
		}
	}
	return name
}

// looksLikeList tells "Rossi A., Bianchi C." and "101, 102" from "Rossi, A" and "De Luca, Anna Maria".
func looksLikeList(parts []string) bool {
	if last := headerKey(parts[len(parts)-1]); last == "jr" || last == "sr" || last == "ii" || last == "iii" {
		parts = parts[:len(parts)-1]
	}
	first := parts[0]
	return len(parts) > 2 || len(parts) == 2 && (strings.HasSuffix(first, ".") || endsInInitials(first) || strings.ContainsAny(first, "0123456789"))
}

// endsInInitials recognises "Rossi A." and "Rossi AB", but not "A. B.".
func endsInInitials(name string) bool {
	first, _, several := strings.Cut(name, " ")
	initials := strings.ReplaceAll(name[strings.LastIndexByte(name, ' ')+1:], ".", "")
	return several && len(first) > 1 && !strings.HasSuffix(first, ".") && len(initials) <= 2 && initials != strings.ToLower(initials) && initials == strings.ToUpper(initials)
}

// checkJoinedPapers refuses a list of papers in one cell. A title may hold a semicolon
// between its words, and an old DOI one with no space after it.
func (b *builder) checkJoinedPapers() {
	for _, p := range b.papers {
		if !strings.Contains(p.id, ";") {
			continue
		}
		parts := appendList(nil, p.id)
		allKnown := !slices.ContainsFunc(parts, func(part string) bool { return b.paperIndex.find(part) == absent })
		if len(parts) > 1 && (allKnown || strings.Contains(p.id, "; ") && !strings.Contains(strings.Join(parts, ""), " ")) {
			b.fail(p.at, "%s seems to be several papers; give each a row of its own", quote(p.id))
		}
	}
}
