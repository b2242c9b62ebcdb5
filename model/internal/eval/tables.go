package eval

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/vqr/vqr/model/internal/ir"
	"github.com/vqr/vqr/model/internal/tuples"
	"github.com/vqr/vqr/model/table"
	"github.com/vqr/vqr/parser"
)

// tableArguments evaluates a table's driver and arguments, and closes printf's
// files, one of which may be the table.
func (m *Machine) tableArguments(s *ir.Statement) (driver string, args []string) {
	for _, arg := range s.Args {
		args = append(args, m.text(arg)())
	}
	m.wrote(s.At, m.output.close())
	return args[0], args[1:]
}

// failTable ends the pass, since whatever follows would lack the table's data.
func (m *Machine) failTable(s *ir.Statement, format string, args ...any) {
	f := m.newFailure(s.Args[min(1, len(s.Args)-1)].At, nil, format, args...)
	f.fatal = true
	panic(f)
}

func (m *Machine) readTable(s *ir.Statement) {
	t := s.Table
	driver, args := m.tableArguments(s)
	m.checkTableTargets(s)
	open := func() (*table.Reader, error) { return table.Open(driver, args, t.Fields) }
	reader, err := open()
	if err != nil {
		m.failTable(s, "%v", err)
	}
	if err := m.options.Reading(args[0]); err != nil {
		m.failTable(s, "%v", err)
	}
	width, count := len(t.Fields)-len(t.Parameters), 0
	keys, values := []value(nil), make([][]value, len(t.Parameters))
	for ; reader.Next(); count++ {
		if m.checkSetSize(s.At, count, width); m.stopping.Load() {
			m.stop(s.At)
		}
		record := reader.Record()
		for _, field := range record[:width] {
			keys = append(grown(keys), m.fieldValue(s, field, false).Key())
		}
		for i, parameter := range t.Parameters {
			v := m.fieldValue(s, record[width+i], !parameter.Symbolic)
			if values[i] = append(grown(values[i]), v); v.IsSymbol() && !parameter.Symbolic {
				m.failTable(s, "%s: %s needs a number in the field %s, not %s", reader.Place(), parameter.Name, t.Fields[width+i], m.symbols.Quoted(v))
			}
		}
	}
	if err := reader.Err(); err != nil {
		m.failTable(s, "%v", err)
	}
	if f := m.try(func() { m.takeTable(t, tuples.Wrap(width, count, keys), values, tableOrigin(s, open)) }); f != nil {
		f.fatal = true
		panic(f)
	}
}

func (m *Machine) checkTableTargets(s *ir.Statement) {
	for i, object := range append([]*ir.Object{s.Table.Set}, s.Table.Parameters...) {
		if object == nil {
			continue
		}
		hasData := i == 0 && m.sets[object.ID].origin != nil || i > 0 && m.parameters[object.ID].origin != nil
		if hasData || i > 0 && slices.Index(s.Table.Parameters, object) < i-1 {
			m.failTable(s, "%s already has data, so this table cannot fill it", object.Name)
		}
		if m.arrayOf(object).ready {
			m.failTable(s, "%s has been used already; move this table before its first use", object.Name)
		}
	}
}

func (m *Machine) fieldValue(s *ir.Statement, field table.Value, numeric bool) value {
	if field.Kind == table.Number || field.Kind == table.Numeral && numeric {
		return parser.Number(field.Number)
	}
	return m.intern(s.At, string(field.Text))
}

// tableOrigin finds the place of a record by reading the table again.
func tableOrigin(s *ir.Statement, open func() (*table.Reader, error)) *origin {
	at := s.Args[len(s.Args)-1].At
	return &origin{at: at, isTable: true, locate: func(row, _ int) (parser.Span, string) {
		reader, err := open()
		for i := 0; err == nil && reader.Next(); i++ {
			if i == row {
				return at, reader.Place() + ": "
			}
		}
		return at, fmt.Sprintf("record %d: ", row+1)
	}}
}

func (m *Machine) takeTable(t *ir.Table, keys *tuples.Set, values [][]value, o *origin) {
	if t.Set != nil {
		set := m.sets[t.Set.ID]
		set.takeMembers(keys, o)
		set.givenKeys, set.origin = tuples.Wrap(0, 1, nil), o
	}
	for i, parameter := range t.Parameters {
		m.parameters[parameter.ID].take(keys, values[i], o)
	}
}

func (m *Machine) writeTable(s *ir.Statement) {
	driver, args := m.tableArguments(s)
	m.options.Progress(s.Table.Name)
	// This checks the statement before any file is touched.
	if _, err := table.NewWriter(io.Discard, driver, args, s.Table.Fields); err != nil {
		m.failTable(s, "%v", err)
	}
	fields := compileAll(s.Table.Values, m.value)
	m.replaceFile(s.Args[1], args[0], func(out io.Writer) {
		writer, err := table.NewWriter(out, driver, args, s.Table.Fields)
		m.wrote(s.At, err)
		m.newLoop(s.Domain, nil, func() bool {
			for _, field := range fields {
				if v := field(); v.IsSymbol() {
					writer.String(m.symbols.Raw(v))
				} else {
					writer.Number(v.Float())
				}
			}
			m.wrote(s.At, writer.EndRecord())
			return true
		}).run()
		m.wrote(s.At, writer.Close())
	})
}

// replaceFile writes a plain file beside its target and renames it, so that an
// error halfway leaves the old one whole. Links and devices are written in place.
func (m *Machine) replaceFile(n *ir.Node, name string, write func(io.Writer)) {
	if stream := m.standardStream(name); stream != nil {
		write(stream)
		return
	}
	m.mayWrite(n, name)
	path, flags, mode := name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, fs.FileMode(0o666)
	if info, err := os.Lstat(name); errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() {
		if path, flags = fmt.Sprintf("%s.%x.tmp", name, rand.Uint32()), flags|os.O_EXCL; err == nil {
			mode = info.Mode().Perm()
		}
		defer func() { _ = os.Remove(path) }()
	}
	file, err := os.OpenFile(path, flags, mode)
	if err != nil {
		m.failToOpen(n, name, err)
	}
	defer func() { _ = file.Close() }()
	write(file)
	if m.wrote(n.At, file.Close()); path != name {
		m.wrote(n.At, os.Rename(path, name))
	}
}
