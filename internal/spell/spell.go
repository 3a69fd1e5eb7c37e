// Package spell finds the name that was meant by one that is mistyped.
package spell

import "strings"

// Nearest returns the name that the typed one is most likely a slip for, if any is close.
func Nearest(typed string, names []string) (best string, ok bool) {
	typed = strings.ToLower(typed)
	least := 1 + min(len(typed)/2, 2)
	for _, name := range names {
		distance := editDistance(typed, name)
		if len(typed) > 2 && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name)) {
			distance = min(distance, 1)
		}
		if distance < least {
			best, least = name, distance
		}
	}
	return best, best != ""
}

// editDistance counts the bytes to insert, delete or replace to turn a into b.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
