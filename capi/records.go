package main

// #include <stdlib.h>
// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/fault"
	"baberuth/core/query"
	"baberuth/core/record"
	"baberuth/core/work"
)

// recordOf reads the caller's record, which may be NULL. Its numbers stay the caller's memory.
func recordOf(t *work.Task, given *C.baberuth_record) (read record.Record) {
	if given == nil {
		return nil
	}
	for _, f := range whole[C.baberuth_field](t, unsafe.Pointer(given.fields), given.count, "fields") {
		field := record.Field{Name: C.GoString(f.name)}
		switch f._type {
		case C.BABERUTH_TEXT:
			whole[*C.char](t, f.data, f.length, field.Name) // textsOf would take NULL for no names
			field.Value = textsOf(t, f.data, f.length, field.Name)
		case C.BABERUTH_DOUBLE:
			field.Value = whole[float64](t, f.data, f.length, field.Name)
		case C.BABERUTH_INT64:
			field.Value = whole[int64](t, f.data, f.length, field.Name)
		case C.BABERUTH_INT32:
			field.Value = whole[int32](t, f.data, f.length, field.Name)
		case C.BABERUTH_UINT8:
			bytes := whole[uint8](t, f.data, f.length, field.Name)
			numbers := work.Make[int32](t, len(bytes))
			for i, number := range bytes {
				numbers[i] = int32(number)
			}
			field.Value = numbers
		default:
			t.Fail(fault.New(fault.Argument, "%d is not a type that the field %s can have", f._type, fault.Quote(field.Name)))
		}
		read = append(read, field)
	}
	return read
}

// arena deals out one block of C memory. With no block it only adds up the sizes.
type arena struct {
	block unsafe.Pointer
	used  int
}

func take[T any](a *arena, count int) (items []T) {
	const alignment = 8
	if a.block != nil {
		items = unsafe.Slice((*T)(unsafe.Add(a.block, a.used)), count)
	}
	a.used += (count*int(unsafe.Sizeof(*new(T))) + alignment) &^ (alignment - 1)
	return items
}

// text relies on the block's zeros for the final NUL.
func (a *arena) text(text string) *C.char {
	bytes := take[byte](a, len(text)+1)
	copy(bytes, text)
	return (*C.char)(unsafe.Pointer(unsafe.SliceData(bytes)))
}

func fieldOf[T any](code C.int32_t, items []T) C.baberuth_field {
	return C.baberuth_field{_type: code, length: C.int64_t(len(items)), data: unsafe.Pointer(unsafe.SliceData(items))}
}

func copied[T any](a *arena, code C.int32_t, values []T) C.baberuth_field {
	items := take[T](a, len(values))
	copy(items, values)
	return fieldOf(code, items)
}

func (a *arena) field(t *work.Task, value any) C.baberuth_field {
	switch values := value.(type) {
	case []string:
		texts := take[*C.char](a, len(values))
		for i, text := range values {
			if written := a.text(text); texts != nil {
				texts[i] = written
			}
		}
		return fieldOf(C.BABERUTH_TEXT, texts)
	case record.Column:
		numbers := take[float64](a, values.Length)
		values.Write(t, numbers)
		return fieldOf(C.BABERUTH_DOUBLE, numbers)
	case []int64:
		return copied(a, C.BABERUTH_INT64, values)
	case []int32:
		return copied(a, C.BABERUTH_INT32, values)
	case []bool:
		return copied(a, C.BABERUTH_UINT8, values)
	}
	return copied(a, C.BABERUTH_DOUBLE, value.([]float64))
}

func (a *arena) record(t *work.Task, r record.Record) {
	fields := take[C.baberuth_field](a, len(r))
	for i, field := range r {
		written := a.field(t, field.Value)
		if written.name = a.text(field.Name); fields != nil {
			fields[i] = written
		}
	}
}

// handOver copies a record into one block, which the caller frees. It does nothing for NULL.
func handOver(t *work.Task, r record.Record, out *C.baberuth_record) {
	if out == nil {
		return
	}
	var sizes arena
	sizes.record(t, r)
	t.Foresee(float64(sizes.used), "the result", "")
	block := C.calloc(1, C.size_t(sizes.used))
	if block == nil {
		t.Fail(fault.New(fault.TooLarge, "the result would take %s of memory, which is not available", fault.Bytes(float64(sizes.used))))
	}
	defer func() { C.free(block) }() // unless it is handed over, since an interrupt can come first
	(&arena{block: block}).record(t, r)
	*out, block = C.baberuth_record{fields: (*C.baberuth_field)(block), count: C.int64_t(len(r))}, nil
}

//export go_record_free
func go_record_free(r *C.baberuth_record, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		C.free(unsafe.Pointer(required(t, r, "record").fields))
		*r = C.baberuth_record{}
		return nil
	})
}

//export go_query
func go_query(question *C.char, given, answer *C.baberuth_record, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		handOver(t, query.Ask(t, C.GoString(question), recordOf(t, given)), answer)
		return nil
	})
}
