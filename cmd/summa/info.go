package main

import (
	"cmp"
	"fmt"
	"runtime"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"github.com/spf13/cobra"

	"github.com/summa/summa/internal/vector"
)

func newInfoCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "info",
		Short:   "Show the version, the processor's features and the kernels chosen",
		Example: "  summa info",
		Args:    atMost(0),
		RunE: func(*cobra.Command, []string) error {
			var features, available []string
			for _, feature := range []cpuid.FeatureID{cpuid.AVX2, cpuid.FMA3, cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL} {
				if cpuid.CPU.Has(feature) {
					features = append(features, strings.ToLower(feature.String()))
				}
			}
			for _, cpu := range vector.Available() {
				available = append(available, cpu.String())
			}
			return printAligned(fmt.Sprintf("version\t%s (%s, %s/%s)\ncpu\t%s\nfeatures\t%s\nkernels\t%s (available: %s)\nworkers\t%d\n",
				currentVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH,
				cmp.Or(cpuid.CPU.BrandName, "unknown"), cmp.Or(strings.Join(features, " "), "none that summa uses"),
				available[len(available)-1], strings.Join(available, ", "), runtime.GOMAXPROCS(0)))
		},
	}
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Show the version",
		Example: "  summa version",
		Args:    atMost(0),
		RunE:    func(*cobra.Command, []string) error { return printVersion() },
	}
}

func printVersion() error {
	_, err := fmt.Println("summa", currentVersion())
	return err
}
