package evolve

import "math/rand/v2"

// OX describes evolution with the order crossover (Davis, 1985).
var OX = define("evolve-ox", "breeds giant tours by order crossover, then splits and repairs", crossOrders)

func crossOrders(a, b []int32, stops int, rng *rand.Rand) []int32 {
	return crossAt(a, b, stops, rng.IntN(len(a)), 1+rng.IntN(len(a)))
}

// crossAt keeps a stretch of a in its place. From the end of it on, and round again, the rest come in the order of b.
func crossAt(a, b []int32, stops, first, length int) []int32 {
	n := len(a)
	child, kept := make([]int32, n), make([]bool, stops)
	for i := first; i < first+length; i++ {
		child[i%n], kept[a[i%n]] = a[i%n], true
	}
	free := first + length
	for i := range n {
		if c := b[(first+length+i)%n]; !kept[c] {
			child[free%n] = c
			free++
		}
	}
	return child
}
