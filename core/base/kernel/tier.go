package kernel

import (
	"slices"

	"baberuth/core/base/fault"
)

// Tier is a set of CPU features that the kernels may use.
type Tier int

// The tiers, slowest first.
const (
	Portable Tier = iota
	AVX2          // with BMI2 and POPCNT
	AVX512        // with VBMI, VBMI2, BITALG, VPOPCNTDQ and GFNI
)

var tierNames = []string{"portable", "avx2", "avx512"}

func (t Tier) String() string { return tierNames[t] }

var active = Best()

// Active returns the tier in use.
func Active() Tier { return active }

// Limit switches to the named tier, or to the best one that the CPU supports if that is lower. It
// must not be called while a kernel is running.
func Limit(name string) error {
	tier := slices.Index(tierNames, name)
	if tier < 0 {
		return fault.New(fault.Argument, "%s", fault.NotAChoice("BABERUTH_KERNEL", name, tierNames))
	}
	active = min(Tier(tier), Best())
	return nil
}
