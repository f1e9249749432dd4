/* The functions of baberuth.h, for another R package.
 *
 * Add baberuth to LinkingTo and Imports, import something from it in NAMESPACE so
 * that it is loaded, and include this header in place of baberuth.h. Make the
 * first call of each function on R's main thread. Calls work after a fork, but
 * handles made before it do not. */
#ifndef BABERUTH_R_H
#define BABERUTH_R_H

#include <R_ext/Rdynload.h>

#define BABERUTH_API static inline
#include "baberuth_functions.h"

#define BABERUTH_IMPORT(type, name, parameters, arguments)                                             \
  static inline type baberuth_##name parameters {                                                      \
    static type(*function) parameters;                                                                 \
    if (!function) function = (type(*) parameters)(void (*)(void))R_GetCCallable("baberuth", "baberuth_" #name); \
    return function arguments;                                                                         \
  }
#define BABERUTH_IMPORT_STATUS(name, parameters, arguments) BABERUTH_IMPORT(baberuth_status, name, parameters, arguments)

BABERUTH_IMPORT(int32_t, abi_version, (void), ())
BABERUTH_FUNCTIONS(BABERUTH_IMPORT_STATUS)

#endif
