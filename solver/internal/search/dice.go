package search

import "math/bits"

// Dice are a generator for inner loops: Wang Yi's wyrand, whose few instructions inline where a rand.Rand makes a
// call through an interface. Any value is a good seed.
type Dice uint64

// Bits returns 64 random bits.
func (d *Dice) Bits() uint64 {
	*d += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*d), uint64(*d)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below returns a number from 0 to n-1, for n below 2^32.
func (d *Dice) Below(n int) int { return int(d.Bits() >> 32 * uint64(n) >> 32) }

// Float returns a number from 0 up to, but not including, 1.
func (d *Dice) Float() float64 { return float64(int64(d.Bits()>>11)) / (1 << 53) }
