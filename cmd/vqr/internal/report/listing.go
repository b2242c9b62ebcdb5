package report

import "strings"

// shownRows is how many rows of a long table stand in the page at first.
const shownRows = 15

// wholeRows is the longest table that is shown whole.
const wholeRows = 30

// A listing is a table of the page.
type listing struct {
	id string
	// columns are the headings. One that starts with # holds numbers.
	columns []string
	rows    []markup
	footer  markup
	// search is the prompt of the search box, which only a long table has unless alwaysSearch is set.
	search       string
	alwaysSearch bool
}

func (l *listing) row(cells ...markup) markup {
	var row strings.Builder
	row.WriteString("<tr>")
	for i, cell := range cells {
		if strings.HasPrefix(l.columns[i], "#") {
			row.WriteString("<td class=n>")
		} else {
			row.WriteString("<td>")
		}
		row.WriteString(string(cell))
	}
	return markup(row.String())
}

func (l *listing) add(cells ...markup) { l.rows = append(l.rows, l.row(cells...)) }

// markup puts the first rows in the table. All of them follow as inert text, a
// row to a line, which listing.js searches and sorts: so a browser lays out only what is seen.
func (l *listing) markup() markup {
	headings := each(l.columns, func(column string) markup {
		heading, numeric := strings.CutPrefix(column, "#")
		return tag(`<th scope="col"%s>%s</th>`, when(numeric, ` class="n"`), heading)
	})
	shown := l.rows
	if len(shown) > wholeRows {
		shown = shown[:shownRows]
	}
	cut := len(shown) < len(l.rows)
	return join([]markup{
		tag(`<div class="listing" id="%s">`, l.id),
		when(cut || l.alwaysSearch, tag(`<input type="search" placeholder="%s" aria-label="%[1]s" hidden>`, l.search)),
		tag(`<div class="scroll"><table><thead><tr>%s</thead><tbody>`, join(headings, "")),
		join(shown, "\n"),
		tag(`</tbody>%s</table></div>`, when(l.footer != "", "<tfoot>"+l.footer+"</tfoot>")),
		tag(`<p class="more"><span role="status">%s</span> <button type="button" hidden>Show more</button></p>`,
			when(cut, tag("Showing %d of %s.", len(shown), whole(len(l.rows))))),
		tag("<script type=\"text/plain\">%s</script></div>", join(l.rows, "\n")),
	}, "\n")
}
