package evolve

import "math/rand/v2"

// ER describes evolution with edge recombination (Whitley, Starkweather and Fuquay, 1989). Windows give a tour a
// direction, so the edges here are arcs.
var ER = define("evolve-er", "breeds giant tours by edge recombination, then splits and repairs", recombineEdges)

// A union holds the arcs of two tours, each closed to a ring, and knows which customers the child has.
type union struct {
	next  [][2]int32 // by customer, its successor in each parent
	taken []bool
}

// recombineEdges follows the parents' arcs for as long as any leads to a customer that the child lacks. At a dead
// end it goes on with the first such customer of a, which is likely to begin a route or what is left of one.
func recombineEdges(a, b []int32, stops int, rng *rand.Rand) []int32 {
	u := union{next: make([][2]int32, stops), taken: make([]bool, stops)}
	for i := range a {
		u.next[a[i]][0], u.next[b[i]][1] = a[(i+1)%len(a)], b[(i+1)%len(b)]
	}
	child := make([]int32, 0, len(a))
	for _, c := range a {
		for ; !u.taken[c]; c = u.successor(c, rng) {
			child, u.taken[c] = append(child, c), true
		}
	}
	return child
}

// successor returns, of the two that follow c, the one with fewer ways on: it is the likelier to be stranded later. It
// returns one that is taken only if both are.
func (u *union) successor(c int32, rng *rand.Rand) int32 {
	x, y := u.next[c][0], u.next[c][1]
	switch waysX, waysY := u.ways(x), u.ways(y); {
	case u.taken[y]:
		return x
	case u.taken[x] || waysY < waysX || waysY == waysX && rng.IntN(2) == 0:
		return y
	default:
		return x
	}
}

// ways counts the different customers that follow c and are not taken.
func (u *union) ways(c int32) (n int) {
	x, y := u.next[c][0], u.next[c][1]
	if !u.taken[x] {
		n++
	}
	if !u.taken[y] && y != x {
		n++
	}
	return n
}
