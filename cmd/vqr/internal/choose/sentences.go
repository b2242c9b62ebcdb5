package choose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vqr/vqr/model/selection"
)

// narrator puts an explanation into plain sentences.
type narrator struct {
	*explanation
	in *selection.Instance
	// filled has the slots that each author's papers take, and holders the
	// selected pairs of each paper.
	filled  []int64
	holders map[int32][]int32
}

func (e *explanation) sentences() string {
	in := e.Instance
	n := narrator{e, in, make([]int64, len(in.Authors.ID)), map[int32][]int32{}}
	for _, i := range e.Selection {
		pair := in.Pairs[i]
		n.filled[pair.Author] += in.Weight(pair.Paper)
		n.holders[pair.Paper] = append(n.holders[pair.Paper], i)
	}
	paragraphs := each(e.reasons, n.reason)
	if e.paper == selection.Unset {
		paragraphs = append(slices.Insert(paragraphs, 0, n.authorOpening()), n.oneMorePaper())
	} else {
		paragraphs = slices.Insert(paragraphs, 0, n.paperOpening())
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func (n narrator) name(pair int32) string { return authorName(n.in, n.in.Pairs[pair].Author) }

func (n narrator) scored(i int32) string {
	pair := n.in.Pairs[i]
	if n.in.Weight(pair.Paper) > 1 {
		return fmt.Sprintf("%s (%s twice)", paperID(n.in, i), number(pair.Score))
	}
	return fmt.Sprintf("%s (%s)", paperID(n.in, i), number(pair.Score))
}

func (n narrator) paperOpening() string {
	paper := printable(n.in.Papers.ID[n.paper])
	if titles := n.in.Papers.Title; titles != nil && titles[n.paper] != "" {
		paper += `, "` + printable(titles[n.paper]) + `",`
	}
	switch holders := n.holders[n.paper]; {
	case len(n.reasons) == 0:
		return paper + " has no author who could submit it."
	case holders == nil:
		return paper + " is not submitted."
	default:
		return paper + " goes to " + firstFew(holders, n.name) + "."
	}
}

func (n narrator) authorOpening() string {
	low, high, filled := n.Slots.Minimum[n.author], n.Slots.Maximum[n.author], n.filled[n.author]
	slots := count(high, "slot")
	if low < high {
		slots = fmt.Sprintf("%d to %s", low, slots)
	}
	text := fmt.Sprintf("%s has %s and %s, and fills %d", authorName(n.in, n.author), count(len(n.reasons), "paper"), slots, filled)
	if filled < low {
		text += fmt.Sprintf("; each empty one scores %s", number(n.Rules.MissingScore))
	}
	return text + "."
}

func (n narrator) reason(r selection.Reason) string {
	text := n.name(r.Pair) + " submits " + n.scored(r.Pair)
	change := "Taking it away"
	if !r.Selected {
		text, change = n.name(r.Pair)+" does not submit "+n.scored(r.Pair), "Giving it to "+n.name(r.Pair)
		if holders := n.holders[n.in.Pairs[r.Pair].Paper]; holders != nil {
			text += ", which goes to " + firstFew(holders, n.name)
		}
	}
	switch {
	case math.IsInf(r.Cost, 1):
		return text + ".\n" + optima(r) + ": " + n.obstacle(r) + "."
	case r.Cost == 0:
		return text + ".\n" + optima(r) + ". " + change + " costs nothing:" + n.swaps(r.Swaps)
	}
	return text + ".\n" + optima(r) + ". " + change + " costs " + points(r.Cost) + ":" + n.swaps(r.Swaps)
}

func optima(r selection.Reason) string {
	return [...]string{
		selection.InNone:  "This pairing is in no optimum",
		selection.InSome:  "This pairing is in some optima, so it is a tie",
		selection.InEvery: "This pairing is in every optimum",
	}[r.Standing]
}

// obstacle says why a choice cannot be reversed at any cost.
func (n narrator) obstacle(r selection.Reason) string {
	pair := n.in.Pairs[r.Pair]
	pinned := slices.DeleteFunc(slices.Clone(n.holders[pair.Paper]), func(i int32) bool { return n.in.PinOf(i) != selection.Pinned })
	switch {
	case n.in.PinOf(r.Pair) == selection.Pinned:
		return "it is pinned"
	case n.in.PinOf(r.Pair) == selection.Excluded:
		return "it is excluded"
	case n.Slots.Maximum[pair.Author] < n.in.Weight(pair.Paper):
		return n.name(r.Pair) + " may hold at most " + count(n.Slots.Maximum[pair.Author], "slot")
	case len(pinned) > 0:
		return "the pins leave no way to it, as the paper is pinned to " + firstFew(pinned, n.name)
	}
	return "the pins and other people's minimums leave " + n.name(r.Pair) + " no slot for it"
}

// swaps has a line for each author, in the order in which the chain meets them.
func (n narrator) swaps(swaps []selection.Swap) string {
	const shown = 25
	var authors []int32
	byAuthor := map[int32][]selection.Swap{}
	for _, swap := range swaps {
		author := n.in.Pairs[swap.Pair].Author
		if byAuthor[author] == nil {
			authors = append(authors, author)
		}
		byAuthor[author] = append(byAuthor[author], swap)
	}
	var text strings.Builder
	for _, author := range authors[:min(shown, len(authors))] {
		text.WriteString("\n  " + n.moves(author, byAuthor[author]))
	}
	if len(authors) > shown {
		fmt.Fprintf(&text, "\n  The chain goes on through %s; --format json lists all of it.", count(len(authors)-shown, "more author"))
	}
	return text.String()
}

func (n narrator) moves(author int32, swaps []selection.Swap) string {
	filled := n.filled[author]
	moves := each(swaps, func(swap selection.Swap) string {
		weight := n.in.Weight(n.in.Pairs[swap.Pair].Paper)
		if swap.Taken {
			filled += weight
			return "takes " + n.scored(swap.Pair)
		}
		filled -= weight
		return "gives up " + n.scored(swap.Pair)
	})
	text := authorName(n.in, author) + " " + strings.Join(moves, " and ")
	minimum, score := n.Slots.Minimum[author], number(n.Rules.MissingScore)
	switch emptied := min(n.filled[author], minimum) - min(filled, minimum); {
	case emptied > 0:
		text += fmt.Sprintf(", leaving %s empty (%s)", count(emptied, "slot"), score)
	case emptied < 0:
		text += fmt.Sprintf(", filling %s (%s)", count(-emptied, "empty slot"), score)
	}
	switch passed := max(n.filled[author], minimum) - max(filled, minimum); {
	case passed > 0:
		text += ", which frees " + count(passed, "slot") + " for the department"
	case passed < 0:
		text += ", using " + count(-passed, "slot") + " of the department's"
	}
	return text + "."
}

func (n narrator) oneMorePaper() string {
	text := "One more paper by " + authorName(n.in, n.author) + " alone would add "
	if math.IsInf(n.threshold, 1) {
		return text + "nothing, since there is no slot for it."
	}
	text += "what it scores above " + number(n.threshold)
	var worths []string
	for _, class := range n.Rules.Classes {
		if worth := class.Score - n.threshold; worth > 0 {
			worths = append(worths, fmt.Sprintf("%.10g if it scores %s (%s)", worth, number(class.Score), class.Names[0]))
		}
	}
	if worths == nil {
		return text + ", which no class of this round does."
	}
	return text + ":\n  " + strings.Join(worths, "\n  ")
}
