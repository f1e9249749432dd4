package conformance

import (
	"os"
	"os/exec"
	"regexp"
	"testing"
)

// On arm64 the compiler turns x*y + z into one fused multiply-add, unless the product is wrapped in
// float64(). That skips a rounding, so a mean or a chain's length could differ from that on x86.
// This test compiles the core for arm64 and looks for such instructions.
func TestNoProductIsFusedOnArm64(t *testing.T) {
	build := exec.Command("go", "build", "-gcflags=baberuth/core/...=-S", "baberuth/core/...")
	build.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	assembly, err := build.CombinedOutput()
	if err != nil || !regexp.MustCompile(`\tFMULD\t`).Match(assembly) {
		t.Fatalf("no assembly to look through: %v\n%.1000s", err, assembly)
	}
	for _, found := range regexp.MustCompile(`\((\S+)\)\tFN?M(ADD|SUB)[DS]\t`).FindAllSubmatch(assembly, -1) {
		t.Errorf("a product is fused at %s", found[1])
	}
}
