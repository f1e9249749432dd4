package sampler

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"baberuth/core/chain"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// Saved samplers must open, and give the same nulls, in every later release.
const (
	// FormatVersion numbers the latest layout of saved state.
	FormatVersion = columnStrataFormat
	// StreamVersion numbers the map from a matrix, options and null number to a
	// null. Calibration is no part of it, because the steps are saved.
	StreamVersion = chain.LatestStream
)

const (
	magic = "baberuth"
	// columnStrataFormat adds the columns' labels to format 1.
	columnStrataFormat = 2
)

// Format returns the oldest format that holds a sampler with these resolved options. Objects
// are saved in that, so that as many releases as possible can open them.
func Format(o Options) int {
	if o.ColumnStrata != nil {
		return columnStrataFormat
	}
	return 1
}

// methodsOf returns the methods of a model, whose positions are what is saved.
func methodsOf(t *work.Task, name string) []model.Method {
	return work.Must(model.Find(name))(t).Methods
}

// Save returns the sampler's state: the magic, unsigned varints, and a CRC-32.
// docs/compatibility.md lists the fields.
func (s *Sampler) Save(t *work.Task) []byte {
	m, o := s.data.Margins, s.options
	size := 100 + 11*len(m.Rows) + 5*len(o.ColumnStrata) + min(5*m.Presences(), len(m.Rows)*len(m.Cols)/7)
	state := append(work.Make[byte](t, size)[:0], magic...)
	method := slices.IndexFunc(methodsOf(t, o.Model), func(m model.Method) bool { return m.Name == o.Method })
	for _, field := range []uint64{
		uint64(Format(o)), uint64(o.StreamVersion), o.Seed, uint64(method), uint64(o.Steps),
		uint64(len(m.Rows)), uint64(len(m.Cols)), uint64(len(o.Strata)),
	} {
		state = binary.AppendUvarint(state, field)
	}
	for _, labels := range [][]int32{o.Strata, o.ColumnStrata} {
		for _, label := range labels {
			state = binary.AppendUvarint(state, uint64(uint32(label)))
		}
	}
	for _, total := range m.Rows {
		state = binary.AppendUvarint(state, uint64(total))
	}
	buffer := work.Make[uint32](t, len(m.Cols))
	for i, total := range m.Rows {
		row := s.data.Matrix.Row(i, buffer)
		t.Spend(s.data.Matrix.RowCost(0) + 4*total)
		if savedAsBits(total, len(m.Cols)) {
			at := len(state)
			state = append(state, make([]byte, (len(m.Cols)+7)/8)...)
			for _, j := range row {
				state[at+int(j/8)] |= 1 << (j % 8)
			}
			continue
		}
		next := uint32(0)
		for _, j := range row {
			state, next = binary.AppendUvarint(state, uint64(j-next)), j+1
		}
	}
	return binary.LittleEndian.AppendUint32(state, crc32.ChecksumIEEE(state))
}

func savedAsBits(total, cols int) bool { return 8*total > cols }

// LaterRelease is the error for a saved thing whose content is unknown here.
func LaterRelease(thing string, format, stream int) error {
	return fault.New(fault.Version, "this %s was saved by a later release of baberuth (format %d, random stream %d); "+
		"upgrade to open it", thing, format, stream)
}

var errDamaged = fault.New(fault.Version, "the saved sampler is damaged, or is not a saved sampler")

// reader fails its task on anything that Save cannot have written.
type reader struct {
	t    *work.Task
	rest []byte
}

func (r *reader) require(condition bool) {
	if !condition {
		r.t.Fail(errDamaged)
	}
}

func (r *reader) number(limit uint64) int {
	value, size := binary.Uvarint(r.rest)
	r.require(size > 0 && value <= limit)
	r.rest = r.rest[size:]
	return int(value)
}

// Restore rebuilds a sampler from what Save returned.
func Restore(t *work.Task, state []byte) (*Sampler, error) {
	end := len(state) - crc32.Size
	if end < len(magic) || string(state[:len(magic)]) != magic {
		return nil, errDamaged
	}
	r := &reader{t, state[len(magic):end]}
	format, stream := r.number(1<<31), r.number(1<<31)
	if format > FormatVersion || stream > StreamVersion {
		return nil, LaterRelease("sampler", format, stream)
	}
	r.require(binary.LittleEndian.Uint32(state[end:]) == crc32.ChecksumIEEE(state[:end]))
	options, methods := Options{Seed: uint64(r.number(1<<64 - 1)), StreamVersion: stream}, methodsOf(t, model.Default)
	options.Method, options.Steps = methods[r.number(uint64(len(methods)-1))].Name, r.number(model.MaxSteps)
	rows, cols := r.number(matrix.MaxLines), r.number(matrix.MaxLines)
	r.require(rows > 0 && cols > 0 && rows <= len(r.rest))
	if count := r.number(uint64(rows)); count > 0 {
		options.Strata = r.labels(count)
	}
	if format >= columnStrataFormat {
		options.ColumnStrata = r.labels(cols)
	}
	return build(t, matrix.NewData(t, r.matrix(rows, cols)), options)
}

func (r *reader) labels(count int) []int32 {
	r.require(count <= len(r.rest))
	labels := work.Make[int32](r.t, count)
	for i := range labels {
		labels[i] = int32(r.number(1<<32 - 1))
	}
	return labels
}

func (r *reader) matrix(rows, cols int) matrix.Matrix {
	totals, presences := work.Make[int](r.t, rows), 0
	for i := range totals {
		totals[i] = r.number(uint64(cols))
		presences += totals[i]
	}
	r.require(presences <= 8*len(r.rest))
	m, buffer := matrix.New(r.t, matrix.BestLayout(rows, cols, presences), totals, cols), work.Make[uint32](r.t, cols+1)
	for i, total := range totals {
		m.SetRow(i, r.row(total, cols, buffer))
		r.t.Spend(m.RowCost(0) + 8*total)
	}
	r.require(len(r.rest) == 0)
	return m
}

func (r *reader) row(total, cols int, buffer []uint32) []uint32 {
	if savedAsBits(total, cols) {
		size, found := (cols+7)/8, 0
		r.require(size <= len(r.rest))
		for j := range cols {
			buffer[found] = uint32(j)
			found += int(r.rest[j/8] >> (j % 8) & 1)
		}
		r.require(found == total)
		r.rest = r.rest[size:]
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
