package kernel

// Scatter appends each value to the list that its key names, as a transpose of index lists does. It writes value p
// to lists[next[keys[p]]], and advances that entry of next. Keys and places must be in range.
//
// If the lists are too large for the cache, ahead should be set. Assembly then fetches what follows each place.
func Scatter(lists, next, keys, values []uint32, ahead bool) {
	if ahead && len(keys) > 0 {
		scatterAhead(lists, next, keys, values[:len(keys)])
	} else {
		scatterPortable(lists, next, keys, values)
	}
}

func scatterPortable(lists, next, keys, values []uint32) {
	values = values[:len(keys)]
	for p, key := range keys {
		at := next[key]
		lists[at], next[key] = values[p], at+1
	}
}
