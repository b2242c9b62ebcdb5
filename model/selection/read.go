package selection

import (
	_ "embed"
	"math"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/internal/data"
	"github.com/vqr/vqr/model/internal/suggest"
	"github.com/vqr/vqr/parser"
)

// fingerprint is that of examples/vqr.mod, which would take longer to parse than
// the example takes to solve. `go test -update` writes it again.
//
//go:embed vqr.fingerprint
var fingerprint string

// IsModel reports whether a model section is that of vqr.mod, whatever its
// comments, spacing and dummy names.
func IsModel(m *parser.Model) bool { return m != nil && m.Fingerprint() == fingerprint }

// The declarations of vqr.mod, in its order.
const (
	authorsSet = iota
	papersSet
	authoredSet
	numpParam
	weightsParam
)

// Read builds an instance from the data of vqr.mod: the sets Authors, Papers and
// Authored, and the parameters nump and weights.
//
// An input that has a model, which must satisfy [IsModel], is held to its
// declarations. Data alone may have quotas of 0 and negative scores, and may
// leave out nump altogether. The error is a [*parser.Diagnostics] with every
// fault found; the input may be the partial one of a failed parse.
func Read(input *parser.Input) (*Instance, error) {
	r := reader{Input: input, declarations: []data.Declaration{
		authorsSet:   {Name: "Authors", IsSet: true, Dimen: 1},
		papersSet:    {Name: "Papers", IsSet: true, Dimen: 1},
		authoredSet:  {Name: "Authored", IsSet: true, Dimen: 2},
		numpParam:    {Name: "nump", Subscripts: 1},
		weightsParam: {Name: "weights", Subscripts: 1},
	}}
	if input.Model != nil {
		if !IsModel(input.Model) {
			r.errs.Add(parser.Span{}, "%s is not vqr.mod, so it is not a selection problem", input.Model.Source.Name)
			return nil, r.errs.Err()
		}
		for i := range r.declarations {
			r.declarations[i].At = input.Model.Statements[i].Name.At
		}
	}
	r.given = data.Collect(input, r.declarations, &r.errs)
	if r.isForAnotherModel() {
		r.errs = parser.Diagnostics{}
		r.errs.Add(input.Data[0].At, "data alone is taken to be for vqr.mod, and this has none of its sets or parameters").
			Note(parser.Span{}, "if it is for another model, give that model too")
		return nil, r.errs.Err()
	}
	r.authors, r.papers = r.members(authorsSet, "author"), r.members(papersSet, "paper")
	in := &Instance{Authors: Authors{ID: r.authors.ids, Quota: r.quotas()}, Papers: Papers{ID: r.papers.ids, Score: r.scores()}}
	in.Pairs = r.pairs(in.Papers.Score)
	r.noteDecimalCommas()
	if err := r.errs.Err(); err != nil {
		return nil, err
	}
	return in, nil
}

type reader struct {
	*parser.Input
	declarations    []data.Declaration
	given           []data.Given
	authors, papers *members
	errs            parser.Diagnostics
	finder          suggest.Finder
}

func (r *reader) isForAnotherModel() bool {
	return r.Model == nil && len(r.Data) > 0 &&
		!slices.ContainsFunc(r.given, func(g data.Given) bool { return g.Blocks != nil || g.Damaged })
}

// noteDecimalCommas adds the likely cause to errors at the 5 of 0,5, and at the name that it pushes into a number's place.
func (r *reader) noteDecimalCommas() {
	const reach = 40
	for _, d := range r.errs.List {
		if d.At.Start < len("0,") || d.At.End == d.At.Start {
			continue
		}
		text := parser.Span{Source: d.At.Source, Start: d.At.Start - len("0,"), End: d.At.End}.Text()
		before := strings.Fields(parser.Span{Source: d.At.Source, Start: max(0, d.At.Start-reach), End: d.At.Start}.Text())
		if text[1] == ',' && hasDecimalComma(text) ||
			len(before) > 0 && strings.Contains(d.Message, "needs a number") && hasDecimalComma(before[len(before)-1]) {
			d.Note(parser.Span{}, "a comma separates values here; write decimals with a point")
		}
	}
}

func hasDecimalComma(text string) bool {
	whole, fraction, _ := strings.Cut(text, ",")
	_, isNumber := parser.ParseNumber(whole + "." + fraction)
	return isNumber && fraction != ""
}

// rows returns a declaration's block, which is empty if there is none.
func (r *reader) rows(declaration int) *data.Rows {
	if blocks := r.given[declaration].Blocks; len(blocks) > 0 {
		return blocks[0]
	}
	return &data.Rows{}
}

// absent reports a declaration that has no block, unless an error explains that.
func (r *reader) absent(declaration int) bool {
	given, d := r.given[declaration], r.declarations[declaration]
	if len(given.Blocks) > 0 || given.Damaged {
		return false
	}
	at, keyword := d.At, "param"
	if at.Source == nil && len(r.Data) > 0 {
		at = r.Data[0].At
	}
	if d.IsSet {
		keyword = "set"
	}
	r.errs.Add(at, "the data has no block for %s", d.Name).Note(parser.Span{}, "add one: %s %s := ... ;", keyword, d.Name)
	return true
}

func (r *reader) quotas() []int64 {
	if r.Model == nil && len(r.given[numpParam].Blocks) == 0 {
		return nil
	}
	values := r.parameter(numpParam, r.authors, true, func(x float64) (string, bool) {
		switch {
		case x != math.Trunc(x):
			return "a whole number", false
		case x <= 0 && r.Model != nil:
			return "greater than 0", true
		case x < 0:
			return "0 or more", false
		case x > MaxCount:
			return "within the limit of " + decimal(MaxCount), false
		}
		return "", false
	})
	quotas := make([]int64, len(values))
	for a, x := range values {
		quotas[a] = int64(x)
	}
	return quotas
}

// scores reads the weights. With no authors the model never asks for them.
func (r *reader) scores() []float64 {
	return r.parameter(weightsParam, r.papers, len(r.authors.ids) > 0, func(x float64) (string, bool) {
		switch {
		case x < 0 && r.Model != nil:
			return "0 or more", true
		case !validScore(x):
			return "within the limit of ±" + decimal(MaxScore), false
		}
		return "", false
	})
}

// requirement returns what a value must be, if it is not, and whether it is only
// the model that says so.
type requirement func(float64) (must string, declared bool)

func (r *reader) parameter(declaration int, domain *members, needed bool, required requirement) []float64 {
	rows, name := r.rows(declaration), r.declarations[declaration].Name
	values := make([]float64, len(domain.ids))
	// rowOf counts from 1. It is mistyped for a member that an unknown name resembles.
	const mistyped = -1
	rowOf := make([]int32, len(values))
	for row := range rows.Len {
		key := rows.Key(row)[0]
		i := domain.find(key)
		switch {
		case i == Unset:
			if meant := r.unknown(domain, rows, row, 0); meant != Unset && rowOf[meant] == 0 {
				rowOf[meant] = mistyped
			}
		case rowOf[i] > 0:
			r.duplicate(rows, row, int(rowOf[i]-1), func() string { return name + "[" + r.Symbols.Quoted(key) + "]" })
		default:
			values[i], rowOf[i] = rows.Value(row).Float(), int32(row+1)
			if must, _ := required(values[i]); must != "" && r.hasRoom() {
				r.broken(declaration, rows.Span(row, 1), name+"["+r.Symbols.Quoted(key)+"]", values[i], required)
			}
		}
	}
	var lacking []int32
	for i, row := range rowOf {
		if row == 0 {
			lacking = append(lacking, int32(i))
		}
	}
	if needed && lacking != nil && !r.absent(declaration) {
		r.fillDefault(declaration, domain, values, lacking, required)
	}
	return values
}

func (r *reader) fillDefault(declaration int, domain *members, values []float64, lacking []int32, required requirement) {
	given, name := r.given[declaration], r.declarations[declaration].Name
	switch {
	case given.Damaged:
	case len(given.Default.Values) == 0:
		for _, i := range lacking {
			if r.hasRoom() {
				r.errs.Add(domain.span(i), "%s has no value for the %s %s", name, domain.noun, r.Symbols.Quoted(domain.value(i))).
					Note(r.rows(declaration).At, "add it to this block, or give the block a default")
			}
		}
	case given.Default.Values[0].IsSymbol():
		r.errs.Add(given.Default.At, "%s needs a number here, not %s", name, r.Symbols.Quoted(given.Default.Values[0]))
	default:
		x := given.Default.Values[0].Float()
		r.broken(declaration, given.Default.At, "the default of "+name, x, required)
		for _, i := range lacking {
			values[i] = x
		}
	}
}

// broken reports a value that fails its requirement, if it does.
func (r *reader) broken(declaration int, at parser.Span, what string, x float64, required requirement) {
	must, declared := required(x)
	if must == "" {
		return
	}
	d := r.errs.Add(at, "%s is %s, but must be %s", what, parser.AppendNumber(nil, x), must)
	if declared {
		d.Note(r.declarations[declaration].At, "the model says so; data given without it may have quotas of 0 and negative scores")
	}
}

func (r *reader) pairs(scores []float64) []Pair {
	r.absent(authoredSet)
	rows := r.rows(authoredSet)
	pairs := make([]Pair, rows.Len)
	ascending, previous := true, int64(-1)
	for row := range pairs {
		key := rows.Key(row)
		author, paper := r.authors.find(key[0]), r.papers.find(key[1])
		if author == Unset {
			r.unknown(r.authors, rows, row, 0)
		}
		if pairs[row] = (Pair{Author: author, Paper: paper}); paper == Unset {
			r.unknown(r.papers, rows, row, 1)
		} else {
			pairs[row].Score = scores[paper]
		}
		order := int64(author)<<32 + int64(paper)
		ascending, previous = ascending && order > previous, order
	}
	if !ascending {
		r.duplicatePairs(rows, pairs)
	}
	return pairs
}

func (r *reader) duplicatePairs(rows *data.Rows, pairs []Pair) {
	keys := make([]int32, len(pairs))
	for row, pair := range pairs {
		keys[row] = pair.Author - Unset
	}
	// The rows go by author, so a paper's last row is a duplicate if theirs too.
	type place struct{ author, row int32 }
	last := make([]place, len(r.papers.ids))
	for _, row := range newIndex(keys, len(r.authors.ids)+1).items {
		switch pair := pairs[row]; {
		case pair.Author == Unset || pair.Paper == Unset:
		case last[pair.Paper].author != keys[row]:
			last[pair.Paper] = place{keys[row], row}
		default:
			r.duplicate(rows, int(row), int(last[pair.Paper].row), func() string {
				key := rows.Key(int(row))
				return "(" + r.Symbols.Quoted(key[0]) + "," + r.Symbols.Quoted(key[1]) + ")"
			})
		}
	}
}
