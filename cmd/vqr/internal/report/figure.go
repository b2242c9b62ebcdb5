package report

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

//go:embed figure.css
var figureStyle markup

// Beyond these, the whole graph is a tangle, and the page draws one author's neighbourhood.
const (
	maxFigureAuthors = 30
	maxFigurePapers  = 60
	maxFigurePairs   = 150
)

// The figure's measures, in pixels. author.js draws to the same ones.
const (
	margin     = 16
	top        = 40
	rowHeight  = 36
	boxHeight  = 28
	padding    = 12
	letter     = 8 // a generous width for a character
	edgeSpan   = 260
	keyHeight  = 40
	minBoxText = 16 // characters
	maxBoxText = 44
)

func (r *Report) fitsFigure() bool {
	return len(r.byAuthor) <= maxFigureAuthors && len(r.byPaper) <= maxFigurePapers && len(r.in.Pairs) <= maxFigurePairs
}

// WriteFigure writes the graph of authors and papers as SVG.
func (r *Report) WriteFigure(out io.Writer) error {
	if !r.fitsFigure() {
		return fmt.Errorf("a figure holds at most %d authors, %d papers and %d authorships; an .html report draws each author's part of a larger one",
			maxFigureAuthors, maxFigurePapers, maxFigurePairs)
	}
	_, err := fmt.Fprintln(out, r.figure(false))
	return err
}

// A box is an author or a paper in the figure.
type box struct {
	label, value string
	y            int // of its middle
}

// A boxColumn is the boxes of one side.
type boxColumn struct {
	boxes    []box
	x, width int
}

// figure draws the bipartite graph of Marzolla's article. In a page, each author is a link.
func (r *Report) figure(inPage bool) markup {
	authors, papers, rows := r.placeBoxes()
	authors.fit(margin)
	papers.fit(authors.x + authors.width + edgeSpan)
	width, height := papers.x+papers.width+margin, top+rows*rowHeight+keyHeight
	parts := []markup{
		tag(`<svg xmlns="http://www.w3.org/2000/svg" class="figure" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`, width, height),
		tag(`<title>Who wrote each paper, and who submits it. The total is %s.</title>`, points(r.Objective)),
	}
	if !inPage {
		parts = append(parts, tag("<style>\n%s</style>", figureStyle), `<rect width="100%" height="100%" rx="8" fill="#fff"/>`)
	}
	parts = append(parts, authors.heading("AUTHOR", strings.ToUpper(r.slotsWord())), papers.heading("PAPER", "SCORE"))
	parts = append(parts, r.edges(authors, papers)...)
	for a := range authors.boxes {
		drawn := authors.draw(a, "author", boxHeight/2)
		if inPage {
			drawn = tag(`<a href="#a%d">%s</a>`, a, drawn)
		}
		parts = append(parts, drawn)
	}
	for p, pairs := range r.byPaper {
		class := "paper"
		if len(r.submitted(pairs)) == 0 {
			class = "paper out"
		}
		parts = append(parts, papers.draw(p, class, 3))
	}
	return join(append(parts, key(height-keyHeight/2, width-margin, r.Objective), "</svg>"), "\n")
}

// placeBoxes sets each paper beside the author who submits it, or else beside its first, so that bold edges seldom cross.
func (r *Report) placeBoxes() (authors, papers boxColumn, rows int) {
	beside := make([][]int, len(r.byAuthor)+1)
	papers.boxes = make([]box, len(r.byPaper))
	for p, pairs := range r.byPaper {
		home := int32(len(r.byAuthor))
		if candidates := append(r.submitted(pairs), pairs...); len(candidates) > 0 {
			home = r.in.Pairs[candidates[0]].Author
		}
		beside[home] = append(beside[home], p)
		papers.boxes[p] = box{label: cmp.Or(at(r.in.Papers.Title, p), r.in.Papers.ID[p]), value: r.paperValue(p)}
	}
	for a, group := range beside {
		slices.SortStableFunc(group, func(p, q int) int { return len(r.submitted(r.byPaper[q])) - len(r.submitted(r.byPaper[p])) })
		for i, p := range group {
			papers.boxes[p].y = top + (rows+i)*rowHeight + rowHeight/2
		}
		band := len(group)
		if a < len(r.byAuthor) {
			band = max(band, 1)
			authors.boxes = append(authors.boxes, box{r.authorLabel(int32(a)), r.slots(int32(a)), top + rows*rowHeight + band*rowHeight/2})
		}
		rows += band
	}
	return authors, papers, rows
}

func (r *Report) authorLabel(author int32) string {
	if r.missing[author] > 0 {
		const longestName = 28
		return fmt.Sprintf("%s (%s short)", shorten(r.authorName(author), longestName), whole(r.missing[author]))
	}
	return r.authorName(author)
}

// paperValue is the score that a paper earns, or else the best that it could.
func (r *Report) paperValue(paper int) string {
	score := r.bestScore(paper)
	if winners := r.submitted(r.byPaper[paper]); len(winners) > 0 {
		score = r.in.Pairs[winners[0]].Score
	}
	if r.in.Weight(int32(paper)) == 2 {
		return "2 × " + points(score)
	}
	return points(score)
}

// edges draws the chosen edges last, so that they lie on top.
func (r *Report) edges(authors, papers boxColumn) []markup {
	var plain, chosen []markup
	left, middle := authors.x+authors.width, papers.x-edgeSpan/2
	for _, i := range slices.Concat(r.byAuthor...) {
		from, to := authors.boxes[r.in.Pairs[i].Author].y, papers.boxes[r.in.Pairs[i].Paper].y
		path := fmt.Sprintf("M%d %dC%d %d %d %d %d %d", left, from, middle, from, middle, to, papers.x, to)
		if r.chosen[i] {
			chosen = append(chosen, tag(`<path class="edge chosen" d="%s"/>`, path))
		} else {
			plain = append(plain, tag(`<path class="edge" d="%s"/>`, path))
		}
	}
	return append(plain, chosen...)
}

func (c *boxColumn) fit(x int) {
	letters := minBoxText
	for _, b := range c.boxes {
		letters = max(letters, min(utf8.RuneCountInString(b.label), maxBoxText)+utf8.RuneCountInString(b.value))
	}
	c.x, c.width = x, letters*letter+3*padding
}

func (c *boxColumn) heading(label, value string) markup {
	return tag(`<text class="heading" x="%d" y="%d">%s</text><text class="heading" text-anchor="end" x="%d" y="%[2]d">%[5]s</text>`,
		c.x+padding, top-padding-2, label, c.x+c.width-padding, value)
}

func (c *boxColumn) draw(index int, class string, radius int) markup {
	b := c.boxes[index]
	return tag(`<g class="%s"><title>%s</title><rect x="%d" y="%d" width="%d" height="%d" rx="%d"/>`, class, b.label, c.x, b.y-boxHeight/2, c.width, boxHeight, radius) +
		tag(`<text x="%d" y="%d">%s</text>`, c.x+padding, b.y, shorten(b.label, maxBoxText)) +
		tag(`<text class="value" x="%d" y="%d">%s</text></g>`, c.x+c.width-padding, b.y, b.value)
}

func key(y, right int, total float64) markup {
	sample := func(x int, class, label string) markup {
		return tag(`<path class="%s" d="M%d %dh32"/><text class="key" x="%d" y="%[3]d">%[5]s</text>`, class, x, y, x+40, label)
	}
	return sample(margin+padding, "edge chosen", "submits") + sample(margin+padding+116, "edge", "wrote, but does not submit") +
		tag(`<text class="value" x="%d" y="%d">Total %s</text>`, right-padding, y, points(total))
}

func shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}
