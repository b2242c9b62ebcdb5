package differential

import (
	"fmt"
	"strings"
)

// The expressions of the random models. Several alternatives are written out
// before one is picked, which is wasteful but short.

// subscript returns an index over a set, or else one of its members.
func (g *generator) subscript(set string) string {
	for i := len(g.scope) - 1; i >= 0; i-- {
		if g.scope[i].set == set && !g.oneIn(7) {
			if set == "K" && g.oneIn(5) {
				return g.pick("4 - "+g.scope[i].name, "1 + "+g.scope[i].name+" mod 3")
			}
			return g.scope[i].name
		}
	}
	if g.oneIn(400) {
		return "'stray'"
	}
	member := g.pick(g.members[set]...)
	if strings.ContainsAny(member[:1], "ijZ") {
		return `"` + member + `"`
	}
	return member
}

func (g *generator) reference(arrays []array) string {
	if len(arrays) == 0 {
		return g.constant()
	}
	a := arrays[g.IntN(len(arrays))]
	if len(a.sets) == 0 {
		return a.name
	}
	var subscripts []string
	for _, set := range a.sets {
		subscripts = append(subscripts, g.subscript(set))
	}
	return a.name + "[" + strings.Join(subscripts, ",") + "]"
}

// domain leaves its indices in scope.
func (g *generator) domain(depth int) string {
	var entries []string
	for range 1 + g.IntN(2) - min(len(g.scope)/2, 1)*g.IntN(2) {
		entries = append(entries, g.entry(depth))
	}
	if len(entries) == 0 {
		entries = append(entries, g.newIndex("K")+" in K")
	}
	text := "{" + strings.Join(entries, ", ")
	switch g.IntN(9) {
	case 3:
		set := g.pick("I", "J")
		text += ": " + g.subscript(set) + " = " + g.subscript(set) + g.pick("", " and "+g.logic(0))
	case 4:
		text += ": " + g.pick("home["+g.subscript("I")+"] = "+g.subscript("J"), g.subscript("J")+" == home["+g.subscript("I")+"]")
	case 0:
		text += ": " + g.logic(depth)
	case 1:
		text += ": " + g.reference(g.parameters) + g.pick(" <> 0", " > 0", " != 0", "", " = 1", " >= 0")
	case 2:
		text += ": " + g.logic(0) + " and " + g.logic(0)
	}
	return text + "}"
}

func (g *generator) entry(depth int) string {
	if len(g.scope) >= 3 {
		return g.newIndex("K") + " in 1..2"
	}
	switch g.IntN(12) {
	case 0:
		return fmt.Sprintf("(%s,%s) in %s", g.newIndex("I"), g.newIndex("J"), g.pick("E", "E", "I cross J", "(I cross J) diff E"))
	case 1:
		return fmt.Sprintf("(%s,%s) in E", g.subscript("I"), g.newIndex("J"))
	case 2:
		bound := g.subscript("J")
		return fmt.Sprintf("(%s,%s) in E", g.newIndex("I"), bound)
	case 3:
		set := g.pick("I", "J", "K")
		expression := g.set(set, depth)
		return g.newIndex(set) + " in " + expression
	}
	set := g.pick("I", "I", "J", "J", "K")
	return g.newIndex(set) + " in " + set
}

// set returns a subset of a base set.
func (g *generator) set(base string, depth int) string {
	defer g.leave(len(g.scope))
	switch kind := g.IntN(8); {
	case kind == 0 && base == "J":
		return "N[" + g.subscript("I") + "]"
	case kind == 0 && base == "K":
		return "(" + g.pick("1.."+g.subscript("K"), "3..1 by -1", g.subscript("K")+"..3 by 2") + ")"
	case kind == 1:
		return "{" + g.subscript(base) + "}"
	case depth == 0 || kind == 2:
		return base
	case kind == 3:
		name := g.newIndex(base)
		return "{" + name + " in " + base + ": " + g.logic(depth-1) + "}"
	case kind == 4:
		return "(if " + g.logic(depth-1) + " then " + g.set(base, depth-1) + " else " + g.set(base, depth-1) + ")"
	}
	return "(" + g.set(base, depth-1) + g.pick(" union ", " diff ", " inter ", " symdiff ") + g.set(base, depth-1) + ")"
}

func (g *generator) logic(depth int) string {
	defer g.leave(len(g.scope))
	relation, set := g.pick(" < ", " <= ", " = ", " == ", " >= ", " > ", " <> ", " != "), g.pick("I", "J", "K")
	switch kind := g.IntN(5 + 5*min(depth, 1)); kind {
	case 0:
		return g.subscript(set) + relation + g.subscript(set)
	case 1:
		return "(" + g.subscript("I") + "," + g.subscript("J") + ")" + g.pick(" in ", " in ", " not in ", " !in ") + "E"
	case 2:
		return g.subscript(set) + " in " + g.set(set, depth)
	case 3, 4:
		return g.number(depth) + relation + g.number(0)
	case 5:
		return g.pick("not ", "!") + "(" + g.logic(depth-1) + ")"
	case 6:
		return "(" + g.pick("forall", "exists") + g.domain(0) + " " + g.logic(depth-1) + ")"
	case 7:
		return g.set(set, depth-1) + " within " + g.set(set, depth-1)
	}
	return g.logic(depth-1) + g.pick(" and ", " or ", " && ", " || ") + g.logic(depth-1)
}

func (g *generator) symbol(depth int) string {
	switch kind := g.IntN(2 + 3*min(depth, 1)); kind {
	case 0, 1:
		return g.subscript(g.pick("I", "J"))
	case 2:
		return g.symbol(depth-1) + " & " + g.number(0)
	case 3:
		return "substr(" + g.symbol(depth-1) + " & 'xy', 2" + g.pick(")", ", 1)")
	}
	return "(if " + g.logic(depth-1) + " then " + g.symbol(depth-1) + " else 'no')"
}

func (g *generator) number(depth int) string {
	defer g.leave(len(g.scope))
	switch kind := g.IntN(4 + 9*min(depth, 1)); {
	case kind == 0 && g.random:
		return g.pick("Uniform01()", "Irand224() mod 7", "Uniform(1, 3)", "round(Normal(2, 1), 3)")
	case kind == 0:
		return g.constant()
	case kind == 1 && g.solved:
		return g.reference(g.variables) + g.pick("", "", ".val", ".dual", ".status")
	case kind <= 3:
		return g.reference(g.parameters)
	case kind <= 6:
		return g.number(depth-1) + g.pick(" + ", " - ", " * ", " * ", " less ", " mod ", " * -1 * ") + g.number(depth-1)
	case kind == 7:
		return "(" + g.number(depth-1) + ")" + g.pick(" / 3", " div 2", " ^ 2", " ** 3", " / (1 + abs("+g.number(0)+"))")
	case kind == 8:
		return fmt.Sprintf(g.pick("abs(%s)", "floor(%s)", "ceil(%s)", "round(%s)", "trunc(%s, 1)", "sqrt(abs(%s))", "min(2, %s)",
			"max(%s, 1)", "round(log(1 + abs(%s)), 9)", "round(atan(%s), 9)", "(-(%s))"), g.number(depth-1))
	case kind == 9:
		return "(if " + g.logic(depth-1) + " then " + g.number(depth-1) + g.pick(")", " else "+g.number(0)+")")
	case kind == 10:
		return g.pick("card("+g.set(g.pick("I", "J"), depth-1)+")", "length("+g.symbol(0)+")")
	case g.oneIn(8):
		name := g.newIndex("K")
		return "(" + g.pick("prod", "min", "max") + "{" + name + " in K} (" + g.number(depth-1) + "))"
	}
	return "(sum" + g.domain(0) + " " + g.reference(g.parameters) + " * (" + g.number(depth-1) + "))"
}

func (g *generator) linear(depth int) string {
	defer g.leave(len(g.scope))
	switch g.IntN(2 + 10*min(depth, 1)) {
	case 0:
		return g.reference(g.variables)
	case 1:
		return g.reference(g.parameters) + " * " + g.reference(g.variables)
	case 2, 3:
		return g.linear(depth-1) + g.pick(" + ", " - ") + g.linear(depth-1) + g.pick("", " + "+g.constant(), " - "+g.linear(0))
	case 4:
		return g.pick("("+g.number(1)+") * (", "(-1) * (", "0.1 * (") + g.linear(depth-1) + ")"
	case 5:
		return "(-(" + g.linear(depth-1) + "))" + g.pick(" / 7", " * 0.3", "")
	case 6:
		return "(if " + g.logic(1) + " then " + g.linear(depth-1) + g.pick(")", " else 2)", " else "+g.linear(0)+")")
	case 7, 8, 9:
		return "sum" + g.domain(0) + " " + g.reference(g.parameters) + " * " + g.reference(g.variables)
	}
	return "sum" + g.domain(1) + " (" + g.linear(depth-1) + ")"
}
