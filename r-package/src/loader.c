/* R compiles only the files in this folder, and the loader is shared with Python and C. */
#include "baberuth_loader.c"
