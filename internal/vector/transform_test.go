package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTransformStepsMatchTheirTwins(t *testing.T) {
	primes := [3]uint32{1<<30 - 83, 1<<30 - 41, 1<<30 - 35}
	p := primes[2]
	r := rand.New(rand.NewPCG(1, 2))
	residues := func(count int, limit uint32) []uint32 {
		data := slices.Repeat([]uint32{limit - 1}, count)
		for i := range count * r.IntN(2) {
			data[i] = [...]uint32{0, limit - 1, limit / 2, r.Uint32N(limit)}[r.IntN(4)]
		}
		return data
	}
	for count := 1; count <= 2*leavesAtOnce+2; count++ {
		var roots []Factor
		for _, root := range residues(count, p) {
			roots = append(roots, NewFactor(root, p))
		}
		inverses := [3]Factor{NewFactor(r.Uint32N(primes[1]), primes[1]), roots[0], roots[count-1]}
		length, blocksLength := count*LeafLength, count*2*LeafLength*(1+count%3)
		inputs := [][]uint32{
			residues(blocksLength, 4*p), residues(blocksLength, 2*p), residues(length, 4*p), residues(length, 4*p),
			residues(length, 2*primes[0]), residues(length, 2*primes[1]), residues(length, 2*p),
		}
		run := func(cpu CPU) (data [][]uint32) {
			for _, input := range inputs {
				data = append(data, slices.Clone(input))
			}
			cpu.SplitBlocks(data[0], roots, p)
			cpu.JoinBlocks(data[1], roots, p)
			cpu.MulLeaves(new(LeafScratch), data[2], data[2], data[3], roots, NewFactor(1, p), p)
			cpu.MixRadices(data[4], data[5], data[6], &primes, &inverses)
			return data
		}
		want := run(Portable)
		for _, cpu := range Available()[1:] {
			for i, got := range run(cpu) {
				if !slices.Equal(got, want[i]) {
					t.Fatalf("%v: output %d differs for %d roots", cpu, i, count)
				}
			}
		}
	}
}
