package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

//export go_sampler_new
func go_sampler_new(h *C.baberuth_matrix, options *C.baberuth_options, out *C.baberuth_sampler,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*sampler.Sampler, error) {
		given := work.Must(readSized(options, "options"))(t)
		parsed := sampler.Options{
			Seed: uint64(given.seed), Steps: int(given.steps), Method: C.GoString(given.method),
		}
		if given.strata != nil {
			parsed.Strata = append([]int32{}, whole[int32](t, unsafe.Pointer(given.strata), given.strata_length, "strata")...)
		}
		return sampler.New(t, matrixOf(t, h), parsed)
	})
}

//export go_sampler_open
func go_sampler_open(h *C.baberuth_matrix, settings *C.baberuth_setting, count C.int64_t, out *C.baberuth_sampler,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*sampler.Sampler, error) {
		return sampler.New(t, matrixOf(t, h), sampler.ReadOptions(t, sampler.Options{}, recordOfSettings(t, settings, count)))
	})
}

//export go_sampler_confirm
func go_sampler_confirm(h *C.baberuth_sampler, settings *C.baberuth_setting, count C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		return samplerOf(t, h).Confirm(t, recordOfSettings(t, settings, count))
	})
}

//export go_sampler_versions
func go_sampler_versions(h *C.baberuth_sampler, versions *C.baberuth_versions, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		o := samplerOf(t, h).Options()
		*required(t, versions, "versions") = C.baberuth_versions{format_version: C.int32_t(sampler.Format(o)), stream_version: C.int32_t(o.StreamVersion)}
		return nil
	})
}

//export go_sampler_describe
func go_sampler_describe(h *C.baberuth_sampler, info *C.baberuth_sampler_info, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		options := samplerOf(t, h).Options()
		described := C.baberuth_sampler_info{seed: C.uint64_t(options.Seed), steps: C.int64_t(options.Steps)}
		setText(described.method[:], options.Method)
		writeSized(t, info, described, "info")
		return nil
	})
}

//export go_sampler_matrix
func go_sampler_matrix(h *C.baberuth_sampler, out *C.baberuth_matrix, failure *C.baberuth_error) C.baberuth_status {
	return create(out, nil, failure, func(t *work.Task) (*matrix.Data, error) { return samplerOf(t, h).Data(), nil })
}

//export go_sampler_save
func go_sampler_save(h *C.baberuth_sampler, state *C.uint8_t, length C.int64_t, needed *C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		saved := samplerOf(t, h).Save(t)
		*required(t, needed, "needed") = C.int64_t(len(saved))
		if state != nil {
			copy(buffer[byte](t, unsafe.Pointer(state), length, float64(len(saved)), "state"), saved)
		}
		return nil
	})
}

//export go_sampler_restore
func go_sampler_restore(state *C.uint8_t, length C.int64_t, out *C.baberuth_sampler,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*sampler.Sampler, error) {
		return sampler.Restore(t, whole[byte](t, unsafe.Pointer(state), length, "state"))
	})
}

func selectionOf(t *work.Task, nulls *C.baberuth_selection) sampler.Selection {
	selection := sampler.Selection{First: int(required(t, nulls, "nulls").first), Count: int(nulls.count)}
	if nulls.numbers != nil {
		selection.Numbers = whole[int64](t, unsafe.Pointer(nulls.numbers), nulls.count, "numbers")
	}
	return work.Must(selection, selection.Check())(t)
}

//export go_draw_dense
func go_draw_dense(h *C.baberuth_sampler, nulls *C.baberuth_selection, output *C.baberuth_dense_output,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return draw(h, nulls, output, denseWriter, call, failure)
}

//export go_draw_sparse
func go_draw_sparse(h *C.baberuth_sampler, nulls *C.baberuth_selection, output *C.baberuth_sparse_output,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return draw(h, nulls, output, sparseWriter, call, failure)
}

func draw[O any](h *C.baberuth_sampler, nulls *C.baberuth_selection, output *O,
	newWriter func(*work.Task, *O, matrix.Margins, int) writer, call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		s, selection := samplerOf(t, h), selectionOf(t, nulls)
		write := newWriter(t, output, s.Data().Margins, selection.Count)
		s.Each(t, selection, func(*work.Task) sampler.Visitor {
			return func(t *work.Task, position int, null model.Null) { write(t, position, null.View(t)) }
		})
		return nil
	})
}
