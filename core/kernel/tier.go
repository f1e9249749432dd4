package kernel

import "baberuth/core/fault"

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

// Limit uses the named tier, or the best that the CPU has if that is lower.
// No kernel may be running.
func Limit(name string) error {
	tier, err := fault.Choose("BABERUTH_KERNEL", name, tierNames)
	if err == nil {
		active = min(Tier(tier), Best())
	}
	return err
}
