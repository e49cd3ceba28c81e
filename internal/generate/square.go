package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	// A tile is the products of tileRows consecutive limbs that fall in tileColumns columns.
	tileRows    = 2
	tileColumns = 4
	// tilePadding is how many zeros follow the number, so that no tile is cut short.
	tilePadding = 4
)

// A tiledSquare emits the squaring of one vector's lanes, four columns at a time.
//
// squareLanes loads two limbs for each product, and shifts both for the odd lanes. Here
// the number is first copied with its odd lanes apart, and a tile makes 8 products of 7
// loads. So the multipliers are always busy.
//
// Columns 4k to 4k+3 take whole tiles from the limbs below 2k, since those meet only
// higher limbs there. The rest of their products lie within limbs 2k to 2k+3.
type tiledSquare struct {
	longProduct
	columnSums [2][tileColumns]vectorRegister // for even lanes, and for odd
	rows       [tileRows]vectorRegister
}

func (e *emitter) squareTiles() {
	e.begin("squareTiles", "func(dst, a, scratch *uint32, count int)",
		"sets dst to a*a, in the lanes of one vector. a has count limbs, from 1 to 1,800, and dst twice that.",
		"scratch has room for two vectors for each of count+4 limbs.")
	s := &tiledSquare{longProduct: longProduct{emitter: e}}
	s.dst = e.argument("dst")
	scratch := e.argument("scratch")
	count := e.argument("count")
	s.takeRegisters()
	s.copyApart(e.argument("a"), e.copyOf(scratch), e.copyOf(count))

	e.Comment("middle is limb 2k. The tiles start at low and high, limbs whose numbers sum to 4k.")
	middle, low, high := e.copyOf(scratch), e.copyOf(scratch), e.copyOf(scratch)
	firstZero := e.copyOf(count)
	e.IMUL3Q(operand.U32(s.copyBytes()), firstZero, firstZero)
	e.ADDQ(scratch, firstZero)
	e.Label("next_columns")
	s.sumTiles(e.copyOf(low), e.copyOf(high), middle)
	s.addMiddle(middle)
	for column := range tileColumns {
		sums := [2]vectorRegister{s.columnSums[0][column], s.columnSums[1][column]}
		for half, sum := range sums {
			s.carry(sum, s.carries[half])
		}
		s.store(sums)
		e.advance(s.dst, lanesBytes)
		if column%2 == 1 {
			e.Comment("Each limb of a gives two columns.")
			e.DECQ(count)
			e.JE(operand.LabelRef("done"))
		}
	}
	e.Comment("Move high up four limbs. Where it would pass the first zero, move low instead, two at a time.")
	e.advance(middle, tileRows*s.copyBytes())
	e.advance(high, tileColumns*s.copyBytes())
	e.Label("check_high")
	e.CMPQ(high, firstZero)
	e.JBE(operand.LabelRef("next_columns"))
	e.advance(high, -tileRows*s.copyBytes())
	e.advance(low, tileRows*s.copyBytes())
	e.JMP(operand.LabelRef("check_high"))
	e.Label("done")
	e.end()
}

// takeRegisters needs one more than AVX2 has, so one constant goes to the stack.
func (s *tiledSquare) takeRegisters() {
	s.loadConstants()
	s.x = s.roughInverse.(vectorRegister)
	s.roughInverse = s.AllocLocal(s.vectorBytes)
	s.move(s.x, s.roughInverse)
	s.y = s.scratch()
	s.rows = [tileRows]vectorRegister{s.scratch(), s.scratch()}
	for half, lanes := range []string{"even", "odd"} {
		s.carries[half] = s.zero("the " + lanes + " lanes' carries")
		for column := range tileColumns {
			s.columnSums[half][column] = s.vector("a column of the " + lanes + " lanes")
		}
	}
}

// copyBytes is the size of a limb in the copy: a vector for the even lanes, and one for the odd.
func (s *tiledSquare) copyBytes() int { return 2 * s.vectorBytes }

// limbAt addresses the even or the odd half of a limb in the copy.
func (s *tiledSquare) limbAt(pointer reg.Register, limb, half int) op {
	return at(pointer, limb*s.copyBytes()+half*s.vectorBytes)
}

func (s *tiledSquare) copyApart(from, to, count reg.Register) {
	s.Comment("Copy each limb as it is, and again with its odd lanes moved down. Then pad with zeros.")
	s.repeat("next_limb", count, 1, func() {
		s.move(at(from, 0), s.x)
		s.VPSRLQ(imm(32), s.x, s.y)
		s.move(s.x, s.limbAt(to, 0, 0))
		s.move(s.y, s.limbAt(to, 0, 1))
		s.advance(from, lanesBytes)
		s.advance(to, s.copyBytes())
	})
	s.clear(s.x)
	for limb := range tilePadding {
		s.move(s.x, s.limbAt(to, limb, 0))
		s.move(s.x, s.limbAt(to, limb, 1))
	}
}

// addProduct adds a*b to a sum. It overwrites y.
func (s *tiledSquare) addProduct(a op, b, sum vectorRegister) {
	s.VPMULUDQ(a, b, s.y)
	s.VPADDQ(s.y, sum, sum)
}

// sumTiles sets the columns to the products of the limbs from low up to middle.
func (s *tiledSquare) sumTiles(low, high, middle reg.Register) {
	for _, sums := range s.columnSums {
		for _, sum := range sums {
			s.clear(sum)
		}
	}
	s.CMPQ(low, middle)
	s.unless(s.JAE, "tiles_done", func() {
		s.Label("next_tile")
		for half, sums := range s.columnSums {
			s.Comment("Limb low+i times limb high+j belongs to column i+j.")
			for i, row := range s.rows {
				s.move(s.limbAt(low, i, half), row)
			}
			for j := 1 - tileRows; j < tileColumns; j++ {
				s.move(s.limbAt(high, j, half), s.x)
				for i, row := range s.rows {
					if 0 <= i+j && i+j < tileColumns {
						s.addProduct(s.x, row, sums[i+j])
					}
				}
			}
		}
		s.advance(low, tileRows*s.copyBytes())
		s.advance(high, -tileRows*s.copyBytes())
		s.CMPQ(low, middle)
		s.JB(operand.LabelRef("next_tile"))
	})
}

// addMiddle completes the columns with the products of the limbs from middle on.
func (s *tiledSquare) addMiddle(middle reg.Register) {
	for half, sums := range s.columnSums {
		s.Comment("Add the last products of two different limbs, double the columns, and add the squares.")
		for i, row := range s.rows {
			s.move(s.limbAt(middle, i, half), row)
			for j := i + 1; i+j < tileColumns; j++ {
				s.addProduct(s.limbAt(middle, j, half), row, sums[i+j])
			}
		}
		for _, sum := range sums {
			s.VPADDQ(sum, sum, sum)
		}
		for i, row := range s.rows {
			s.addProduct(row, row, sums[2*i])
		}
	}
}
