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

// A pool holds the programs that requests ask. It has a few variants of them, which the requests cycle through.
type pool struct {
	variants []variant

	// encodings is empty unless the programs are new. Then it holds the bytes of all variants, repeated until they
	// fill [PoolBytes]. To a cache, a copy is as new as a different program.
	encodings []byte
	copies    int

	labels []byte // the encoded labels that requests bind reused programs to; nil unless they are reused

	next int // carries over between measurements, so that short bursts also miss the caches
}

// A variant is the programs of one request, and the results that they must give.
type variant struct {
	// Unless the programs are new, ids are those that the servers have registered, and prepared the client's.
	ids      []cluster.ProgramID
	prepared []schemes.Program
	// If the programs are new, own and sent say where the client's and the servers' programs lie in one copy of
	// the pool's encodings.
	own, sent []span
	wants     []field.Elem
}

type span struct{ start, end int }

type poolID struct {
	modulus field.Modulus
	size    workload.Size
	seed    uint64
	reused  bool
	scheme  string // set only if the scheme's servers may get other programs than the client has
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

// newPool draws the polynomials of each variant and works out their results. It leaves the rest of the variant
// to add.
func newPool(id poolID, add func(v *variant, fs []*poly.Polynomial, labels *schemes.Labels) error) (*pool, error) {
	batches, err := id.batches()
	if err != nil {
		return nil, err
	}
	data := batches[0]
	asked := batches[len(batches)-1]
	p := &pool{variants: make([]variant, Programs), copies: 1}
	if id.size.Programs > 1 {
		p.variants = p.variants[:1]
	}
	if id.reused {
		if p.labels, err = asked.Labels.MarshalBinary(); err != nil {
			return nil, err
		}
	}
	for i := range p.variants {
		fs, err := data.Sized(id.size, i)
		if err != nil {
			return nil, err
		}
		if err := add(&p.variants[i], fs, data.Labels); err != nil {
			return nil, err
		}
		if p.variants[i].wants, err = asked.Wants(fs); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// assign gives each request its programs.
func (p *pool) assign(requests []request) {
	for i := range requests {
		q := &requests[i]
		v := &p.variants[p.next%len(p.variants)]
		round := p.encodings[p.next/len(p.variants)*(len(p.encodings)/p.copies):]
		q.variant = v
		q.Request = workload.Request{Prepared: v.prepared, Labels: p.labels, Encoded: cut(round, v.own)}
		q.sent = cut(round, v.sent)
		q.results = make([]field.Elem, len(v.wants))
		p.next = (p.next + 1) % (p.copies * len(p.variants))
	}
}

func cut(data []byte, spans []span) (parts [][]byte) {
	for _, s := range spans {
		parts = append(parts, data[s.start:s.end])
	}
	return parts
}

// Pools holds pools of new programs, so that testbeds with the same programs share their
// memory. The zero value is empty.
type Pools struct{ made map[poolID]*pool }

// Release lets go of every pool. Further use makes them again.
func (ps *Pools) Release() { ps.made = nil }

// get returns the pool of new programs with the given id, and makes it if need be. asked turns the client's
// polynomials into those that the servers get.
func (ps *Pools) get(id poolID, asked func([]*poly.Polynomial) ([]*poly.Polynomial, error)) (*pool, error) {
	if p := ps.made[id]; p != nil {
		return p, nil
	}
	var round []byte
	encode := func(fs []*poly.Polynomial, labels *schemes.Labels) (spans []span, err error) {
		programs, err := workload.Encode(id.modulus, fs, labels)
		for _, program := range programs {
			spans = append(spans, span{len(round), len(round) + len(program)})
			round = append(round, program...)
		}
		return spans, err
	}
	p, err := newPool(id, func(v *variant, fs []*poly.Polynomial, labels *schemes.Labels) error {
		sent, err := asked(fs)
		if err == nil {
			v.own, err = encode(fs, labels)
			v.sent = v.own
		}
		if err == nil && len(sent) != len(fs) {
			v.sent, err = encode(sent, labels)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	p.encodings = round
	if p.copies = (PoolBytes + len(round) - 1) / len(round); p.copies > 1 {
		p.encodings = repeat(round, p.copies)
	}
	if ps.made == nil {
		ps.made = map[poolID]*pool{}
	}
	ps.made[id] = p
	return p, nil
}

// repeat is like bytes.Repeat, but yields to the scheduler between the copies. On fresh pages bytes.Repeat can
// take a second. A garbage collection would have to wait for it and would hold up all other goroutines, and the
// run would then mistake that second for a pause of the process.
func repeat(round []byte, count int) []byte {
	all := make([]byte, 0, count*len(round))
	for range count {
		all = append(all, round...)
		runtime.Gosched()
	}
	return all
}
