//go:build simulate512 && !purego

package vector

import (
	_ "embed"
	"reflect"

	"github.com/summa/summa/internal/vector/simulate"
)

//go:embed generated_amd64.s
var assembly string

// init offers AVX-512 wherever there is AVX2, and interprets its routines.
func init() {
	program := simulate.Parse(assembly)
	replace := func(pointer any) { program.Replace(reflect.ValueOf(pointer).Elem(), "AVX512") }
	features[len(features)-1].isSupported = hasAVX2
	set := &sets[AVX2|AVX512]
	fields := reflect.ValueOf(set).Elem()
	for i := range fields.NumField() {
		if field := fields.Field(i); field.Kind() == reflect.Func {
			replace(reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Interface())
		}
	}
	for _, kernels := range []map[Schedule]wordKernel{set.wordKernels, set.residueKernels} {
		for schedule, kernel := range kernels {
			replace(&kernel.run)
			kernels[schedule] = kernel
		}
	}
	for schedule, kernel := range set.wideKernels {
		replace(&kernel.run)
		set.wideKernels[schedule] = kernel
	}
}
