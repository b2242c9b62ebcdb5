package report

import (
	_ "embed"
	"encoding/json"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection"
	"github.com/vqr/vqr/model/selection/sheet"
)

var (
	//go:embed page.html
	pageFrame string
	//go:embed page.css
	pageStyle markup
	//go:embed listing.js
	listingScript markup
	//go:embed author.js
	authorScript markup
)

// A section is a part of the page, with an entry in its menu.
type section struct {
	id, title string
	body      markup
}

// WritePage writes a web page that needs no other file and no network.
func (r *Report) WritePage(out io.Writer) error {
	data, err := json.Marshal(r.pageData())
	if err != nil {
		return err
	}
	sections := []section{
		{"summary", "Summary", r.summary()},
		{"departments", "Departments", r.departments()},
		{"graph", "Who submits what", r.graph()},
		{"authors", "Authors", r.authors()},
		{"short", "Who falls short", r.shortfalls()},
		{"contested", "Contested papers", r.contested()},
		{"ties", "Ties", r.ties()},
		{"input", "What was read", r.input()},
	}
	sections = slices.DeleteFunc(sections, func(s section) bool { return s.body == "" })
	_, err = io.WriteString(out, string(tag(pageFrame,
		r.Rules.Title, pageStyle+figureStyle, r.subtitle(),
		join(each(sections, func(s section) markup { return tag(`<a href="#%s">%s</a>`, s.id, s.title) }), ""),
		join(each(sections, func(s section) markup {
			return tag("<section id=\"%s\"><h2>%s</h2>\n%s</section>", s.id, s.title, s.body)
		}), "\n"),
		r.origin.Version, markup(data), listingScript+authorScript)))
	return err
}

func (r *Report) fileNames() string {
	var names []string
	for _, file := range r.origin.Files {
		names = append(names, filepath.Base(file))
	}
	return strings.Join(names, ", ")
}

func (r *Report) subtitle() string {
	parts := []string{r.fileNames(), count(len(r.byAuthor), "author", "authors"), count(len(r.byPaper), "paper", "papers")}
	if r.in.Departments != nil {
		parts = append(parts, count(len(r.in.Departments), "department", "departments"))
	}
	return strings.Join(parts, " · ")
}

func (r *Report) summary() markup {
	all := r.overall()
	card := func(label, figure, remark string) markup {
		return tag(`<div><dt>%s</dt><dd><strong>%s</strong>%s</dd></div>`, label, figure, remark)
	}
	short := 0
	for _, missing := range r.missing {
		short += int(min(missing, 1))
	}
	emptyRemark := "Every slot holds a paper."
	if all.Missing > 0 {
		emptyRemark = "Each scores " + points(r.Rules.MissingScore) + "; " + count(short, "person falls", "people fall") + " short."
	}
	verdict, verdictRemark := r.verdict()
	return join([]markup{
		`<dl class="cards">`,
		card("Total score", points(r.Objective), r.standing()),
		card("Papers submitted", whole(all.Papers), "For "+count(all.Slots, "slot", "slots")+"."),
		card("Empty slots", whole(all.Missing), emptyRemark),
		card("Cross-check", verdict, verdictRemark),
		`</dl><div class="columns">`,
		tag("<div><h3>Rules in force</h3>%s</div><div>%s<h3>Solvers</h3>%s</div></div>", r.rules(), r.scoreChart(), r.solvers()),
	}, "\n")
}

func (r *Report) verdict() (verdict, remark string) {
	switch r.Verdict {
	case selection.Identical:
		return "✓ Agree", "Two solvers chose the same papers."
	case selection.Tied:
		return "✓ Agree", "Two solvers reached the same total."
	case selection.Disagree:
		return "✗ Disagree", "Do not rely on this selection."
	}
	return "Not run", "One solver answered."
}

func (r *Report) rules() markup {
	statements := r.Rules.Statements(r.in)
	items := each(statements, func(s selection.Statement) markup {
		return tag("<li>%s%s</li>", sentence(s.Text), when(s.Assumed, ` <span class="tag">assumption</span>`))
	})
	assumed := slices.ContainsFunc(statements, func(s selection.Statement) bool { return s.Assumed })
	return tag("<ul>%s</ul>", join(items, "")) +
		when(assumed, `<p class="remark">No official source has confirmed an assumption: check it against the call.</p>`) +
		when(r.pinCost() != "", tag("<h3>Choices fixed beforehand</h3><p>%s</p>", r.pinCost()))
}

func (r *Report) solvers() markup {
	runs := each(r.Solvers, func(run selection.Run) markup {
		return tag("<li>%s: <b>%s</b> <small>%s</small></li>", solverNames(run.Name), points(run.Objective), run.Method)
	})
	return tag(`<ul>%s</ul><p class="remark">%s</p>`, join(runs, ""), r.crossCheck())
}

// scoreChart draws how many submitted papers have each score, where scores fall into a few classes.
func (r *Report) scoreChart() markup {
	const maxClasses = 8
	papers := map[float64]int{}
	for _, i := range r.Selection {
		papers[r.in.Pairs[i].Score]++
	}
	if len(papers) == 0 || len(papers) > maxClasses {
		return ""
	}
	most := slices.Max(slices.Collect(maps.Values(papers)))
	var bars []markup
	for _, score := range slices.Backward(slices.Sorted(maps.Keys(papers))) {
		bars = append(bars, tag(`<dt>%s</dt><dd><span style="width:%d%%"></span>%s</dd>`, points(score), 80*papers[score]/most, whole(papers[score])))
	}
	return tag(`<h3>Submitted papers by score</h3><dl class="chart">%s</dl>`, join(bars, ""))
}

func (r *Report) graph() markup {
	const panel = `<div id="picked" tabindex="-1" hidden></div>`
	if r.fitsFigure() {
		return tag(`<p class="lead screen">Pick an author, here or in any table, to see what became of each of their papers.</p><div class="scroll">%s</div>`,
			r.figure(true)) + panel
	}
	return `<p class="lead">The whole graph is too large to draw. This is one author with their papers and co-authors<span class="screen">; pick another in any table</span>.</p>` +
		`<noscript><p>The figure needs JavaScript.</p></noscript>` + panel
}

func (r *Report) input() markup {
	if len(r.origin.Notes) == 0 {
		return ""
	}
	return tag("<ul>%s</ul>", join(each(r.origin.Notes, func(n sheet.Note) markup {
		return tag("<li>%s%s</li>", when(n.Warning, `<span class="tag">warning</span> `), n.Text)
	}), "\n"))
}

// pageData is what author.js needs, column by column. Its typedef there describes the fields.
type pageData struct {
	Authors struct {
		ID, Name, Department, Slots []string
		Missing                     []int64
		SlotsWord                   string
	}
	Papers struct {
		ID, Title []string
		Double    []bool
	}
	Pairs struct {
		Author, Paper []int32
		Score         []float64
		Chosen, Tied  []int
		Ranked        bool
		Pin           []selection.Pin
		Cost          map[int32]float64
	}
	First int32
}

func (r *Report) pageData() *pageData {
	in, d := r.in, &pageData{First: selection.Unset}
	d.Authors.ID, d.Authors.Name, d.Authors.Missing = in.Authors.ID, r.names, r.missing
	d.Authors.SlotsWord = strings.ToUpper(r.slotsWord())
	for a := range int32(len(r.byAuthor)) {
		d.Authors.Slots = append(d.Authors.Slots, r.slots(a))
		d.Authors.Department = append(d.Authors.Department, at(in.Departments, in.DepartmentOf(a)))
	}
	d.Papers.ID, d.Papers.Title, d.Papers.Double = in.Papers.ID, in.Papers.Title, in.Papers.Double
	p := &d.Pairs
	p.Ranked, p.Pin, p.Cost = r.Standings != nil, in.Pins, maps.Clone(r.costs)
	maps.DeleteFunc(p.Cost, func(_ int32, cost float64) bool { return math.IsInf(cost, 0) })
	for i, pair := range in.Pairs {
		p.Author, p.Paper, p.Score = append(p.Author, pair.Author), append(p.Paper, pair.Paper), append(p.Score, pair.Score)
		p.Chosen, p.Tied = append(p.Chosen, bit(r.chosen[i])), append(p.Tied, bit(r.tied(int32(i))))
	}
	if !r.fitsFigure() && len(r.byAuthor) > 0 {
		d.First = r.tellingAuthor()
	}
	return d
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

// tellingAuthor picks whom a large report opens on: someone who lost a paper, and has few enough to take in.
func (r *Report) tellingAuthor() int32 {
	const few, several = 4, 8
	for _, c := range r.contests {
		if a := r.in.Pairs[c.Losers[0]].Author; few <= len(r.byAuthor[a]) && len(r.byAuthor[a]) <= several {
			return a
		}
	}
	return 0
}
