// Package machine finds out how many threads and how much memory the process may use.
//
// Go ends the whole process, and with it the user's R or Python session, when it cannot allocate
// memory or start a thread. So the library checks first. [FreeMemory] and [SpareMemory] answer the
// memory checks of package work, [Threads] picks the number of threads for a call, and a [Pool]
// shares the threads that the limits allow among all calls.
//
// On Linux the limits come from /proc, from the process's control groups (cgroups, which containers
// and job schedulers use) and from its resource limits (ulimit). On other systems only the number
// of CPUs and the installed memory are known.
package machine
