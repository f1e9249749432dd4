/* An ALTREP class for an integer array of nulls. It stores one bit for each cell, and expands to
 * plain integers only when R asks for a pointer to its data.
 *
 * While the array is packed, data1 is a raw vector that holds a `packed`. That never changes, so
 * copies of the array share it. Once the array is expanded, data2 is the plain vector, which R
 * may write to, and data1 is NULL. The class defines no serialized state, so R saves a plain
 * array, which can be read without this package. */
#include <stddef.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include "glue.h"

#include <R_ext/Rdynload.h> /* before Altrep.h, which uses its DllInfo */

#include <R_ext/Altrep.h>

typedef struct packed {
  R_xlen_t cells, bytes; /* in one null, which is padded to whole bytes */
  R_xlen_t count;        /* the number of nulls */
  uint8_t bits[];
} packed;

static R_altrep_class_t packed_class;
static int cells_of_byte[256][8]; /* the eight bits of each byte, as integers */

static const packed *packed_of(SEXP x) { return (const packed *)RAW(R_altrep_data1(x)); }

static int is_expanded(SEXP x) { return R_altrep_data2(x) != R_NilValue; }

static int bit_at(const uint8_t *bits, R_xlen_t cell) { return bits[cell >> 3] >> (cell & 7) & 1; }

/* Unpacks cells `cell` to end - 1 of one null. */
static void unpack_part(const uint8_t *bits, R_xlen_t cell, R_xlen_t end, int *out) {
  for (; cell < end && cell % 8 != 0; cell++) *out++ = bit_at(bits, cell);
  for (; cell + 8 <= end; cell += 8, out += 8) memcpy(out, cells_of_byte[bits[cell >> 3]], sizeof cells_of_byte[0]);
  for (; cell < end; cell++) *out++ = bit_at(bits, cell);
}

/* Unpacks `count` elements of the array from `start` on, which may span several nulls. */
static void unpack(const packed *p, R_xlen_t start, R_xlen_t count, int *out) {
  for (R_xlen_t null = start / p->cells, cell = start % p->cells; count > 0; null++, cell = 0) {
    R_xlen_t some = count < p->cells - cell ? count : p->cells - cell;
    unpack_part(p->bits + null * p->bytes, cell, cell + some, out);
    out += some, count -= some;
  }
}

/* Allocates a plain integer vector for `count` nulls. Linux grants more memory than it has, and
 * kills the process when that is used, so the library first checks that a large vector fits. */
static SEXP new_plain(R_xlen_t count, R_xlen_t cells) {
  const double worth_asking = 1 << 24; /* bytes; the check is too slow for every small vector */
  const double bytes = (double)cells * sizeof(int);
  baberuth_error error;
  if (count * bytes > worth_asking && core_check_memory("nulls", (double)count, bytes, &error) != BABERUTH_OK) {
    SEXP call = PROTECT(Rf_lang3(Rf_install("fail"), R_NilValue, R_NilValue));
    SETCADR(call, Rf_mkString("R needs these nulls as plain integers, but "));
    SETCADDR(call, Rf_mkString(error.message));
    Rf_eval(call, PROTECT(R_FindNamespace(PROTECT(Rf_mkString("baberuth")))));
    UNPROTECT(3);
  }
  SEXP plain = Rf_allocVector(INTSXP, count * cells);
#ifdef MADV_HUGEPAGE
  /* Ask for huge pages, of 2 MB, as the library does for the arrays that it fills. Page faults
   * would otherwise double the time. */
  const uintptr_t huge = 1 << 21, start = ((uintptr_t)INTEGER(plain) + huge - 1) / huge * huge;
  const uintptr_t end = (uintptr_t)(INTEGER(plain) + XLENGTH(plain)) / huge * huge;
  if (start < end) madvise((void *)start, end - start, MADV_HUGEPAGE);
#endif
  return plain;
}

static R_xlen_t packed_length(SEXP x) {
  return is_expanded(x) ? XLENGTH(R_altrep_data2(x)) : packed_of(x)->count * packed_of(x)->cells;
}

static void *packed_memory(SEXP x, Rboolean writeable) {
  (void)writeable;
  if (!is_expanded(x)) {
    PROTECT(x);
    SEXP plain = new_plain(packed_of(x)->count, packed_of(x)->cells);
    unpack(packed_of(x), 0, XLENGTH(plain), INTEGER(plain));
    R_set_altrep_data2(x, plain);
    R_set_altrep_data1(x, R_NilValue);
    UNPROTECT(1);
  }
  return INTEGER(R_altrep_data2(x));
}

static const void *packed_memory_or_null(SEXP x) { return is_expanded(x) ? INTEGER(R_altrep_data2(x)) : NULL; }

static int packed_element(SEXP x, R_xlen_t i) {
  if (is_expanded(x)) return INTEGER(R_altrep_data2(x))[i];
  const packed *p = packed_of(x);
  return bit_at(p->bits + i / p->cells * p->bytes, i % p->cells);
}

static R_xlen_t packed_region(SEXP x, R_xlen_t start, R_xlen_t count, int *out) {
  if (is_expanded(x)) return INTEGER_GET_REGION(R_altrep_data2(x), start, count, out);
  R_xlen_t left = packed_length(x) - start;
  if (count > left) count = left;
  unpack(packed_of(x), start, count, out);
  return count;
}

/* A packed array shares its bits with the copy. For an expanded one, returning NULL tells R to
 * make an ordinary copy. R adds the attributes either way. */
static SEXP packed_copy(SEXP x, Rboolean deep) {
  (void)deep;
  return is_expanded(x) ? NULL : R_new_altrep(packed_class, R_altrep_data1(x), R_NilValue);
}

static int packed_has_no_na(SEXP x) { return !is_expanded(x); }

void register_packed_class(void) {
  for (int byte = 0; byte < 256; byte++) {
    for (int bit = 0; bit < 8; bit++) cells_of_byte[byte][bit] = byte >> bit & 1;
  }
  /* R disables the arrays of a class when its DLL is unloaded, so the class is registered with
   * no DLL. That is safe because the loader keeps this code in the process from the first call
   * on. */
  packed_class = R_make_altinteger_class("packed_nulls", "baberuth", NULL);
  R_set_altrep_Length_method(packed_class, packed_length);
  R_set_altrep_Duplicate_method(packed_class, packed_copy);
  R_set_altvec_Dataptr_method(packed_class, packed_memory);
  R_set_altvec_Dataptr_or_null_method(packed_class, packed_memory_or_null);
  R_set_altinteger_Elt_method(packed_class, packed_element);
  R_set_altinteger_Get_region_method(packed_class, packed_region);
  R_set_altinteger_No_NA_method(packed_class, packed_has_no_na);
}

/* Draws nulls, of `cells` cells each, into a new packed array. */
SEXP r_write_packed(SEXP context, SEXP sampler, SEXP nulls, SEXP cells, SEXP attributes) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  R_xlen_t each = size_of(Rf_asReal(cells), 1), bytes = (each + 7) / 8, count = (R_xlen_t)selection.count;
  size_of((double)each * (double)count, 0);
  SEXP raw = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)offsetof(packed, bits) + count * bytes));
  packed *p = (packed *)RAW(raw);
  p->cells = each, p->bytes = bytes, p->count = count;
  baberuth_dense_output output = {.cells = p->bits, .length = count * bytes, .type = BABERUTH_BIT,
                                  .order = BABERUTH_BY_COLUMNS};
  begin_call(&s, context);
  core_draw_dense(sampler_of(sampler), &selection, &output, &s.call, &s.error);
  finish_call(&s);
  SEXP result = PROTECT(R_new_altrep(packed_class, raw, R_NilValue));
  set_attributes(result, attributes);
  UNPROTECT(2);
  return result;
}

/* Copies whole nulls, numbered from 1, out of any integer array. R's own subsetting would fetch
 * one cell at a time. */
SEXP r_take_nulls(SEXP array, SEXP numbers, SEXP cells, SEXP attributes) {
  enum { nulls_between_checks = 16 };
  R_xlen_t each = size_of(Rf_asReal(cells), 1);
  SEXP result = PROTECT(new_plain(XLENGTH(numbers), each));
  for (R_xlen_t n = 0; n < XLENGTH(numbers); n++) {
    R_xlen_t number = INTEGER_ELT(numbers, n);
    if (number < 1 || number > XLENGTH(array) / each) Rf_error("subscript out of bounds");
    INTEGER_GET_REGION(array, (number - 1) * each, each, INTEGER(result) + n * each);
    if (n % nulls_between_checks == nulls_between_checks - 1) R_CheckUserInterrupt();
  }
  set_attributes(result, attributes);
  UNPROTECT(1);
  return result;
}

/* Copies an integer array so that each cell's values in all the nulls lie together. */
SEXP r_group_by_cell(SEXP array, SEXP cells, SEXP attributes) {
  enum { at_once = 256 }; /* cells to copy at a time, so that their part of the result stays in the cache */
  R_xlen_t each = size_of(Rf_asReal(cells), 1), count = XLENGTH(array) / each;
  SEXP result = PROTECT(new_plain(count, each));
  for (R_xlen_t first = 0; first < each; first += at_once) {
    int some[at_once], *out = INTEGER(result) + first * count;
    R_xlen_t length = each - first < at_once ? each - first : at_once;
    for (R_xlen_t null = 0; null < count; null++) {
      INTEGER_GET_REGION(array, null * each + first, length, some);
      for (R_xlen_t cell = 0; cell < length; cell++) out[cell * count + null] = some[cell];
    }
    R_CheckUserInterrupt();
  }
  set_attributes(result, attributes);
  UNPROTECT(1);
  return result;
}

/* Returns "packed" or "expanded" for an array of this class, and "plain" for any other. */
SEXP r_storage_of(SEXP x) {
  return Rf_mkString(!R_altrep_inherits(x, packed_class) ? "plain" : is_expanded(x) ? "expanded" : "packed");
}
