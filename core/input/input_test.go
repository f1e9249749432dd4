package input_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input"
	"baberuth/core/matrix"
	"baberuth/core/output"
	"baberuth/internal/fixture"
)

// The wording of errors and notices is tested where users see it, from the cases in bindings/conformance.

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

type loader func(*work.Task) *matrix.Data

// loadAsText returns the matrix that a loader reads, as fixture.Format writes it, or "" if the
// loader refuses its input. A panic inside the loader fails the test.
func loadAsText(f fixture.Failer, load loader) (result string) {
	_, err := work.Run(work.Host{Threads: 2, FreeMemory: func(float64) float64 { return 1e7 }}, func(t *work.Task) {
		result = fixture.Format(load(t).Matrix)
	})
	if failure := new(fault.Error); errors.As(err, &failure) && failure.Code == fault.Internal {
		f.Fatal(err)
	}
	return result
}

func TestWhatIsWrittenLoadsAgain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, data := fixture.Task(t, 2), fixture.EdgeMatrix(t)
		rows, cols := data.Matrix.Dims()
		for side, strides := range map[matrix.Side][2]int{matrix.Rows: {cols, 1}, matrix.Cols: {1, rows}} {
			dense := input.Dense[int32]{
				Cells: make([]int32, rows*cols), Rows: rows, Cols: cols, RowStride: strides[0], ColStride: strides[1],
			}
			output.NewDenseWriter[int32](fixture.Task(t, 1), side, nil).Write(task, matrix.NewView(data), dense.Cells)
			sparse := input.Sparse[uint8]{
				Rows: rows, Cols: cols, ByColumns: side == matrix.Cols, Starts: make([]int64, len(data.Margins.Totals(side))+1),
			}
			indices := make([]uint32, data.Margins.Presences())
			output.WriteStarts(data.Margins.Totals(side), sparse.Starts)
			output.WriteIndices(task, matrix.NewView(data), side, indices)
			for _, index := range indices {
				sparse.Indices = append(sparse.Indices, int32(index))
			}
			if want := fixture.Format(data.Matrix); loadAsText(t, dense.Load) != want || loadAsText(t, sparse.Load) != want {
				t.Fatalf("side %d came back changed", side)
			}
		}
	})
}

// Threads divide a large output at page boundaries. These shapes have lines both shorter and longer
// than a huge page, and the offsets move the output's start within a page.
func TestLargeOutputIsWrittenWholeWhereverItStarts(t *testing.T) {
	for _, shape := range [][2]int{{900, 1001}, {3, 300_001}} {
		data, size := fixture.Random(t, shape[0], shape[1], 0.5, 1), shape[0]*shape[1]
		for _, offset := range []int{0, 1, 200_003} {
			dense := input.Dense[int64]{
				Cells: slices.Repeat([]int64{-1}, offset+size), Rows: shape[0], Cols: shape[1], Offset: offset, RowStride: shape[1],
				ColStride: 1,
			}
			output.NewDenseWriter[int64](fixture.Task(t, 1), matrix.Rows, nil).Write(fixture.Task(t, 3), matrix.NewView(data),
				dense.Cells[offset:])
			if loadAsText(t, dense.Load) != fixture.Format(data.Matrix) {
				t.Errorf("%v at %d came back changed", shape, offset)
			}
		}
	}
}

func TestUnusualContainers(t *testing.T) {
	for name, load := range map[string]loader{
		"fractions and counts": input.Dense[float64]{Cells: []float64{1, 0, 0.1, 0, 7, 0}, Rows: 2, Cols: 3, RowStride: 3,
			ColStride: 1}.Load,
		"column-major": input.Dense[float64]{Cells: []float64{1, 0, 0, 1, 1, 0}, Rows: 2, Cols: 3, RowStride: 1,
			ColStride: 2}.Load,
		"reversed strides": input.Dense[int64]{Cells: []int64{0, 1, 0, 1, 0, 1}, Rows: 2, Cols: 3, Offset: 5,
			RowStride: -3, ColStride: -1}.Load,
		"unsorted, repeated and zero entries": input.Sparse[float64]{
			Rows: 2, Cols: 3, Starts: []int64{0, 4, 6}, Indices: []int32{2, 0, 1, 2, 1, 0}, Values: []float64{1, 1, 0, 1, 1, 0},
		}.Load,
	} {
		if got := loadAsText(t, load); got != "101 010" {
			t.Errorf("%s: %q", name, got)
		}
	}
}

// signed turns a fuzzer's bytes into cells from -128 to 127.
func signed[T input.Number](bytes []byte) []T {
	values := make([]T, len(bytes))
	for i, b := range bytes {
		values[i] = T(int8(b))
	}
	return values
}

func FuzzDense(f *testing.F) {
	f.Add([]byte{1, 0, 0, 1, 2, 0}, uint8(2), uint8(3), 0, 3, 1)
	f.Add([]byte{1, 0, 255, 1}, uint8(2), uint8(2), 3, -1<<62, -1)
	f.Fuzz(func(t *testing.T, bytes []byte, rows, cols uint8, offset, down, across int) {
		dense := input.Dense[float32]{
			Cells: signed[float32](bytes), Rows: int(rows), Cols: int(cols), Offset: offset, RowStride: down, ColStride: across,
		}
		for i, row := range strings.Fields(loadAsText(t, dense.Load)) {
			for j, cell := range row {
				if (cell == '1') != (bytes[offset+i*down+j*across] > 0) {
					t.Fatalf("cell (%d, %d) is wrong", i, j)
				}
			}
		}
	})
}

func FuzzSparse(f *testing.F) {
	f.Add([]byte{0, 2, 3}, []byte{1, 0, 1}, uint8(2), uint8(2), true)
	f.Add([]byte{0, 9, 3}, []byte{255, 0, 7}, uint8(2), uint8(2), false)
	f.Fuzz(func(t *testing.T, starts, indices []byte, rows, cols uint8, byColumns bool) {
		sparse := input.Sparse[int16]{
			Rows: int(rows), Cols: int(cols), ByColumns: byColumns, Starts: signed[int64](starts),
			Indices: signed[int32](indices),
		}
		if got := loadAsText(t, sparse.Load); strings.Count(got, "1") > len(indices) {
			t.Fatalf("%d entries gave %q", len(indices), got)
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add("a|b|c", "X", []byte{0, 0, 0, 1, 0, 1}, uint8(0))
	f.Add("x||1,5", "", []byte{1, 2, 3, 1, 0, 1}, uint8(1))
	f.Fuzz(func(t *testing.T, column, header string, bytes []byte, position uint8) {
		words := strings.Split(column, "|")
		rows, cols := len(words), len(bytes)/len(words)
		table := input.Table[float64]{Text: make([][]string, cols)}
		table.Numbers = input.Dense[float64]{
			Cells: signed[float64](bytes), Rows: rows, Cols: cols, RowStride: 1, ColStride: rows,
		}
		table.Numbers.Names[matrix.Cols] = strings.Split(header, "|")
		if int(position) < cols {
			table.Text[position] = words
		}
		var layout input.Layout
		got := loadAsText(t, func(t *work.Task) *matrix.Data { return table.Load(t, &layout) })
		if got != "" && len(got)+1 != len(layout.Rows)*(len(layout.Cols)+1) {
			t.Fatalf("layout %v for %q", layout, got)
		}
	})
}

func TestBitsHoldEveryCellAndNothingElse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		task, data, side := fixture.Task(t, 1), fixture.EdgeMatrix(t), matrix.Side(rapid.IntRange(0, 1).Draw(t, "side"))
		if rapid.IntRange(0, 9).Draw(t, "as lists") == 0 {
			data = fixture.Random(t, 1001, 803, 0.001, 1)
		}
		all := slices.Concat(fixture.CellsOf(task, matrix.NewView(data), side)...)
		got, want := slices.Repeat([]byte{255}, (len(all)+7)/8), make([]byte, (len(all)+7)/8)
		for cell, value := range all {
			want[cell/8] |= byte(value) << (cell % 8)
		}
		output.WriteBits(task, matrix.NewView(data), side, got)
		if !slices.Equal(got, want) {
			t.Fatal("the bits differ")
		}
	})
}
