package parser

import "github.com/alecthomas/participle/v2/lexer"

// MathProg is a subset of AMPL, and people bring AMPL's habits to it.

// amplStatement returns advice if a word starts a statement of AMPL alone.
func amplStatement(word string) string {
	switch word {
	case "let", "update":
		return "a parameter cannot change; give it a value with := in its declaration, or in the data"
	case "option", "options":
		return "remove it; options are given on the command line"
	case "model", "include", "commands", "read", "load":
		return "name the files on the command line: -m MODEL -d DATA"
	case "reset", "close", "quit", "exit", "shell", "cd", "show", "expand", "write", "problem", "objective", "suffix":
		return "remove it; a MathProg model is declared, solved once and reported on"
	case "repeat", "while", "break", "continue":
		return `the only loop is "for", and it cannot solve again`
	case "fix", "unfix":
		return "fix a variable with a constraint, or with = in its declaration"
	case "drop", "restore":
		return "switch a constraint off with a condition in its domain, as in {i in I: on}"
	case "node", "arc":
		return "write the network's balance as ordinary constraints"
	case "if":
		return `run a statement conditionally with for {{0}: condition} statement`
	}
	return ""
}

// amplConstruct returns a whole message if the failure is at a construct of
// AMPL alone.
func amplConstruct(tokens []lexer.Token, failed int) string {
	token, keyword := tokens[failed], tokens[0].Value
	if token.EOF() || failed == 0 {
		return ""
	}
	next, previous := tokens[failed+1].Value, tokens[failed-1].Value
	switch {
	case keyword == "set" && (token.Value == "ordered" || token.Value == "circular"):
		return "ordered and circular sets are AMPL, not MathProg; number the members, as in 1..n"
	case keyword == "data" || keyword == "solve" && token.Type == tokenName:
		return "naming a file or a problem here is AMPL, not MathProg; files are named on the command line"
	case token.Value == "complements":
		return "complementarity is AMPL, not MathProg"
	case token.Value == "<" && next == "<":
		return "piecewise-linear terms (<< >>) are AMPL, not MathProg; give each piece a variable"
	case token.Value == ">" && previous == "==":
		return "indicator constraints (==>) are AMPL, not MathProg; use a binary variable and a large bound"
	case next == "{" && (token.Value == "union" || token.Value == "inter"):
		return "iterated " + token.Value + " is AMPL, not MathProg; use setof"
	case token.Value == "}" && previous != "{" && opensWithIf(tokens[:failed]):
		return "{if condition} is AMPL, not MathProg; write {{0}: condition}"
	case token.Value == "<-" && keyword != "table":
		return "'<-' is the arrow of a table statement; to compare with a negative number, write '< -'"
	case token.Value == "|":
		return "a condition follows ':' in MathProg, not '|'"
	}
	return ""
}

func opensWithIf(tokens []lexer.Token) bool {
	for i := len(tokens) - 1; i > 0 && tokens[i].Value != "then"; i-- {
		if tokens[i].Value == "if" {
			return tokens[i-1].Value == "{"
		}
	}
	return false
}
