package waiting

import (
	"runtime"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// PoolBytes is the least memory that a pool of new programs fills. It is several times
// a large last-level cache, so that a request finds nothing of its program there.
const PoolBytes = 256 << 20

// A pool is the programs that requests take in turn.
type pool struct {
	programs [Programs]program

	// encodings is empty unless the programs are new. Then it holds their bytes, repeated until they
	// fill [PoolBytes]. To a cache, a copy is as new as a different program.
	encodings []byte
	size      int // of one encoding; they all have the same length

	labels []byte // encoded, on which requests reuse the programs; nil if they do not

	count int // of the programs, with their copies
	next  int // carries over between measurements, so that short bursts also miss the caches
}

type program struct {
	id       cluster.ProgramID // these two are unset if the program is new
	prepared schemes.Program
	want     field.Elem
}

type poolID struct {
	modulus field.Modulus
	size    workload.Size
	degree  int
	seed    uint64
	reused  bool
}

// batches returns the data that the programs are made for and, if they are reused, the data that they are reused on.
func (id poolID) batches() ([]*workload.Data, error) {
	first, err := workload.New(id.modulus, id.size.N, id.seed)
	if err != nil || !id.reused {
		return []*workload.Data{first}, err
	}
	later, err := workload.Later(id.modulus, id.size.N, id.seed)
	return []*workload.Data{first, later}, err
}

// newPool calls add for each program.
func newPool(id poolID, add func(p *program, i int, f *poly.Polynomial, labels *schemes.Labels) error) (*pool, error) {
	batches, err := id.batches()
	if err != nil {
		return nil, err
	}
	data := batches[0]
	asked := batches[len(batches)-1]
	p := &pool{count: Programs}
	if id.reused {
		if p.labels, err = asked.Labels.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	for i := range p.programs {
		f, err := data.Sized(id.size, id.degree, i)
		if err != nil {
			return nil, err
		}
		if err := add(&p.programs[i], i, f, data.Labels); err != nil {
			return nil, err
		}
		if p.programs[i].want, err = asked.Want(f); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// assign gives each request its program.
func (p *pool) assign(requests []request) {
	for i := range requests {
		q := &requests[i]
		q.program = &p.programs[p.next%Programs]
		q.labels = p.labels
		if p.size > 0 {
			q.encoded = p.encodings[p.next*p.size:][:p.size]
		}
		p.next = (p.next + 1) % p.count
	}
}

// Pools holds pools of new programs, so that testbeds with the same programs share their
// memory. The zero value is empty.
type Pools struct{ made map[poolID]*pool }

// Release lets go of every pool. Further use makes them again.
func (ps *Pools) Release() { ps.made = nil }

func (ps *Pools) get(id poolID) (*pool, error) {
	if p := ps.made[id]; p != nil {
		return p, nil
	}
	var round []byte
	p, err := newPool(id, func(_ *program, _ int, f *poly.Polynomial, labels *schemes.Labels) error {
		encoded, err := schemes.EncodeProgram(id.modulus, f, labels)
		round = append(round, encoded...)
		return err
	})
	if err != nil {
		return nil, err
	}
	p.size = len(round) / Programs
	p.encodings = round
	if rounds := (PoolBytes + len(round) - 1) / len(round); rounds > 1 {
		p.encodings = repeat(round, rounds)
		p.count = rounds * Programs
	}
	if ps.made == nil {
		ps.made = map[poolID]*pool{}
	}
	ps.made[id] = p
	return p, nil
}

// repeat is bytes.Repeat, except that it yields between the copies. That one can take a second on fresh pages. A garbage
// collection would wait for it on the other core, and the watch for pauses would take the process for stopped.
func repeat(round []byte, count int) []byte {
	all := make([]byte, 0, count*len(round))
	for range count {
		all = append(all, round...)
		runtime.Gosched()
	}
	return all
}
