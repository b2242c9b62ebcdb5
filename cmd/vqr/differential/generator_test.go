package differential

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// generator writes random models over three sets: I of symbols, J of symbols
// and numbers, and K, a range. It tracks which set each index runs over, so that
// most subscripts are in their domains; a few are not, on purpose.
type generator struct {
	*rand.Rand
	members map[string][]string
	scope   []index
	indices int
	// parameters and variables give the sets of each one's subscripts.
	parameters, variables []array
	random, solved        bool
}

type index struct{ name, set string }

type array struct {
	name string
	sets []string
}

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) constant() string {
	return g.pick("0", "1", "1", "2", "3", "7", "0.1", "0.2", "0.3", "2.5", "1e1", ".75")
}

func randomModel(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), members: map[string][]string{}}
	g.random = g.oneIn(4)
	// Larger sets make the sparse loops worth planning.
	size := []int{3, 4, 18}[g.IntN(3)]
	for i := range 1 + g.IntN(2) + size {
		g.members["I"] = append(g.members["I"], fmt.Sprintf(g.pick("i%d", "i%d", "'i %d'", "Z-%d", "'%d'"), i))
		g.members["J"] = append(g.members["J"], fmt.Sprintf(g.pick("j%d", "%d", "%d.5"), i))
	}
	g.members["K"] = []string{"1", "2", "3"}
	var model, data strings.Builder
	model.WriteString("set I; set J; set K := 1..3; set E within I cross J; set N{I} within J default {}; param home{I} symbolic in J;\n")
	g.setData(&data)
	for i := range 5 {
		g.parameter(&model, &data, fmt.Sprint("p", i))
	}
	for i := range 3 {
		g.variable(&model, fmt.Sprint("x", i))
	}
	for i := range 2 + g.IntN(3) {
		if g.oneIn(2) {
			model.WriteString(g.action(1))
		}
		g.constraint(&model, fmt.Sprint("c", i))
	}
	fmt.Fprintf(&model, "%s z: %s;\nsolve;\n", g.pick("minimize", "maximize"), g.linear(3))
	g.solved = true
	for range 3 {
		model.WriteString(g.action(1))
	}
	fmt.Fprintf(&model, "display z, c0, %s;\n", g.pick("x0", "x1", "p0", "p3", "N", "E"))
	return model.String() + "data;\n" + data.String() + "end;\n"
}

func (g *generator) shuffled(set string) []string {
	members := slices.Clone(g.members[set])
	g.Shuffle(len(members), func(a, b int) { members[a], members[b] = members[b], members[a] })
	return members
}

func (g *generator) setData(data *strings.Builder) {
	fmt.Fprintf(data, "set I := %s;\nset J %s;\nset E :=", strings.Join(g.shuffled("I"), " "), strings.Join(g.shuffled("J"), ", "))
	form := g.IntN(3)
	var near strings.Builder
	for _, i := range g.shuffled("I") {
		js := g.shuffled("J")[:g.IntN(3)]
		if g.oneIn(2) {
			fmt.Fprintf(&near, "set N[%s] := %s;\n", i, strings.Join(g.shuffled("J")[:g.IntN(4)], " "))
		}
		if form == 0 {
			fmt.Fprintf(data, " (%s,*) %s", i, strings.Join(js, " "))
			continue
		}
		for _, j := range js {
			fmt.Fprintf(data, []string{"", " (%s,%s)", " %s %s,"}[form], i, j)
		}
	}
	data.WriteString(";\n" + near.String() + "param home :=")
	for _, i := range g.shuffled("I") {
		data.WriteString(" " + i + " " + g.pick(g.members["J"]...))
	}
	data.WriteString(";\n")
}

// declare returns a domain over some sets, and leaves its indices in scope.
func (g *generator) declare(sets []string) string {
	var entries []string
	for _, set := range sets {
		entries = append(entries, g.newIndex(set)+" in "+set)
	}
	if len(entries) == 0 {
		return ""
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

func (g *generator) newIndex(set string) string {
	g.indices++
	g.scope = append(g.scope, index{fmt.Sprint(strings.ToLower(set), "_", g.indices), set})
	return g.scope[len(g.scope)-1].name
}

func (g *generator) leave(depth int) { g.scope = g.scope[:depth] }

func (g *generator) someSets() []string {
	return strings.Fields(g.pick("", "I", "J", "K", "I J", "I J", "I J", "J I", "J K", "I J K"))
}

func (g *generator) parameter(model, data *strings.Builder, name string) {
	defer g.leave(0)
	p := array{name, g.someSets()}
	head := "param " + name + g.declare(p.sets)
	switch kind := g.IntN(6); kind {
	case 0:
		fmt.Fprintf(model, "%s := %s;\n", head, g.number(2))
	case 1:
		fmt.Fprintf(model, "%s >= 0;\n", head)
		g.parameterData(data, p, "", 1)
	case 2:
		fmt.Fprintf(model, "%s default %s;\n", head, g.number(1))
		g.parameterData(data, p, "", 3)
	case 3:
		fmt.Fprintf(model, "%s;\n", head)
		g.parameterData(data, p, " default 0", 8)
	default:
		fmt.Fprintf(model, "%s default 0;\n", head)
		g.parameterData(data, p, "", 8)
	}
	g.parameters = append(g.parameters, p)
}

// parameterData gives a value to about one member in sparsity.
func (g *generator) parameterData(data *strings.Builder, p array, fallback string, sparsity int) {
	fmt.Fprintf(data, "param %s%s", p.name, fallback)
	if len(p.sets) == 2 && g.oneIn(2) {
		rows, columns, head := g.shuffled(p.sets[0]), g.shuffled(p.sets[1]), " : "
		if g.oneIn(2) {
			rows, columns, head = columns, rows, " (tr) "
		}
		data.WriteString(head + strings.Join(columns, " ") + " :=")
		for _, row := range rows {
			data.WriteString("\n" + row)
			for range columns {
				data.WriteString(" " + []string{g.constant(), "."}[min(g.IntN(sparsity), 1)])
			}
		}
		data.WriteString(";\n")
		return
	}
	keys := [][]string{nil}
	for _, set := range p.sets {
		var longer [][]string
		for _, key := range keys {
			for _, member := range g.shuffled(set) {
				longer = append(longer, append(slices.Clone(key), member))
			}
		}
		keys = longer
	}
	brackets := len(p.sets) > 0 && g.oneIn(2)
	for _, key := range keys {
		if text := strings.Join(key, " "); g.oneIn(sparsity) {
			if brackets {
				text = "[" + strings.Join(key, ",") + "]"
			}
			data.WriteString(" " + text + " " + g.constant())
		}
	}
	data.WriteString(";\n")
}

func (g *generator) variable(model *strings.Builder, name string) {
	defer g.leave(0)
	x := array{name, g.someSets()}
	domain := g.declare(x.sets)
	fmt.Fprintf(model, "var %s%s %s;\n", name, domain,
		g.pick("binary", ">= 0, <= 4", ">= -1 <= 9", "integer >= 0 <= 3", ">= 0, <= 1 + abs("+g.number(1)+")", "= 0"))
	g.variables = append(g.variables, x)
}

func (g *generator) constraint(model *strings.Builder, name string) {
	defer g.leave(0)
	domain := ""
	// glpsol tests a row's own domain again, and fails if a random one has changed.
	if random := g.random; !g.oneIn(4) {
		g.random = false
		domain = g.domain(1)
		g.random = random
	}
	body := g.pick(
		g.linear(3)+" <= 500 + "+g.linear(1), g.linear(3)+" <= 5 + abs("+g.number(1)+")", g.linear(2)+" >= "+g.linear(2)+" - 900",
		"-900 <= "+g.linear(2)+" <= 100 + abs("+g.number(1)+")")
	if g.oneIn(20) {
		body = g.linear(2) + " = " + g.linear(1)
	}
	fmt.Fprintf(model, "%s%s%s: %s;\n", g.pick("s.t. ", "subject to ", ""), name, domain, body)
}

func (g *generator) action(depth int) string {
	defer g.leave(len(g.scope))
	switch kind := g.IntN(6); {
	case kind == 0 && depth > 0:
		return "for " + g.domain(1) + " {\n" + g.action(depth-1) + g.action(depth-1) + "}\n"
	case kind == 1:
		return "display: " + g.set(g.pick("I", "J", "K"), 2) + ", " + g.logic(2) + ", " + g.symbol(2) + ";\n"
	case kind == 2:
		return "display " + g.domain(1) + " " + g.reference(g.parameters) + ", " + g.number(2) + ";\n"
	}
	format := g.pick("%g", "%.3f", "%10.4e", "%d", "%+05i", "%#.3g", "%-9s", "%G")
	return fmt.Sprintf("printf%s: \"%%s %s\\n\", %s, %s;\n", g.domain(1), format, g.symbol(1), g.number(3))
}
