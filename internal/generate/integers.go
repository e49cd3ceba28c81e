package main

// integerRoutines emits the kernels that encode a page of integers, and the one that weighs
// limbs. They wait on memory or are brief, so AVX-512 shares them.
func (e *emitter) integerRoutines() {
	if !e.isAVX512() {
		e.subtract()
		e.narrow()
		e.weigh()
	}
}

// subtract emits the routine that finds differences and their extremes. AVX2 has no minimum
// of 64-bit elements, so it compares and blends. Two chains keep each from waiting on itself.
func (e *emitter) subtract() {
	const chains = 2
	e.begin("subtract", "func(dst, a, b *int64, count int, least, greatest *int64)",
		"sets dst to a-b, for a positive multiple of 8 words.",
		"It lowers the 8 words at least, and raises the 8 at greatest, to bound the differences.")
	dst := e.argument("dst")
	a := e.argument("a")
	b := e.argument("b")
	count := e.argument("count")
	least := e.argument("least")
	greatest := e.argument("greatest")
	var lows, highs [chains]vectorRegister
	for i := range chains {
		lows[i] = e.vector("the least so far")
		highs[i] = e.vector("the greatest so far")
		e.move(at(least, i*e.vectorBytes), lows[i])
		e.move(at(greatest, i*e.vectorBytes), highs[i])
	}
	difference := e.vector("differences")
	isBeyond := e.vector("which of them pass a bound")
	e.repeat("next_words", count, chains*e.wordsPerVector(), func() {
		for i := range chains {
			e.move(at(a, i*e.vectorBytes), difference)
			e.VPSUBQ(at(b, i*e.vectorBytes), difference, difference)
			e.move(difference, at(dst, i*e.vectorBytes))
			e.VPCMPGTQ(difference, lows[i], isBeyond)
			e.VBLENDVPD(isBeyond, difference, lows[i], lows[i])
			e.VPCMPGTQ(highs[i], difference, isBeyond)
			e.VBLENDVPD(isBeyond, difference, highs[i], highs[i])
		}
		for _, pointer := range []op{dst, a, b} {
			e.advance(pointer, chains*e.vectorBytes)
		}
	})
	for i := range chains {
		e.move(lows[i], at(least, i*e.vectorBytes))
		e.move(highs[i], at(greatest, i*e.vectorBytes))
	}
	e.end()
}

// narrow emits the routine that keeps the low bytes of each word. A shuffle closes up the
// two words in each half of a vector, and each half is stored over the waste of the last.
func (e *emitter) narrow() {
	e.begin("narrow", "func(out *byte, words *int64, count int, least int64, order *byte, pairBytes int)",
		"stores pairBytes for each two words less least, picked by the 16 indices at order.",
		"count is a positive multiple of 4. The last store takes 16 bytes.")
	out := e.argument("out")
	words := e.argument("words")
	count := e.argument("count")
	pairBytes := e.argument("pairBytes")
	least := e.spreadArgument("least")
	order := e.vector("the shuffle")
	e.VBROADCASTI128(at(e.argument("order"), 0), order)
	v := e.vector("four words, as they close up")
	e.repeat("next_words", count, e.wordsPerVector(), func() {
		e.move(at(words, 0), v)
		e.VPSUBQ(least, v, v)
		e.VPSHUFB(order, v, v)
		e.VMOVDQU(v.AsX(), at(out, 0))
		e.VEXTRACTI128(imm(1), v, at(out, 0).Idx(pairBytes, 1))
		e.LEAQ(at(out, 0).Idx(pairBytes, 2), out)
		e.advance(words, e.vectorBytes)
	})
	e.end()
}

// weigh emits the routine that multiplies limbs by weights of 64 bits, half a weight at a
// time. A product is below 2^32·10^8, so a word holds the sum of 42 of them.
func (e *emitter) weigh() {
	const swapHalves = 0b10_11_00_01 // for VPSHUFD: those of each word
	e.begin("weigh", "func(sums *uint64, limbs *uint32, weights *uint64, count int)",
		"sets 8 sums to those of each fourth limb times its weight's low half, and then its high half.",
		"count is a positive multiple of 4, and at most 168.")
	sums := e.argument("sums")
	limbs := e.argument("limbs")
	weights := e.argument("weights")
	count := e.argument("count")
	low := e.zero("the sums with the low halves")
	high := e.zero("the sums with the high halves")
	four := e.vector("four limbs")
	product := e.vector("products")
	e.repeat("next_limbs", count, e.wordsPerVector(), func() {
		e.VPMOVZXDQ(at(limbs, 0), four)
		e.VPMULUDQ(at(weights, 0), four, product)
		e.VPADDQ(product, low, low)
		e.VPSHUFD(imm(swapHalves), at(weights, 0), product)
		e.VPMULUDQ(product, four, product)
		e.VPADDQ(product, high, high)
		e.advance(limbs, limbBytes*e.wordsPerVector())
		e.advance(weights, e.vectorBytes)
	})
	e.move(low, at(sums, 0))
	e.move(high, at(sums, e.vectorBytes))
	e.end()
}
