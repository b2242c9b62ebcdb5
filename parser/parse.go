// Package parser turns GNU MathProg text into a syntax tree. A hand-written
// lexer feeds a participle grammar, which covers the model section and the
// data section. The package binds no names and evaluates nothing.
package parser

// Input is a parsed model with its data. Nothing changes it after [Parse], so
// goroutines may share it.
type Input struct {
	// Model is nil when only data was parsed.
	Model *Model
	Data  []*DataBlock
	// Symbols spells the values in Data.
	Symbols  *Symbols
	Warnings []*Diagnostic
}

// Parse reads a model and any data files. As in glpsol, data files replace the
// model's own data section. The model may be nil.
//
// The error is a [*Diagnostics]. Beside it comes whatever could be read, so
// that a caller can go on to look for errors of its own.
func Parse(model *Source, data ...*Source) (*Input, error) {
	in := &Input{Symbols: NewSymbols()}
	errs := &Diagnostics{}
	if model != nil {
		s := newScanner(model, in, errs)
		tokens, hasData := s.scanModel()
		in.Model = parseModel(s, tokens)
		if hasData && len(data) == 0 {
			parseData(s)
		}
	}
	for _, source := range data {
		parseData(newScanner(source, in, errs))
	}
	return in, errs.Err()
}

// IsData reports whether a file holds data alone, with no model section. A
// block and a declaration can look alike, so it reads on until something that
// only a model has, or until it has seen enough without one.
func IsData(source *Source) bool {
	const enoughTokens = 2000
	s := newScanner(source, &Input{}, &Diagnostics{})
	assigns, previous := false, ";"
	for count := range enoughTokens {
		token := s.nextModelToken()
		switch word := token.Value; {
		case token.EOF(), previous == ";" && word == "end":
			return assigns
		case previous == ";" && word == "data":
			return count == 0
		case previous == ";" && word != "set" && word != "param":
			return assigns && !isStatementKeyword(word) && s.peek() != ':' && s.peek() != '{'
		case word == "{" || word == "within" || word == "dimen":
			return false
		}
		assigns, previous = assigns || token.Value == ":=" || token.Type == tokenNumber, token.Value
	}
	return true
}
