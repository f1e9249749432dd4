package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/reg"
)

// scatterBMI2 is kernel.Scatter. It fetches the cache line that each list will come to next.
func scatterBMI2() {
	function("scatterBMI2", "func(lists, next, keys, values *uint32, count int)")
	lists, next, keys, values := argument("lists"), argument("next"), argument("keys"), argument("values")
	forRange(argument("count"), func(p Register) {
		key, at, value := GP64(), GP64(), GP32()
		MOVL(itemAt(keys, p), key.As32())
		MOVL(itemAt(next, key), at.As32())
		MOVL(itemAt(values, p), value)
		MOVL(value, itemAt(lists, at))
		PREFETCHT0(itemAt(lists, at).Offset(64))
		INCL(at.As32())
		MOVL(at.As32(), itemAt(next, key))
	})
	RET()
}
