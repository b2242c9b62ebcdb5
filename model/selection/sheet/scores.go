package sheet

import "github.com/vqr/vqr/model/table"

// namesAnyKnownAuthor tells a column that says whose score a row is from one
// that only describes the paper, as names do beside products that have identifiers.
func (r *tableReader) namesAnyKnownAuthor() bool {
	for row, err := range r.sheet.Rows {
		if err != nil {
			break // the reading of the rows reports it
		}
		for _, id := range appendList(nil, r.cellAt(row, r.column(author)).identifier()) {
			if _, known := r.personIndex[id]; known {
				return true
			}
		}
	}
	return false
}

// readScores reads the score of a paper: for the row's authors if it has any, else for all.
func (r *tableReader) readScores(row *table.Row) {
	ids, authorsOK := r.authors()
	paperID, paperOK := r.key(r.cells[paper])
	index := r.paperIndex.find(paperID)
	if !authorsOK || !paperOK {
		return
	}
	if index == absent {
		r.unmatched.add(row.Number)
		return
	}
	value := r.readPaper(index, len(ids) == 0)
	var pairs []int32
	for _, id := range ids {
		if person, known := r.personIndex[id]; known {
			if pair := r.findPair(person, index); pair != absent {
				r.scorePair(pair, value)
				pairs = append(pairs, pair)
			}
		}
	}
	decides := r.cells[pin].text != "" || r.cells[exclude].text != ""
	switch {
	case r.papers[index].last == absent: // no one can submit it
	case len(ids) > 0 && pairs == nil:
		r.misattributed.add(row.Number)
	case decides && pairs == nil:
		r.decide(r.pairsOf(index))
	case decides:
		r.decide(pairs)
	}
}

// pairsOf lists the authorships of a paper. They are all known by the time that scores are read.
func (r *tableReader) pairsOf(paper int32) []int32 {
	if r.byPaper == nil {
		r.byPaper = make([][]int32, len(r.papers))
		for i, pair := range r.pairs {
			r.byPaper[pair.paper] = append(r.byPaper[pair.paper], int32(i))
		}
	}
	return r.byPaper[paper]
}

// decide applies the row's pin or exclusion to some authorships of one paper.
func (r *tableReader) decide(pairs []int32) {
	ids, people := make([]string, len(pairs)), make([]int32, len(pairs))
	for i, pair := range pairs {
		people[i] = r.pairs[pair].author
		ids[i] = r.people[people[i]].id
	}
	decision, only := r.readDecision(ids, people)
	for i, pair := range pairs {
		if only == absent || only == i {
			r.pins.settle(&r.findings, pair, decision, subject{pin, r.papers[r.pairs[pair].paper].id, ids[i]})
		}
	}
}
