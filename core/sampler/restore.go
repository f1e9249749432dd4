package sampler

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// RefuseLater fails on a saved object that this release is too old to read. thing
// names the kind of object.
func RefuseLater(t *work.Task, thing string, format, stream int) {
	t.Fail(fault.Version, "this %s was saved by a later release of baberuth (format %d, random stream %d); "+
		"upgrade to open it", thing, format, stream)
}

// reader decodes saved state. It fails its task on anything that Save cannot have written.
type reader struct {
	t      *work.Task
	format int
	shape  [2]int
	rest   []byte
}

func (r *reader) require(condition bool) {
	if !condition {
		r.t.Fail(fault.Version, "the saved sampler is damaged, or is not a saved sampler")
	}
}

// number reads a varint, which must not exceed limit.
func (r *reader) number(limit uint64) int {
	value, size := binary.Uvarint(r.rest)
	r.require(size > 0 && value <= limit)
	r.rest = r.rest[size:]
	return int(value)
}

// Restore rebuilds a sampler from what Save returned.
func Restore(t *work.Task, state []byte) *Sampler {
	end := len(state) - crc32.Size
	r := &reader{t: t}
	r.require(end >= len(magic) && string(state[:len(magic)]) == magic)
	r.rest = state[len(magic):end]
	const maxVersion = 1 << 31 // anything larger is damage, not a later release
	format, stream := r.number(maxVersion), r.number(maxVersion)
	if format > FormatVersion || stream > StreamVersion {
		RefuseLater(t, "sampler", format, stream)
	}
	r.require(binary.LittleEndian.Uint32(state[end:]) == crc32.ChecksumIEEE(state[:end]))
	r.format = format
	options := Options{StreamVersion: stream}
	r.options(beforeShape, &options)
	// A later release can add names without changing the format.
	if format >= modelsFormat && !work.Succeeds(func(t *work.Task) { options.Resolve(t) }) {
		RefuseLater(t, "sampler", format, stream)
	}
	rows, cols := r.number(matrix.MaxLines), r.number(matrix.MaxLines)
	r.require(rows > 0 && cols > 0 && rows <= len(r.rest))
	r.shape = [2]int{rows, cols}
	r.options(afterShape, &options)
	data := matrix.NewData(t, r.matrix(rows, cols))
	if options.Abundances != model.Presences {
		data.Values = r.values(data.Margins.Presences())
	}
	if format >= masksFormat {
		if r.flag() {
			data.Graph = matrix.Bipartite
		}
		data.Fixed, data.Missing = r.mask(rows, cols), r.mask(rows, cols)
	}
	if format >= probabilitiesFormat && r.flag() {
		data.Probabilities = r.probabilities(data)
	}
	r.options(atEnd, &options)
	r.require(len(r.rest) == 0)
	return build(t, model.Fitted{Data: data}, options, nil)
}

// options reads those that the format holds at that place.
func (r *reader) options(at place, o *Options) {
	for _, option := range declared {
		if option.place == at && option.since <= r.format {
			option.restore(r, o)
		}
	}
}

func (r *reader) flag() bool { return r.number(1) == 1 }

// mask reads a mask, and returns nil if it marks no cell.
func (r *reader) mask(rows, cols int) *matrix.Data {
	count := r.number(math.MaxInt64)
	if count == 0 {
		return nil
	}
	mask := matrix.NewData(r.t, r.matrix(rows, cols))
	r.require(mask.Count() == count)
	return mask
}

func (r *reader) bytes(count int) (taken []byte) {
	r.require(count <= len(r.rest))
	taken, r.rest = r.rest[:count], r.rest[count:]
	return taken
}

func (r *reader) name() string { return string(r.bytes(r.number(math.MaxUint8))) }

func (r *reader) values(count int) []float64 {
	r.require(count <= len(r.rest))
	values, areFloats := work.Make[float64](r.t, count), r.flag()
	for i := range values {
		r.t.Spend(5)
		if !areFloats {
			values[i] = float64(r.number(matrix.MaxValue))
		} else {
			values[i] = r.float()
		}
		r.require(values[i] > 0 && values[i] < matrix.MaxValue)
	}
	return values
}

func (r *reader) float() float64 { return math.Float64frombits(binary.LittleEndian.Uint64(r.bytes(8))) }

func (r *reader) probabilities(data *matrix.Data) []float64 {
	rows, cols := r.shape[matrix.Rows], r.shape[matrix.Cols]
	r.require(rows*cols <= len(r.rest))
	all := work.Make[float64](r.t, rows*cols)
	for cell := range all {
		r.t.Spend(5)
		all[cell] = r.float()
		r.require(all[cell] >= 0 && all[cell] <= 1)
	}
	if data.Fixed != nil {
		data.Fixed.EachPresence(r.t, func(i, j, _ int) { r.require(all[i*cols+j] == 0) })
	}
	return all
}

// labels reads that many labels of strata, and returns nil for a count of 0.
func (r *reader) labels(count int) []int32 {
	r.require(count <= len(r.rest))
	if count == 0 {
		return nil
	}
	labels := work.Make[int32](r.t, count)
	for i := range labels {
		labels[i] = int32(r.number(math.MaxUint32))
	}
	return labels
}

func (r *reader) matrix(rows, cols int) matrix.Matrix {
	totals, presences := work.Make[int](r.t, rows), 0
	for i := range totals {
		totals[i] = r.number(uint64(cols))
		presences += totals[i]
	}
	r.require(presences <= 8*len(r.rest)) // each takes at least a bit, so damaged totals cannot cause a huge allocation
	m, buffer := matrix.New(r.t, matrix.BestLayout(rows, cols, presences), totals, cols), work.Make[uint32](r.t, cols+1)
	for i, total := range totals {
		m.SetRow(i, r.row(total, cols, buffer))
		r.t.Spend(m.RowCost(0) + 8*total)
	}
	return m
}

func (r *reader) row(total, cols int, buffer []uint32) []uint32 {
	if savedAsBits(total, cols) {
		bitmap, found := r.bytes((cols+7)/8), 0
		for j := range cols {
			buffer[found] = uint32(j)
			found += int(bitmap[j/8] >> (j % 8) & 1)
		}
		r.require(found == total)
		return buffer[:total]
	}
	next := 0
	for n := range total {
		next += r.number(matrix.MaxLines) + 1
		r.require(next <= cols)
		buffer[n] = uint32(next - 1)
	}
	return buffer[:total]
}
