/* What the glue's files share. The R code has checked every argument's type. */
#ifndef BABERUTH_GLUE_H
#define BABERUTH_GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "baberuth_functions.h"

/* init.c: core_x calls baberuth_x in this process's copy of the library. */
#define DECLARE_CORE(name, parameters, arguments) baberuth_status core_##name parameters;
BABERUTH_FUNCTIONS(DECLARE_CORE)

/* call.c: one call into the library. Between begin and finish, nothing may longjmp. */
typedef struct core_call {
  baberuth_call call;
  baberuth_notices notices;
  baberuth_error error;
  SEXP context, progress, continuation;
  int jumped;
} core_call;

/* Protects one object, which finish releases. */
void begin(core_call *s, SEXP context);
/* Resumes an interrupt, or else leaves any error and notices in the context. */
void finish(core_call *s);

/* records.c: a named list, whose NULL items are left out, until the .Call returns. */
baberuth_record record_of(SEXP list);
/* `finish`, which also frees the record that the call wrote and returns it as a named list. */
SEXP finish_with(core_call *s, baberuth_record *record);

/* handles.c: these return NULL, which the library refuses, for a dead handle. */
baberuth_matrix *matrix_of(SEXP pointer);
baberuth_sampler *sampler_of(SEXP pointer);
baberuth_test *test_of(SEXP pointer);

/* draw.c: `nulls` is a list of the first number, the count, and NULL or the numbers. */
baberuth_selection selection_of(SEXP nulls);
/* Sets those in a named list. R code could copy a large array to do so. */
void set_attributes(SEXP object, SEXP attributes);

/* packed.c */
void register_packed_class(void);

/* matrices.c: whole numbers as the library takes them, until the .Call returns. */
int64_t *as_int64(SEXP numbers);

/* names.c: a character vector, or NULL for that many things with no names. */
baberuth_names names_of(SEXP strings, R_xlen_t count);
/* The same for side 0 or 1 of some dimnames, which may be NULL. */
baberuth_names side_names(SEXP dimnames, int side, R_xlen_t count);

static inline const char *text_of(SEXP string) { return Rf_translateCharUTF8(STRING_ELT(string, 0)); }

#define ROUTINES(X) \
  X(locate_library, 1, (SEXP path)) \
  X(describe_library, 1, (SEXP context)) \
  X(query, 3, (SEXP context, SEXP question, SEXP fields)) \
  X(new_handle, 0, (void)) \
  X(is_live, 1, (SEXP pointer)) \
  X(release, 1, (SEXP pointer)) \
  X(load_dense, 4, (SEXP context, SEXP cells, SEXP dimnames, SEXP options)) \
  X(load_sparse, 7, (SEXP context, SEXP dim, SEXP starts, SEXP indices, SEXP values, SEXP dimnames, SEXP options)) \
  X(load_table, 6, (SEXP context, SEXP numbers, SEXP text, SEXP header, SEXP dimnames, SEXP options)) \
  X(load_margins, 3, (SEXP context, SEXP rows, SEXP cols)) \
  X(count_matrices, 2, (SEXP context, SEXP matrix)) \
  X(match_strata, 7, (SEXP context, SEXP codes, SEXP names, SEXP kept, SEXP side, SEXP dim, SEXP dimnames)) \
  X(new_sampler, 3, (SEXP context, SEXP matrix, SEXP options)) \
  X(check_sampler, 3, (SEXP context, SEXP sampler, SEXP options)) \
  X(about_sampler, 2, (SEXP context, SEXP sampler)) \
  X(sampler_matrix, 2, (SEXP context, SEXP sampler)) \
  X(save_sampler, 2, (SEXP context, SEXP sampler)) \
  X(restore_sampler, 2, (SEXP context, SEXP state)) \
  X(write_dense, 6, (SEXP context, SEXP source, SEXP nulls, SEXP cells, SEXP doubles, SEXP attributes)) \
  X(write_sparse, 6, (SEXP context, SEXP source, SEXP nulls, SEXP cols, SEXP room, SEXP has_values)) \
  X(write_packed, 5, (SEXP context, SEXP sampler, SEXP nulls, SEXP cells, SEXP attributes)) \
  X(take_nulls, 4, (SEXP array, SEXP numbers, SEXP cells, SEXP attributes)) \
  X(group_by_cell, 3, (SEXP array, SEXP cells, SEXP attributes)) \
  X(storage_of, 1, (SEXP x)) \
  X(new_test, 4, (SEXP context, SEXP test, SEXP matrix, SEXP options)) \
  X(run_test, 4, (SEXP context, SEXP test, SEXP sampler, SEXP nulls)) \
  X(test_part, 2, (SEXP context, SEXP test)) \
  X(merge_test, 3, (SEXP context, SEXP test, SEXP part)) \
  X(tabulate_test, 5, (SEXP context, SEXP test, SEXP sampler, SEXP names, SEXP rows)) \
  X(trace, 5, (SEXP context, SEXP sampler, SEXP chains, SEXP length, SEXP points))

#define DECLARE_ROUTINE(name, count, parameters) SEXP r_##name parameters;
ROUTINES(DECLARE_ROUTINE)

#endif
