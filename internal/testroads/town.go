package testroads

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// TownSide is the number of crossings along each side of the town.
const TownSide = 40

// A Place is a longitude and a latitude.
type Place [2]float64

// At returns a place by the blocks east and north of the town's south-west corner. A block is some 215 m long.
func At(east, north float64) Place {
	return Place{math.Round((5+0.003*east)*1e6) / 1e6, math.Round((50.1+0.002*north)*1e6) / 1e6}
}

// Places beyond the town.
var (
	// Islet is on a small island, about 700 m from the town. Servers move it ashore.
	Islet = At(-3.3, 11)
	// Island is on an island so large that they leave it there, with no route to the town.
	Island = At(10.5, -20)
	// Overseas is on another, 100 km away.
	Overseas = At(10.5, 465)
	// Outpost is in a village 450 km from the town, with a road to it.
	Outpost = At(2104.5, 4)
)

// Scatter returns places in the town, which depend only on the seed.
func Scatter(n int, seed uint64) []Place {
	random, places := rand.New(rand.NewPCG(seed, 0)), make([]Place, n)
	for i := range places {
		places[i] = At(random.Float64()*(TownSide-1), random.Float64()*(TownSide-1))
	}
	return places
}

// Table returns a table of stops. The first place is the depot, and each other has its index as its id.
func Table(places []Place) string {
	var table strings.Builder
	fmt.Fprintf(&table, "id,lon,lat,demand\ndepot,%f,%f,\n", places[0][0], places[0][1])
	for i, place := range places[1:] {
		fmt.Fprintf(&table, "%d,%f,%f,1\n", i+1, place[0], place[1])
	}
	return table.String()
}

// A drawing is a map in OpenStreetMap's XML.
type drawing struct {
	nodes, ways strings.Builder
	ids         map[Place]int
	wayCount    int
}

// townMap draws grids of residential streets, of which every other one in the town is one-way.
func townMap() string {
	d := &drawing{ids: map[Place]int{}}
	d.grid(0, 0, TownSide, true)
	d.grid(-5, 10, 3, false)
	d.grid(0, -40, 24, false)
	d.grid(0, 455, 24, false)
	d.grid(2100, 0, 8, false)
	for east := TownSide - 1; east < 2100; east += 30 {
		d.way("trunk", false, At(float64(east), 0), At(float64(min(east+30, 2100)), 0))
	}
	const opening = "<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n"
	return opening + d.nodes.String() + d.ways.String() + "</osm>\n"
}

func (d *drawing) grid(east, north float64, side int, oneWays bool) {
	for street := range side {
		var across, up []Place
		for crossing := range side {
			across = append(across, At(east+float64(crossing), north+float64(street)))
			up = append(up, At(east+float64(street), north+float64(crossing)))
		}
		oneWay := oneWays && street%2 == 1 && street < side-1
		d.way("residential", oneWay, across...)
		d.way("residential", oneWay, up...)
	}
}

func (d *drawing) way(kind string, oneWay bool, places ...Place) {
	d.wayCount++
	fmt.Fprintf(&d.ways, "<way id='%d' version='1'>", d.wayCount)
	for _, place := range places {
		if d.ids[place] == 0 {
			d.ids[place] = len(d.ids) + 1
			fmt.Fprintf(&d.nodes, "<node id='%d' version='1' lon='%f' lat='%f'/>\n", d.ids[place], place[0], place[1])
		}
		fmt.Fprintf(&d.ways, "<nd ref='%d'/>", d.ids[place])
	}
	if oneWay {
		d.ways.WriteString("<tag k='oneway' v='yes'/>")
	}
	fmt.Fprintf(&d.ways, "<tag k='highway' v='%s'/></way>\n", kind)
}
