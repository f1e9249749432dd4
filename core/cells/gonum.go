package cells

import "gonum.org/v1/gonum/mat"

// FromGonum describes a gonum matrix, copying it unless it is stored densely.
func FromGonum(m mat.Matrix) Dense[float64] {
	if rows, cols := m.Dims(); rows == 0 || cols == 0 {
		return Dense[float64]{Rows: rows, Cols: cols}
	}
	stored, ok := m.(mat.RawMatrixer)
	if !ok {
		stored = mat.DenseCopyOf(m)
	}
	raw := stored.RawMatrix()
	return Dense[float64]{Cells: raw.Data, Rows: raw.Rows, Cols: raw.Cols, RowStride: raw.Stride, ColStride: 1}
}
