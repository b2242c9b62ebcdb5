package parser

import (
	"sort"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// parseData parses a data section, one block at a time, into the input.
func parseData(base *scanner) {
	s := &dataScanner{scanner: base, symbols: base.input.Symbols, declared: map[string]bool{}}
	s.cache.grammar = blockGrammar()
	if s.input.Model != nil {
		for _, statement := range s.input.Model.Statements {
			s.declared[statement.Name.Name] = statement.Keyword == "set" || statement.Keyword == "param"
		}
	}
	if s.nextWord() == "data" {
		s.at += len("data")
		if end := s.at; s.peek() == ';' {
			s.at++
		} else {
			s.reportDataKeyword(end)
		}
	}
	for !s.atEnd() && s.errs.Omitted == 0 {
		switch word := s.nextWord(); word {
		case "end":
			s.at += len(word)
			s.finishEnd()
		case "set", "param":
			s.parseBlock()
		default:
			s.skipStrayBlock(word)
		}
	}
}

func (s *dataScanner) reportDataKeyword(end int) {
	if s.atEnd() || s.startsLine(s.at) {
		s.errs.Add(s.span(end, end), `missing ';' after "data"`)
		return
	}
	s.errs.Add(s.span(end-len("data"), end), `"data FILE" is AMPL, not MathProg`).Note(Span{}, "name the file on the command line: -d FILE")
	s.at = len(s.text)
}

func (s *dataScanner) skipStrayBlock(word string) {
	if word == "" && s.text[s.at] != ';' && !s.startsValue(s.text[s.at]) && delimiterKind(s.text[s.at:s.at+1]) == 0 {
		s.skipStray()
		return
	}
	d := s.errs.Add(s.span(s.at, s.at+len(word)), `expected "set", "param" or "end" in the data section`)
	switch keyword := nearKeyword(word); {
	case word == "":
	case isStatementKeyword(word):
		d.Note(Span{}, `%q belongs in the model section, before "data;"`, word)
	case amplStatement(word) != "":
		d.Note(Span{}, "%q is AMPL, not MathProg", word)
	case keyword == "set" || keyword == "param" || keyword == "end":
		d.Note(Span{}, "did you mean %q?", keyword)
	case len(s.input.Data) > 0:
		d.Note(Span{}, "the ';' before this may have ended its block too early")
	}
	skipped, _, _ := strings.Cut(s.text[s.at:], ";")
	s.at = min(s.at+len(skipped)+1, len(s.text))
}

func (s *dataScanner) parseBlock() {
	errorsBefore := len(s.errs.List)
	s.scanBlock()
	block := &DataBlock{At: s.spanOf(s.tokens[0]), IsSet: s.isSet, Tabbing: s.tabbing}
	s.input.Data = append(s.input.Data, block)
	rule, err := s.cache.parse(s.tokens[:len(s.tokens)-1])
	// A forgotten semicolon leaves the block itself whole.
	misread := len(s.errs.List) > errorsBefore && !strings.Contains(s.errs.List[errorsBefore].Message, "';'")
	switch {
	case err != nil || misread:
		if !misread {
			s.reportBlock(failureIndex(s.tokens, err))
		}
		block.Damaged = true
		if s.tokens[1].Type == tokenName && !s.tabbing {
			block.Names = []Ident{s.ident(s.tokens[1])}
		}
	case rule.Set != nil:
		block.Names, block.Subscripts = []Ident{s.ident(rule.Set.Name)}, s.run(rule.Set.Subscripts)
		block.Records = s.records(rule.Set.Records)
	case rule.Param.Tabbing != nil:
		s.fillTabbing(block, rule.Param.Tabbing)
	default:
		block.Names, block.Default = []Ident{s.ident(rule.Param.Name)}, s.run(rule.Param.Default)
		block.Records = s.records(rule.Param.Records)
	}
}

func (s *dataScanner) reportBlock(failed int) {
	token := s.tokens[failed]
	expected := "a value or ';'"
	inHeader := false
	for _, before := range s.tokens[:failed] {
		inHeader = before.Value == ":" || before.Type == tokenTranspose || inHeader && before.Value != ":="
	}
	switch {
	case failed == 1:
		expected = "a name"
	case s.tokens[failed-1].Type == tokenName && s.tokens[failed-1].Value == "default":
		expected = "the default value"
	case inHeader && s.tabbing:
		expected = "the names of parameters, and then ':='"
	case inHeader:
		expected = "the table's column labels, without commas, and then ':='"
	case s.tabbing:
		expected = "rows of plain values"
	}
	d := s.errs.Add(s.spanOf(token), "expected %s, found %s", expected, describe(token))
	switch token.Value {
	case "=":
		d.Note(Span{}, "data is assigned with ':='")
	case "{":
		d.Note(Span{}, "a data block has no braces: list the values plainly, and declare domains in the model")
	}
}

// runsOf returns the runs that a token stands for.
func (s *dataScanner) runsOf(token lexer.Token) []scannedRun {
	firstFrom := func(offset int) int {
		return sort.Search(len(s.runs), func(i int) bool { return s.runs[i].start >= offset })
	}
	return s.runs[firstFrom(token.Pos.Offset):firstFrom(token.Pos.Offset+len(token.Value))]
}

func (s *dataScanner) valuesOf(run scannedRun) Run {
	return Run{s.values[run.from:run.to:run.to], s.span(run.start, run.end)}
}

func (s *dataScanner) run(token lexer.Token) Run {
	if token.Type == 0 {
		return Run{}
	}
	return s.valuesOf(s.runsOf(token)[0])
}

func (s *dataScanner) records(rules []*recordRule) []Record {
	records := make([]Record, 0, len(s.runs))
	for _, rule := range rules {
		for _, run := range s.runsOf(rule.Run) {
			// The kinds of record are in the order of their tokens.
			records = append(records, Record{Kind: RecordKind(run.kind - tokenValues), Run: s.valuesOf(run), Width: run.width})
		}
		if rule.Assign.Type == 0 {
			continue
		}
		table := Record{Kind: TableRecord, Run: s.run(rule.Rows), Columns: s.run(rule.Columns), Transposed: rule.Transposed}
		if rule.Columns.Type == 0 {
			table.Columns.At = s.spanOf(rule.Assign)
		}
		records = append(records, table)
	}
	return records
}

func (s *dataScanner) fillTabbing(block *DataBlock, rule *tabbingRule) {
	names := func(run Run) []Ident {
		idents := make([]Ident, len(run.Values))
		for i, v := range run.Values {
			idents[i] = Ident{s.symbols.Text(v), run.Span(i)}
		}
		return idents
	}
	block.Names, block.Default = names(s.run(rule.Params)), s.run(rule.Default)
	block.Records = []Record{{Run: s.run(rule.Rows)}}
	if sets := names(s.run(rule.Set)); len(sets) == 1 {
		block.Set = sets[0]
	} else if len(sets) > 1 {
		s.errs.Add(sets[1].At, "only one set can stand between the two colons")
		block.Damaged = true
	}
}
