package host

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A source is the columns of a segment that a call asks about.
type source struct {
	*protocol.Source
	session *session
	table   store.Table
	scheme  *engine.Scheme
	windows []protocol.Window
	size    int // of the shares of one value

	block, inputs []byte // reused
}

func (s *session) evaluate(asked *protocol.Source, answer func(*source) ([][]byte, error)) (*protocol.Reply, error) {
	start := clock.Now()
	src, err := s.open(asked)
	if err != nil {
		return nil, err
	}
	// This covers a window as bytes, the same as field elements, which may be several times as
	// large, and the points that Eval computes from those.
	release, err := s.server.Reserve(6*int64(len(src.Columns)+1)*int64(min(src.Rows, src.BlockRows)+1)*int64(max(src.size, 64)), "the query")
	if err != nil {
		return nil, err
	}
	defer release()
	answers, err := answer(src)
	return &protocol.Reply{Answers: answers, BusyNanos: int64(clock.Now() - start)}, err
}

func (s *session) open(asked *protocol.Source) (*source, error) {
	t, err := s.tableToUse(asked.GetTable())
	if err != nil {
		return nil, err
	}
	scheme, err := s.catalog.NewScheme(catalog.Config{Scheme: asked.Scheme, Backend: asked.Backend, Degree: int(min(asked.Degree, poly.MaxDegree+1))})
	if err != nil {
		return nil, err
	}
	own, ok := scheme.(*engine.Scheme)
	if !ok || s.position > scheme.Info().Servers {
		return nil, fmt.Errorf("%s cannot store tables at position %d", scheme.Info().Name, s.position)
	}
	src := &source{Source: asked, session: s, table: t, scheme: own.Bare(), size: own.SharesSize(s.position, 1)}
	if asked.Rows < 1 || asked.Rows > protocol.MaxRows || asked.BlockRows < 16 || asked.BlockRows > uint32(protocol.MaxBlock/src.size) ||
		len(asked.Columns) < 1 || len(asked.Columns) > protocol.MaxColumns {
		return nil, fmt.Errorf("%w: %d columns of %d rows, in blocks of %d", poly.ErrSize, len(asked.Columns), asked.Rows, asked.BlockRows)
	}
	src.windows = protocol.Windows(int(asked.Rows), int(asked.BlockRows))
	return src, nil
}

// read returns the encoded shares of a window's inputs. They are valid until the next call.
func (s *source) read(w protocol.Window) ([]byte, error) {
	s.inputs = s.inputs[:0]
	for _, column := range s.Columns {
		if err := s.readBlock(column, w.Block); err != nil {
			return nil, err
		}
		s.inputs = append(s.inputs, s.block...)
		if w.HasNext {
			if err := s.readBlock(column, w.Block+1); err != nil {
				return nil, err
			}
			s.inputs = append(s.inputs, s.block[:s.size]...)
		}
	}
	return s.inputs, s.session.stream.Context().Err()
}

func (s *source) readBlock(column uint32, block int) (err error) {
	s.block, err = s.session.store.Blob(s.block[:0], s.table, s.Segment, protocol.BlockKey(int(column), block))
	if rows := min(int(s.BlockRows), int(s.Rows)-block*int(s.BlockRows)); err == nil && len(s.block) != rows*s.size {
		return fmt.Errorf("%w: a block has %d bytes, not %d", store.ErrDamaged, len(s.block), rows*s.size)
	}
	return err
}

func (s *source) decode(labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	shares, err := s.scheme.DecodeShares(s.session.position, labels, data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrDamaged, err)
	}
	return shares, nil
}

func (s *source) holdAnswers(count int) error {
	const header = 24 // of each answer's slice
	return s.session.hold(int64(count)*int64(replyCopies*len(s.scheme.ZeroAnswer())+header), "the answers")
}

func (s *source) sums(asked *protocol.Sums) ([][]byte, error) {
	if len(asked.Sums) > protocol.MaxSums {
		return nil, fmt.Errorf("%w: %d sums in one call", poly.ErrSize, len(asked.Sums))
	}
	if err := s.holdAnswers(len(asked.Sums)); err != nil {
		return nil, err
	}
	sums := make([]rowsum.Sum, len(asked.Sums))
	totals := make([][]byte, len(asked.Sums))
	for k, sum := range asked.Sums {
		var err error
		if sums[k], err = sum.Decode(len(s.Columns), int(s.Rows)); err != nil {
			return nil, err
		}
		totals[k] = s.scheme.ZeroAnswer()
	}
	for _, w := range s.windows {
		if uint32(w.Block) < asked.FirstBlock || uint32(w.Block) >= asked.EndBlock {
			continue
		}
		data, err := s.read(w)
		if err != nil {
			return nil, err
		}
		var shares schemes.Shares
		err = w.Programs(s.scheme, len(s.Columns), sums, func(k int, p schemes.Program) (err error) {
			if shares == nil {
				if shares, err = s.decode(p.Labels(), data); err != nil {
					return err
				}
			}
			answer, err := s.scheme.Eval(p, shares)
			if err == nil {
				s.scheme.AddAnswer(totals[k], answer)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return totals, nil
}

func (s *source) eachRow(asked *protocol.EachRow) (answers [][]byte, err error) {
	i := asked.Block
	if i >= uint32(len(s.windows)) || asked.From >= asked.To || asked.To > uint32(s.windows[i].Size) || int64(asked.To-asked.From)*int64(len(asked.Programs)) > protocol.MaxAnswers {
		return nil, fmt.Errorf("%w: %d programs on rows %d to %d of block %d", poly.ErrSize, len(asked.Programs), asked.From, asked.To, asked.Block)
	}
	w := s.windows[i]
	count := len(asked.Programs)
	data, err := s.read(w)
	if err != nil {
		return nil, err
	}
	total := int(asked.To-asked.From) * count
	if err := s.holdAnswers(total); err != nil {
		return nil, err
	}
	answers = make([][]byte, total)
	for k, p := range asked.Programs {
		err := s.withProgram(p, func(program schemes.Program) error {
			var inputs []byte
			for row := int(asked.From); row < int(asked.To); row++ {
				inputs = inputs[:0]
				for c := range s.Columns {
					inputs = append(inputs, data[(c*w.Height()+row)*s.size:][:s.size]...)
				}
				inputs = append(inputs, p.Shares...)
				shares, err := s.decode(program.Labels(), inputs)
				if err == nil {
					answers[(row-int(asked.From))*count+k], err = s.scheme.Eval(program, shares)
				}
				if err := cmp.Or(err, s.session.stream.Context().Err()); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return answers, nil
}

// withProgram prepares a program, within memory that it has reserved.
func (s *source) withProgram(p *protocol.RowProgram, do func(schemes.Program) error) error {
	info := s.scheme.Info()
	h, err := check.Header(&info, p.GetProgram())
	if err != nil {
		return err
	}
	if terms, variables := h.Listed(); h.Dense || variables > 0 || terms != h.Terms || h.Inputs*s.size != len(s.Columns)*s.size+len(p.Shares) {
		return errors.New("a program for a row must be sparse, with an input for each column and for each value that it brings")
	}
	release, err := s.session.server.Reserve(16*int64(len(p.Program)+len(p.Shares))+1<<20, "the program")
	if err != nil {
		return err
	}
	defer release()
	program, err := s.scheme.PrepareEncoded(p.Program)
	if err != nil {
		return err
	}
	return do(program)
}
