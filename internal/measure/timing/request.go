package timing

import (
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// clientsRequest returns the timed programs in the form from which the cell's calls start.
func (b *Bench) clientsRequest() (*workload.Request, error) {
	if b.newProgram() {
		return &workload.Request{Encoded: b.encoded}, nil
	}
	if err := b.needProgram(); err != nil {
		return nil, err
	}
	return b.requestOf(b.timed.programs)
}

// serversRequest is like [Bench.clientsRequest], but for the programs that the servers get. Those can differ if
// the scheme evaluates at the client.
func (b *Bench) serversRequest() (*workload.Request, error) {
	switch {
	case !b.entry.AtClient:
		return b.clientsRequest()
	case b.newProgram():
		encoded, err := b.encodeStandIns()
		return &workload.Request{Encoded: encoded}, err
	}
	programs, err := b.asked(b.timed)
	if err != nil {
		return nil, err
	}
	return b.requestOf(programs)
}

// requestOf makes a request of prepared programs. If the cell times reused programs, it first binds them to
// other labels, so that each timed call has to bind them to the bench's labels again.
func (b *Bench) requestOf(programs []schemes.Program) (*workload.Request, error) {
	r := &workload.Request{Prepared: programs}
	if !b.reusedProgram() {
		return r, nil
	}
	earlier, err := schemes.ColumnLabels("earlier", 0, b.size.N)
	if err != nil {
		return nil, err
	}
	if r.Prepared, err = workload.Relabel(programs, earlier); err != nil {
		return nil, err
	}
	r.Labels, err = b.data.Labels.MarshalBinary()
	return r, err
}

// encodeStandIns returns what a server gets in place of programs that stay with the client.
func (b *Bench) encodeStandIns() ([][]byte, error) {
	asked, err := locate.Asked(true, b.client, b.timed.fs)
	standIns := make([]*poly.Polynomial, len(asked))
	for i := 0; i < len(asked) && err == nil; i++ {
		standIns[i], err = locate.StandIn(asked[i])
	}
	if err != nil {
		return nil, err
	}
	return workload.Encode(b.Info().Modulus, standIns, b.data.Labels)
}
