package sampler

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins"
	"baberuth/core/model/margins/chain"
)

// Saved samplers must open, and give the same nulls, in every later release.
const (
	// FormatVersion is the latest version of the layout of saved state.
	FormatVersion = masksFormat
	// StreamVersion is the latest version of the algorithms that turn a matrix, options and a null
	// number into a null. Calibration can change without a new version, because the number of steps
	// is saved.
	StreamVersion = chain.LatestStream
)

const (
	// magic is the first bytes of every saved state.
	magic = "baberuth"
	// columnStrataFormat adds the columns' labels to format 1.
	columnStrataFormat = 2
	// modelsFormat names the model, the method and the abundances, and adds the values.
	modelsFormat = 3
	// masksFormat adds whether the data is a bipartite graph, and its fixed and missing cells.
	masksFormat = 4
)

// numberedMethods are the methods that formats 1 and 2 can hold. Those save a method as its index
// here.
var numberedMethods = []string{margins.Global, margins.Curveball, margins.Original, margins.TrialSwap, margins.Swap, margins.Exact}

// Format returns the oldest format that can hold a sampler with these resolved options. Objects are
// saved in that format, so that as many releases as possible can open them.
func Format(o Options, hasFixedCells, isBipartite bool) int {
	if hasFixedCells || isBipartite {
		return masksFormat
	}
	if o.Model != model.Default || o.Abundances != model.Presences || !slices.Contains(numberedMethods, o.Method) {
		return modelsFormat
	}
	if o.ColumnStrata != nil {
		return columnStrataFormat
	}
	return 1
}

// Format returns the format that the sampler is saved in.
func (s *Sampler) Format() int {
	return Format(s.options, s.data.Fixed != nil, s.data.Graph == matrix.Bipartite)
}

// Save returns the sampler's state: the magic, unsigned varints, and a CRC-32.
// docs/compatibility.md lists the fields.
func (s *Sampler) Save(t *work.Task) []byte {
	m, o, masks := s.data.Margins, s.options, []*matrix.Data{s.data.Fixed, s.data.Missing}
	// Estimate the size generously, so that the buffer seldom has to grow. A row of cells takes its
	// total and either a varint for each presence or about a bit for each cell.
	const headerBytes, varintBytes, valueBytes, cellsPerByte = 200, binary.MaxVarintLen32, 8, 7
	size := headerBytes + varintBytes*len(m.Rows) + varintBytes*len(o.ColumnStrata) + valueBytes*len(s.data.Values)
	for _, cells := range append(masks, s.data) {
		if cells != nil {
			size += (varintBytes+1)*len(m.Rows) + min(varintBytes*cells.Count(), len(m.Rows)*len(m.Cols)/cellsPerByte)
		}
	}
	state, format := append(work.Make[byte](t, size)[:0], magic...), s.Format()
	state = appendNumbers(state, format, o.StreamVersion, int(o.Seed))
	if format >= modelsFormat {
		for _, name := range []string{o.Model, o.Method, string(o.Abundances)} {
			state = append(appendNumbers(state, len(name)), name...)
		}
	} else {
		state = appendNumbers(state, slices.Index(numberedMethods, o.Method))
	}
	state = appendLabels(appendNumbers(state, o.Steps, len(m.Rows), len(m.Cols), len(o.Strata)), o.Strata)
	if format >= modelsFormat {
		state = appendNumbers(state, len(o.ColumnStrata))
	}
	state = appendCells(t, appendLabels(state, o.ColumnStrata), s.data)
	if s.data.Values != nil {
		state = appendValues(t, state, s.data.Values, s.bounds.Whole)
	}
	if format >= masksFormat {
		bipartite := 0
		if s.data.Graph == matrix.Bipartite {
			bipartite = 1
		}
		state = appendNumbers(state, bipartite)
		for _, mask := range masks {
			if state = appendNumbers(state, mask.Count()); mask != nil {
				state = appendCells(t, state, mask)
			}
		}
	}
	return binary.LittleEndian.AppendUint32(state, crc32.ChecksumIEEE(state))
}

func appendNumbers(state []byte, numbers ...int) []byte {
	for _, number := range numbers {
		state = binary.AppendUvarint(state, uint64(number))
	}
	return state
}

func appendLabels(state []byte, labels []int32) []byte {
	for _, label := range labels {
		state = appendNumbers(state, int(uint32(label)))
	}
	return state
}

// The forms in which values are saved.
const (
	asVarints = iota
	asFloats
)

func appendValues(t *work.Task, state []byte, values []float64, whole bool) []byte {
	form := asFloats
	if whole {
		form = asVarints
	}
	state = appendNumbers(state, form)
	for _, value := range values {
		if t.Spend(5); whole {
			state = appendNumbers(state, int(value))
		} else {
			state = binary.LittleEndian.AppendUint64(state, math.Float64bits(value))
		}
	}
	return state
}

// appendCells writes the row totals and then each row, either as a bitmap or as the number of
// absences before each presence.
func appendCells(t *work.Task, state []byte, data *matrix.Data) []byte {
	m := data.Margins
	state = appendNumbers(state, m.Rows...)
	buffer := work.Make[uint32](t, len(m.Cols))
	for i, total := range m.Rows {
		row := data.Matrix.Row(i, buffer)
		t.Spend(data.Matrix.RowCost(0) + 4*total)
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
	return state
}

// savedAsBits reports whether a row is saved as a bitmap. With over an eighth of its cells present,
// that is no longer than a byte for each presence.
func savedAsBits(total, cols int) bool { return 8*total > cols }
