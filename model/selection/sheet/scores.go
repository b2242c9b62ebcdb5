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
	matched := index != absent
	if !authorsOK || !paperOK {
		return
	}
	if matched {
		value := r.readPaper(index, len(ids) == 0)
		matched = len(ids) == 0
		for _, id := range ids {
			if person, known := r.personIndex[id]; known {
				if pair := r.findPair(person, index); pair != absent {
					r.scorePair(pair, value)
					matched = true
				}
			}
		}
	}
	if !matched {
		r.unmatched.add(row.Number)
	}
}
