package sheet

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/vqr/vqr/model/selection/internal/spelling"
)

// A field is what a column means.
type field int

const (
	author field = iota
	paper
	score
	quota
	minimum
	maximum
	fte
	department
	name
	surname
	title
	double
	pin
	exclude
	bareID // "ID", of an author or of a paper by what stands beside it
	fieldCount
)

func (f field) String() string {
	return [...]string{"author", "paper", "score", "quota", "minimum", "maximum", "fte",
		"department", "name", "surname", "title", "double", "pin", "exclude", "id"}[f]
}

// headers lists the headers of a field, in lower case without accents. Where a table has
// several, the earliest group wins: an identifier is a safer key than a name.
func (f field) headers() []string {
	return [...][]string{
		author: {
			"autore id persona cris,id persona cris,author s id,author id,author ids,authors id,id autore,id autori,codice autore," +
				"id persona,person id,staff id,scopus author id",
			"matricola",
			"author,authors,author s,autore,autori,au,docente,ricercatore,researcher,person,persona",
			"scopus id,id scopus", // last, since among products it is more often a paper's
		},
		paper: {
			"handle,eid,ut,ut unique wos id,paper id,publication id,product id,output id,id prodotto,id pubblicazione,codice prodotto",
			"paper,papers,publication,publications,product,output,article,pubblicazione,pubblicazioni,prodotto,prodotti,articolo",
			"doi",
		},
		score: {
			"score,scores,weight,weights,expected score,punteggio,punteggi,peso,pesi,punteggio atteso,punteggio stimato,punteggio presunto",
			"class,grade,rating,classe,classe di merito,giudizio,valutazione,voto",
		},
		quota:      {"quota,nump,expected papers,prodotti attesi,prodotti richiesti,pubblicazioni attese"},
		minimum:    {"minimum,min,min papers,minimo,minimo prodotti"},
		maximum:    {"maximum,max,max papers,massimo,massimo prodotti"},
		fte:        {"fte,full time equivalent,etp"},
		department: {"department,dept,dipartimento,dipartimento di afferenza," + irisDepartment, "unit,uoa,unit of assessment,struttura,afferenza"},
		name:       {"name,full name,author name,nome,autore nome,nome autore,nominativo,cognome e nome,cognome nome,nome e cognome,first name,given name"},
		surname:    {"surname,last name,family name,cognome,autore cognome"},
		title:      {"title,article title,paper title,ti,titolo,titolo prodotto"},
		double:     {"double,double weight,double weighted,doppio,peso doppio,doppio peso"},
		pin:        {"pin,pinned,fixed,vincolo,fissa,fissato,bloccato"},
		exclude:    {"exclude,excluded,escludi,escluso"},
		bareID:     {"id,codice"},
	}[f]
}

// irisDepartment is followed by a date that varies.
const irisDepartment = "autore unita organizzativa interna"

// A meaning is a field, and how good a header is for it: the lower the rank, the better.
type meaning struct {
	field field
	rank  int
}

const (
	nameRank   = 2  // of the headers of authors that hold names as likely as identifiers
	remarkRank = 10 // added for a header that is known only without its remark, as in "Score (0-1)"
)

var vocabulary = sync.OnceValue(func() map[string]meaning {
	words := map[string]meaning{}
	for f := range fieldCount {
		for rank, group := range f.headers() {
			for header := range strings.SplitSeq(group, ",") {
				words[strings.ReplaceAll(header, " ", "")] = meaning{f, rank}
			}
		}
	}
	return words
})

// recognise gives the meaning of a header.
func recognise(header string) (meaning, bool) {
	const longest = 200
	if len(header) > longest {
		return meaning{}, false
	}
	key := headerKey(header)
	if m, ok := vocabulary()[key]; ok {
		return m, true
	}
	if strings.HasPrefix(key, headerKey(irisDepartment)) {
		return meaning{field: department}, true
	}
	plain, _, hasRemark := strings.Cut(header, "(")
	m, ok := vocabulary()[headerKey(plain)]
	m.rank += remarkRank
	return m, ok && hasRemark
}

// headerKey keeps the letters and digits of a header, folded.
func headerKey(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, spelling.Fold(header))
}

// A choice is a header that the user named for a field.
type choice struct {
	field  field
	header string
	found  bool
}

type choices []choice

func parseChoices(options []string) (choices, error) {
	var all choices
	for _, option := range options {
		left, header, hasHeader := strings.Cut(option, "=")
		m, known := recognise(left)
		if !hasHeader || !known || m.field == bareID {
			var names []string
			for f := range bareID {
				names = append(names, f.String())
			}
			return nil, fmt.Errorf("--column %s: write it as FIELD=HEADER, where FIELD is one of %s", option, strings.Join(names, ", "))
		}
		header = clean(header)
		all = append(all, choice{field: m.field, header: header, found: header == ""})
	}
	return all, nil
}

func (c choice) matches(header string) bool {
	key := headerKey(c.header)
	return c.header != "" && (key != "" && key == headerKey(header) || c.header == clean(header))
}

// meaning puts the user's choices before the vocabulary. A key chosen for one
// table may still be recognised in another; any other field is only as chosen.
func (all choices) meaning(header string) (meaning, bool) {
	const chosenRank = -2
	if i := slices.IndexFunc(all, func(c choice) bool { return c.matches(header) }); i >= 0 {
		return meaning{all[i].field, chosenRank}, true
	}
	m, ok := recognise(header)
	overruled := slices.ContainsFunc(all, func(c choice) bool {
		return c.field == m.field && (c.header == "" || c.field != author && c.field != paper)
	})
	return m, ok && !overruled
}

// known counts the fields that a row would name as a header.
func (all choices) known(cells []string) int {
	var seen [fieldCount]bool
	count := 0
	for _, cell := range cells {
		if m, ok := all.meaning(cell); ok && !seen[m.field] {
			seen[m.field] = true
			count++
		}
	}
	return count
}
