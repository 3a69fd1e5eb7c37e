package source

import "github.com/caravan/caravan/solver/format/internal/phrase"

// A Ledger knows where in a file each fault and warning belongs, by its whole message.
type Ledger map[string]Spot

// A Spot is what a message is about.
type Spot struct {
	File  string
	Sheet bool // it is on a further sheet of the file
	Line  int
	Cause string // without the above
	// Columns count from 0. A reader that knows no columns names Fields.
	Columns []int
	Fields  []string
}

// Keep has the source, and its forks, enter all that they find.
func (s *Source) Keep(l Ledger) { s.ledger = l }

// Under says which columns the next fault or warning is about.
func (s *Source) Under(columns ...int) *Source {
	s.next.Columns = columns
	return s
}

// About says which fields of a table the next fault or warning is about.
func (s *Source) About(fields ...string) *Source {
	s.next.Fields = fields
	return s
}

// enter returns a cause with the sheet that it is on.
func (s *Source) enter(line int, cause string) string {
	if s.ledger != nil {
		s.ledger[phrase.Locate(s.name, line, s.where+cause)] = Spot{
			File: s.name, Sheet: s.where != "", Line: line, Cause: cause, Columns: s.next.Columns, Fields: s.next.Fields,
		}
	}
	return s.where + cause
}
