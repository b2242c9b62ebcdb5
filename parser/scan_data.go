package parser

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2/lexer"
)

// dataScanner is the lexer of the data section. Participle reads a few
// megabytes a second, so each run of values reaches it as one token, and the
// values themselves go straight into an array of interned symbols.
type dataScanner struct {
	*scanner
	symbols *Symbols
	// declared holds the model's sets and parameters, for spotting the start
	// of a block inside another.
	declared map[string]bool

	// The rest describes the current block.
	tokens []lexer.Token
	runs   []scannedRun
	values []Value
	start  int
	// isSet, tabbing and inHeader say what a comma and a keyword mean here.
	isSet, tabbing, inHeader bool
	// unended is set once the next block has been seen to start.
	unended bool
}

// scannedRun is the run of values[from:to], which is text[start:end].
type scannedRun struct {
	kind                        lexer.TokenType
	start, end, from, to, width int
}

// scanBlock scans from a block's keyword to its semicolon.
func (s *dataScanner) scanBlock() {
	s.tokens, s.runs, s.values, s.start = s.tokens[:0], s.runs[:0], nil, s.at
	s.tabbing, s.inHeader, s.unended = false, false, false
	s.scanHead()
	for s.scanRecord() {
	}
	s.tokens = append(s.tokens, s.token(lexer.EOF, s.at))
}

func (s *dataScanner) scanHead() {
	s.isSet = s.scanKeyword() == "set"
	name := s.scanKeyword()
	s.tabbing = !s.isSet && (name == "" || name == "default")
	if !s.isSet && !s.tabbing && s.nextWord() == "default" {
		name = s.scanKeyword()
	}
	if name == "default" && !s.isSet && s.startsValue(s.peek()) {
		start := s.at
		s.addValue(Star)
		s.addRun(tokenValues, start, s.at, 0, 0)
	}
}

// nextWord returns the unquoted word that comes next, without taking it.
func (s *dataScanner) nextWord() string {
	s.peek()
	end, _ := s.wordEnd(s.at)
	return s.text[s.at:end]
}

func (s *dataScanner) scanKeyword() string {
	word := s.nextWord()
	if s.at += len(word); word != "" {
		s.tokens = append(s.tokens, s.token(tokenName, s.at-len(word)))
	}
	return word
}

// scanRecord scans a token, and reports whether the block goes on.
func (s *dataScanner) scanRecord() bool {
	if s.unended || s.atEnd() {
		last := s.tokens[len(s.tokens)-1]
		end := last.Pos.Offset + len(last.Value)
		d := s.errs.Add(s.span(end, end), "missing ';' at the end of this block")
		if s.unended {
			d.Message = "a ';' is probably missing here"
			d.Note(s.span(s.at, s.at+len(s.nextWord())), "this looks like the start of the next block; if it is a value, put it in quotes")
		}
		s.tokens = append(s.tokens, lexer.Token{Type: tokenPunctuation, Value: ";", Pos: lexer.Position{Offset: end - 1}})
		return false
	}
	start, c := s.at, s.text[s.at]
	switch {
	case s.startsValue(c):
		s.scanValues()
		return true
	case c == '(' || c == '[':
		s.scanBrackets()
		return true
	case strings.HasPrefix(s.text[s.at:], ":="):
		s.at += len(":=")
		s.tokens = append(s.tokens, s.token(tokenPunctuation, start))
		// A comma ends a table's rows, but not other runs.
		if s.inHeader = s.inHeader && !s.tabbing; s.inHeader {
			s.inHeader = false
			s.scanRun(false)
		}
		return true
	case strings.IndexByte(";,:)]*={}", c) >= 0:
		s.at++
		s.inHeader = s.inHeader || c == ':'
		s.tokens = append(s.tokens, s.token(tokenPunctuation, start))
		return c != ';'
	}
	s.skipStray()
	return true
}

func (s *dataScanner) scanValues() { s.scanRun(s.tabbing || !s.inHeader) }

// scanRun scans values, with or without single commas between them.
func (s *dataScanner) scanRun(commas bool) {
	s.peek()
	start, end, from := s.at, s.at, len(s.values)
	for c := s.peek(); s.startsValue(c); c = s.peek() {
		if (c == 's' || c == 'p' || c == 'e') && s.startsBlock(len(s.values) > from) {
			s.unended = true
			break
		}
		s.addValue(s.recent(2))
		if end = s.at; commas && s.peek() == ',' {
			s.at++
			if !s.startsValue(s.peek()) {
				s.at = end
				break
			}
		}
	}
	if end > start {
		s.addRun(tokenValues, start, end, from, 0)
	}
}

// startsBlock reports whether the word ahead is the keyword of another block,
// which means that a semicolon was forgotten.
func (s *dataScanner) startsBlock(afterValue bool) bool {
	rest := s.text[s.at:]
	if s.inHeader || !strings.HasPrefix(rest, "set") && !strings.HasPrefix(rest, "param") && !strings.HasPrefix(rest, "end") {
		return false
	}
	ahead := dataScanner{scanner: newScanner(s.source, s.input, &Diagnostics{})}
	ahead.at = s.at
	keyword := ahead.scanKeyword()
	if keyword == "end" && s.startsLine(s.at) && ahead.peek() == ';' {
		if ahead.at++; ahead.atEnd() && s.isSet && afterValue {
			s.warn(s.span(s.at, s.at+len(keyword)), `"end" is read as a member of the set; a ';' is probably missing before it`)
			return false
		}
		return ahead.atEnd()
	}
	if keyword != "set" && keyword != "param" {
		return false
	}
	name := ahead.scanKeyword()
	if name == "" || name == "default" {
		return keyword == "param" && (name != "" || ahead.peek() == ':') && s.startsLine(s.at)
	}
	ahead.peek()
	assigns := strings.HasPrefix(s.text[ahead.at:], ":=")
	return assigns || s.declared[name] && (s.startsLine(s.at) || ahead.peek() == ':' || ahead.peek() == '[')
}

// scanBrackets scans a slice, or as many whole tuples or entries as follow.
func (s *dataScanner) scanBrackets() {
	start, from, open := s.at, len(s.values), s.text[s.at]
	if s.scanTranspose() {
		return
	}
	width, starred := s.scanTuple(0, true)
	kind, stride := tokenTuples, width
	switch {
	case width == 0:
		return
	case open == '(' && starred:
		s.addRun(tokenSlice, start, s.at, from, width)
		return
	case open == '[':
		if end := s.at; starred || s.isSet || !s.scanEntryValue() {
			s.addRun(tokenSubscripts, start, end, from, width)
			return
		}
		kind, stride = tokenEntries, width+1
	}
	for {
		end, to := s.at, len(s.values)
		if s.peek() == ',' {
			s.at++
		}
		if s.peek() != open || !s.scanRepeat(width, stride) {
			s.at, s.values = end, s.values[:to]
			s.addRun(kind, start, end, from, width)
			return
		}
	}
}

// scanRepeat scans one more tuple or entry of the same shape, if that is next.
func (s *dataScanner) scanRepeat(width, stride int) bool {
	if width == 1 && s.transposeEnd() > 0 {
		return false
	}
	next, starred := s.scanTuple(stride, false)
	return next == width && !starred && (stride == width || s.scanEntryValue())
}

func (s *dataScanner) scanEntryValue() bool {
	end := s.at
	if c := s.peek(); !s.startsValue(c) || s.startsBlock(false) {
		s.at = end
		return false
	}
	s.addValue(Star)
	return true
}

func (s *dataScanner) transposeEnd() int {
	start := s.at
	defer func() { s.at = start }()
	if s.at++; s.text[start] == '(' && s.nextWord() == "tr" {
		if s.at += len("tr"); s.peek() == ')' {
			return s.at + 1
		}
	}
	return 0
}

func (s *dataScanner) scanTranspose() bool {
	start, end := s.at, s.transposeEnd()
	if end > 0 {
		s.at, s.inHeader = end, true
		s.tokens = append(s.tokens, s.token(tokenTranspose, start))
	}
	return end > 0
}

// scanTuple scans one pair of brackets. Its width is 0 if it is malformed.
func (s *dataScanner) scanTuple(stride int, report bool) (width int, starred bool) {
	open, closing := s.at, byte(')')
	if s.text[open] == '[' {
		closing = ']'
	}
	expected := "a value"
	for s.at++; ; s.at++ {
		if c := s.peek(); c == '*' {
			s.at++
			s.values, starred = append(s.values, Star), true
		} else if s.startsValue(c) {
			s.addValue(s.recent(stride))
		} else {
			break
		}
		width++
		if c := s.peek(); c == closing {
			s.at++
			return width, starred
		} else if c != ',' {
			expected = "',' or '" + string(closing) + "'"
			break
		}
	}
	if report {
		s.reportTuple(open, closing, expected)
	}
	return 0, false
}

func (s *dataScanner) reportTuple(open int, closing byte, expected string) {
	if s.at < len(s.text) && (s.text[s.at] == '\'' || s.text[s.at] == '"') && byteClass[s.text[s.at-1]]&classLetter != 0 {
		s.errs.Add(s.span(s.at, s.at+1), `a name with an apostrophe needs double quotes, as in "D'Amico"`)
	} else if at := s.span(s.at, s.at); at.Line() == s.span(open, open).Line() {
		s.errs.Add(at, "expected %s inside these brackets", expected)
	} else {
		s.errs.Add(s.span(open, open+1), "this bracket is not closed with '%c'", closing)
	}
	for s.at < len(s.text) && strings.IndexByte(";\n([", s.text[s.at]) < 0 {
		if s.at++; s.text[s.at-1] == closing {
			break
		}
	}
}

func (s *dataScanner) addRun(kind lexer.TokenType, start, end, from, width int) {
	s.runs = append(grown(s.runs, 1), scannedRun{kind, start, end, from, len(s.values), width})
	if last := s.extensible(); last > 0 {
		kind, start, s.tokens = tokenRecords, s.tokens[last].Pos.Offset, s.tokens[:last]
	}
	s.tokens = append(grown(s.tokens, 1), lexer.Token{Type: kind, Value: s.text[start:end], Pos: lexer.Position{Offset: start}})
}

// extensible returns the index of a token that a further run can join, or 0.
// A slice for each of a million authors then costs the grammar one token. A run
// that follows another is no part of a head or a table, so joining loses nothing.
func (s *dataScanner) extensible() int {
	previous := func(i int) int {
		if i--; i > 0 && s.tokens[i].Value == "," {
			i--
		}
		if i <= 0 || s.tokens[i].Type < tokenValues || s.tokens[i].Type > tokenRecords {
			return 0
		}
		return i
	}
	if last := previous(len(s.tokens)); !s.inHeader && !s.tabbing && previous(last) > 0 {
		return last
	}
	return 0
}

func (s *scanner) startsValue(c byte) bool {
	if c < 0x80 {
		return byteClass[c]&classWord != 0 || c == '"' || c == '\''
	}
	r, _ := decodeRune(s.text[s.at:])
	return unicode.IsLetter(r) || unicode.IsNumber(r)
}

// wordEnd returns the end of an unquoted value. Unlike glpsol, it takes letters
// from outside ASCII, and the apostrophe that word processors put in names.
func (s *scanner) wordEnd(at int) (end int, ascii bool) {
	text, ascii := s.text, true
	for {
		for at < len(text) && byteClass[text[at]]&classWord != 0 {
			at++
		}
		if at == len(text) || text[at] < 0x80 {
			return at, ascii
		}
		r, size := decodeRune(text[at:])
		if !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) && r != '’' && r != '°' {
			return at, ascii
		}
		at, ascii = at+size, false
	}
}

// recent returns the value that came some places back in this block, or Star.
func (s *dataScanner) recent(back int) Value {
	if back == 0 || back > len(s.values) {
		return Star
	}
	return s.values[len(s.values)-back]
}

// addValue scans one value. Data is mostly sorted, so before hashing a symbol
// it tries the one above it in its column, and the successor of that one.
func (s *dataScanner) addValue(above Value) {
	if len(s.values) == cap(s.values) {
		s.growValues()
	}
	start := s.at
	var text string
	ascii := false
	if c := s.text[start]; c == '"' || c == '\'' {
		s.scanString()
		text = unquote(s.text[start:s.at])
	} else {
		s.at, ascii = s.wordEnd(start)
		if text = s.text[start:s.at]; byteClass[c] == classWord && s.addNumber(text) {
			return
		}
	}
	if next := above.Index() + 1; above.IsSymbol() && next < s.symbols.Len() {
		if s.symbols.at(next-1) == text {
			s.values = append(s.values, above)
			return
		} else if s.symbols.at(next) == text {
			s.values = append(s.values, above+1)
			return
		}
	}
	if ascii {
		s.values = append(s.values, s.symbols.internUTF8(text))
	} else {
		s.values = append(s.values, s.symbols.Intern(text))
	}
}

func (s *dataScanner) addNumber(text string) bool {
	x, ok := ParseNumber(text)
	if ok {
		s.values = append(s.values, Number(x))
	}
	if math.IsInf(x, 0) {
		s.errs.Add(s.span(s.at-len(text), s.at), "%s is too large for a number", text).Note(Span{}, "if it is a name, put it in quotes")
	}
	return ok
}

// growValues sizes a large block's array once, from the density so far and the
// distance to the next semicolon.
func (s *dataScanner) growValues() {
	const sample = 1024
	more := max(len(s.values)/4, 16)
	if len(s.values) < sample {
		more = max(len(s.values), 16)
	} else if remaining := strings.IndexByte(s.text[s.at:], ';'); remaining > 0 {
		more = max(more, int(float64(remaining)*float64(len(s.values))/float64(s.at-s.start)))
	}
	s.values = slices.Grow(s.values, more)
}

// Span returns the place of Values[i]. Places are not stored: the first call
// on a run scans its text again.
func (r Run) Span(i int) Span {
	source := r.At.Source
	source.mutex.Lock()
	defer source.mutex.Unlock()
	s := newScanner(source, nil, &Diagnostics{})
	offsets, known := source.valueOffsets[r.At.Start]
	if !known {
		for s.at = r.At.Start; len(offsets) < len(r.Values); s.skipValue() {
			if c := s.peek(); c == '*' || s.startsValue(c) {
				offsets = append(offsets, int32(s.at))
			}
		}
		if source.valueOffsets == nil {
			source.valueOffsets = map[int][]int32{}
		}
		source.valueOffsets[r.At.Start] = offsets
	}
	s.at = int(offsets[i])
	s.skipValue()
	return s.span(int(offsets[i]), s.at)
}

// skipValue skips a value, or one byte of punctuation.
func (s *scanner) skipValue() {
	if c := s.text[s.at]; c == '"' || c == '\'' {
		s.scanString()
		return
	}
	end, _ := s.wordEnd(s.at)
	s.at = max(end, s.at+1)
}
