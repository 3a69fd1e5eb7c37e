package jsonwalk

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
)

// ErrWatch says that a watch ended a survey.
var ErrWatch = errors.New("a watch has ended the survey")

// A Watch is told how many members an array or an object has so far, how many bytes a string has at least, or what a
// whole number is. It reports whether that is too many.
type Watch func(line, count int) (stop bool)

// Watches are by the path of their values, as in `stops [] extra * "`. A word is a key; or * for any key, [] for any
// element, and at the end a quote for a string or 0 for a number.
type Watches map[string]Watch

// A node is a place in a document that is watched, or that leads to one.
type node struct {
	watch    Watch
	children map[string]*node
}

func treeOf(all []Watches) *node {
	root := &node{}
	for _, watches := range all {
		for path, watch := range watches {
			n := root
			for word := range strings.FieldsSeq(path) {
				n = n.grow(word)
			}
			n.watch = watch
		}
	}
	return root
}

func (n *node) grow(word string) *node {
	if n.children == nil {
		n.children = map[string]*node{}
	}
	if n.children[word] == nil {
		n.children[word] = &node{}
	}
	return n.children[word]
}

// member returns the node of a key's value. Like the other methods, it takes nil for a place that nobody watches.
func (n *node) member(key []byte) *node {
	if n == nil || n.children == nil {
		return nil
	}
	if child := n.children[string(key)]; child != nil {
		return child
	}
	return n.children["*"]
}

func (n *node) child(word string) *node {
	if n == nil {
		return nil
	}
	return n.children[word]
}

func (n *node) tell(line, count int) error {
	if n != nil && n.watch != nil && n.watch(line, count) {
		return ErrWatch
	}
	return nil
}

// tellNumber tells of the value at the start of data, if it is a whole number that is all there.
func (n *node) tellNumber(line int, data []byte) error {
	if n = n.child("0"); n == nil {
		return nil
	}
	end := bytes.IndexAny(data, ",} \t\r\n")
	number, _ := strconv.Atoi(string(data[:max(0, end)])) // anything else counts as 0
	return n.tell(line, number)
}
