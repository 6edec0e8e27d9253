package jobs

import (
	"cmp"
	"context"
	"math/big"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
)

// A table is delegated in batches of this many values, so that memory stays bounded. Packed batches
// are smaller, since the scheme puts a whole batch into one ciphertext.
const (
	batchValues       = 1 << 15
	packedBatchValues = 1 << 8
)

// A job is one table under one fresh key.
type job struct {
	Options
	table  *dataset.Table
	ranges []decimal.Range // the fixed point of each column
	scheme schemes.Scheme
	packed bool
	notes  []string // on the field, to be given once the job is known to fit
	*integers.Codec

	client  schemes.Client
	servers cluster.Cluster
	sizes   map[int]int64 // the bytes of a batch, by its number of values
	cost    Cost

	messages []field.Elem // reused from batch to batch
}

// Check refuses options that cannot run a job of the given degree, which is
// worth knowing before a large table is read.
func (o Options) Check(degree int) error {
	_, err := o.Catalog.NewScheme(o.configFor(degree))
	return err
}

func (o Options) configFor(degree int) catalog.Config {
	c := o.Config
	c.Degree = max(degree, 2)
	c.Scheme = cmp.Or(c.Scheme, catalog.DefaultScheme(c.Degree, true))
	return c
}

func newJob(t *dataset.Table, degree int, o Options) (*job, error) {
	o.Config = o.configFor(degree)
	entry, err := o.Catalog.Scheme(o.Config.Scheme)
	if err != nil {
		return nil, err
	}
	scheme, err := o.Catalog.NewScheme(o.Config)
	if err != nil {
		return nil, err
	}
	if entry.OneBatch {
		o.batch = cmp.Or(o.batch, packedBatchValues)
	}
	o.batch = cmp.Or(o.batch, batchValues)
	j := &job{Options: o, table: t, scheme: scheme, packed: entry.OneBatch, sizes: make(map[int]int64)}
	j.Codec = integers.NewCodec(scheme.Info().Modulus)
	for _, c := range t.Columns {
		j.ranges = append(j.ranges, c.Range())
	}
	return j, nil
}

// run calls work with a fresh key and open servers.
func (j *job) run(ctx context.Context, work func() error) (err error) {
	if j.open == nil {
		j.open = cluster.Open
	}
	if j.servers, err = j.open(ctx, j.Catalog, j.Config, j.Cluster); err != nil {
		return err
	}
	defer j.servers.Close()
	info := j.scheme.Info()
	j.cost = Cost{
		Scheme: info.Name, Backend: info.Backend, Servers: info.Servers, Verified: info.Verifiable,
		Transport: j.servers.Describe().Transport,
	}
	start := clock.Now()
	if j.client, err = j.scheme.KeyGen(); err != nil {
		return err
	}
	j.cost.KeyGen = clock.Now() - start
	err = work()
	j.cost.WireBytes = j.servers.WireBytes()
	return err
}

// inBatches cuts the table into batches of the given number of rows, and calls do for the rows lo
// to hi-1 of each.
func (j *job) inBatches(rows int, do func(lo, hi int) error) error {
	for lo := 0; lo < j.table.Rows(); lo += rows {
		if lo > 0 && j.Progress != nil {
			j.Progress(lo, j.table.Rows())
		}
		if err := do(lo, min(lo+rows, j.table.Rows())); err != nil {
			return err
		}
	}
	return nil
}

// A batch is encrypted values.
type batch struct {
	labels *schemes.Labels
	shares []schemes.Shares
}

// encrypt continues the numbering of labels from its last call, so that no label is used twice.
func (j *job) encrypt(messages []field.Elem) (b batch, err error) {
	if b.labels, err = schemes.ColumnLabels("", j.cost.Values, len(messages)); err != nil {
		return b, err
	}
	j.cost.Values += len(messages)
	start := clock.Now()
	if b.shares, err = j.client.Encrypt(b.labels, messages); err != nil {
		return b, err
	}
	j.cost.Enc += clock.Now() - start

	// Encodings have a fixed size, so one batch of each length is enough to encode.
	if _, known := j.sizes[len(messages)]; !known {
		for _, shares := range b.shares {
			data, err := shares.MarshalBinary()
			if err != nil {
				return b, err
			}
			j.sizes[len(messages)] += int64(len(data) - j.scheme.Info().Fingerprint)
		}
	}
	j.cost.ShareBytes += j.sizes[len(messages)]
	return b, nil
}

// encryptRows encrypts rows lo to hi-1 of the table, column by column.
func (j *job) encryptRows(lo, hi int) (batch, error) {
	j.messages = j.messages[:0]
	for c, column := range j.table.Columns {
		j.messages = j.AppendRows(j.messages, column, j.ranges[c].Exp, lo, hi)
	}
	return j.encrypt(j.messages)
}

// store replaces all that the servers hold.
func (j *job) store(ctx context.Context, batches ...batch) error {
	if err := j.servers.Clear(ctx); err != nil {
		return err
	}
	start := clock.Now()
	for _, b := range batches {
		if err := j.servers.Upload(ctx, b.shares); err != nil {
			return err
		}
	}
	j.cost.Upload += clock.Now() - start
	return nil
}

// value sets z to a cell in its column's fixed point.
func (j *job) value(z *big.Int, column, row int) *big.Int {
	return j.table.Columns[column].At(row).Scaled(z, j.ranges[column].Exp)
}

// smallValue is value for a cell that fits a word, as most do.
func (j *job) smallValue(column, row int) (int64, bool) {
	return j.table.Columns[column].SmallAt(row, j.ranges[column].Exp)
}
