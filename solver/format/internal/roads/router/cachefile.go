package router

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"time"
)

// A table's file is a list of records, each of little-endian words of 32 bits, and then their CRC-32. The first record
// has the magic word, the version, the number of places, the minute since 1970 in which the oldest leg was fetched, and
// the probe's legs. The second has the places, and each further one a row of legs.
const (
	tableMagic   = 0x42545643 // "CVTB"
	tableVersion = 1
	probeSide    = 5
	headPairs    = 2 + probeSide*probeSide
	mostPlaces   = 1 << 16
)

var errDamaged = errors.New("it is damaged")

// A head is all of a table but its rows.
type head struct {
	fetched time.Time
	probe   [probeSide * probeSide]Leg
	places  []Point
}

func recordSize(pairs int) int64 { return 8*int64(pairs) + 4 }

func rowOffset(places, row int) int64 { return recordSize(headPairs) + int64(1+row)*recordSize(places) }

func fileSize(places int) int64 { return rowOffset(places, places) }

// writeTable writes every pair of words as a [Leg].
func writeTable(w io.Writer, h head, g grid) error {
	buffer := bufio.NewWriter(w) // it keeps its first error for Flush
	var record []byte
	write := func(pairs []Leg) {
		record = record[:0]
		for _, pair := range pairs {
			record = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(record, pair.Time), pair.Length)
		}
		record = binary.LittleEndian.AppendUint32(record, crc32.ChecksumIEEE(record))
		_, _ = buffer.Write(record)
	}
	write(append([]Leg{{tableMagic, tableVersion}, {uint32(len(h.places)), uint32(h.fetched.Unix() / 60)}}, h.probe[:]...))
	places := make([]Leg, len(h.places))
	for i, place := range h.places {
		places[i] = Leg{uint32(place[0]), uint32(place[1])}
	}
	write(places)
	for from := range g.places {
		write(g.row(from))
	}
	return buffer.Flush()
}

func readRecord(r io.ReaderAt, offset int64, pairs []Leg) error {
	record := make([]byte, recordSize(len(pairs)))
	if _, err := r.ReadAt(record, offset); errors.Is(err, io.EOF) {
		return errDamaged
	} else if err != nil {
		return err
	}
	if end := 8 * len(pairs); crc32.ChecksumIEEE(record[:end]) != binary.LittleEndian.Uint32(record[end:]) {
		return errDamaged
	}
	for i := range pairs {
		pairs[i] = Leg{binary.LittleEndian.Uint32(record[8*i:]), binary.LittleEndian.Uint32(record[8*i+4:])}
	}
	return nil
}

func readHead(r io.ReaderAt) (h head, err error) {
	var first [headPairs]Leg
	if err := readRecord(r, 0, first[:]); err != nil {
		return h, err
	}
	count, minute := first[1].Time, first[1].Length
	if first[0] != (Leg{tableMagic, tableVersion}) || count == 0 || count > mostPlaces {
		return h, errDamaged
	}
	places := make([]Leg, count)
	if err := readRecord(r, recordSize(headPairs), places); err != nil {
		return h, err
	}
	h.fetched = time.Unix(60*int64(minute), 0)
	copy(h.probe[:], first[2:])
	for _, place := range places {
		h.places = append(h.places, Point{int32(place.Time), int32(place.Length)})
	}
	return h, nil
}

// readRows fills in the legs between the places that a grid shares with the table, and returns which those are.
func (h head) readRows(r io.ReaderAt, g grid) (known []bool, err error) {
	known, indexes := make([]bool, len(g.places)), make([]int, len(g.places))
	for i, place := range g.places {
		indexes[i], known[i] = find(h.places, place)
	}
	row := make([]Leg, len(h.places))
	for from := range g.places {
		if !known[from] {
			continue
		}
		if err := readRecord(r, rowOffset(len(row), indexes[from]), row); err != nil {
			return nil, err
		}
		for to := range g.places {
			if known[to] {
				g.row(from)[to] = row[indexes[to]]
			}
		}
	}
	return known, nil
}

// A stored table is one in a file.
type stored struct {
	head
	path string
}

func openStored(path string) (stored, error) {
	file, err := os.Open(path)
	if err != nil {
		return stored{path: path}, err
	}
	defer file.Close()
	h, err := readHead(file)
	return stored{h, path}, err
}

func (s stored) copyTo(g grid) (known []bool, err error) {
	file, err := os.Open(s.path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return s.readRows(file, g)
}
