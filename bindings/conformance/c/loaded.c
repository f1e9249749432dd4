/* Opens the library at the given path as the packages do, and changes the environment afterwards. */
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
/* A host with another C runtime than the library's changes only the system's copy. */
#define setenv(name, value, replace) SetEnvironmentVariableA(name, value)
#endif

#include "baberuth_loader.h"
#include "check.h"

int main(int count, char **arguments) {
  if (count != 2) return 2;
  __typeof__(baberuth_library_describe) *describe = baberuth_loader_find(arguments[1], "baberuth_library_describe", &error);
  baberuth_library_info info = {.size = sizeof info};
  CHECK(describe && describe(&info, &error) == BABERUTH_OK);
  setenv("BABERUTH_THREADS", "7", 1);
  CHECK(describe && describe(&info, &error) == BABERUTH_OK && info.threads == 7);
  return report("loaded");
}
