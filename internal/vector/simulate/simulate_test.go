package simulate

import (
	"reflect"
	"slices"
	"testing"
)

const assembly = `
TEXT ·doubleSimulated(SB), NOSPLIT, $0-28
	MOVQ values_base+0(FP), AX
	MOVQ values_len+8(FP), CX
next: // a comment
	VMOVDQU64 -64(AX)(CX*4), Z0
	VPADDD    Z0, Z0, Z0
	VMOVDQU64 Z0, -64(AX)(CX*4)
	SUBQ      $+16, CX
	JG        next
	VMOVD     X0, AX
	MOVL      AX, ret+24(FP)
	RET
`

func doubleSimulated([]uint32) uint32 { panic("the routine was not replaced") }

func TestARoutineIsReplacedByItsText(t *testing.T) {
	double := doubleSimulated
	Parse(assembly).Replace(reflect.ValueOf(&double).Elem(), "Simulated")
	values := slices.Repeat([]uint32{21, 1 << 31}, 16)
	if first := double(values); first != 42 || !slices.Equal(values, slices.Repeat([]uint32{42, 0}, 16)) {
		t.Errorf("got %d and %v", first, values)
	}
}
