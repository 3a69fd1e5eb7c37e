package format_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// withColumns returns a day of a depot and three stops, with more columns. Rows and cells are parted by " / " and "|".
func withColumns(more string) string {
	var table strings.Builder
	rows := []string{"id|lat|lon", "Depot|52.10|5.10", "Mill|52.12|5.11", "Forge|52.14|5.13", "Inn|52.11|5.15"}
	for i, row := range strings.Split(more, " / ") {
		fmt.Fprintf(&table, "%s|%s\n", rows[i], row)
	}
	return strings.ReplaceAll(table.String(), "|", "\t")
}

// work describes what the stops ask for, as "load service windows".
func work(p *format.Problem) string {
	var all []string
	for _, s := range p.Instance.Stops[1:] {
		windows := strings.Replace(fmt.Sprint(s.Windows()), "{0 +Inf}", "", 1)
		all = append(all, fmt.Sprintf("%.4g %.4g %s", s.Demand, s.Service, windows))
	}
	return strings.Join(all, ", ")
}

func TestColumnsAreKnownByWordsCellsAndUnits(t *testing.T) {
	for more, want := range map[string]string{
		"Num. of cartons / 0 / 3 / 4":                            "3 0 [], 4 0 []",
		"Parcel no.|Parcels / | / 40017|3 / 40123|4 / 40388|1":   "3 0 [], 4 0 [], 1 0 []",
		"Gesamtgewicht in kg|Entladedauer (Sek.) / | / 3|90":     "3 1.5 []",
		"weight (kg) / 0 / 700 g / 0.002 t / 3":                  "0.7 0 [], 2 0 [], 3 0 []",
		"load|time on site (s) / | / 1|90":                       "1 1.5 []",
		"load|service / | / 1|1 h 15 min / 1|30 s":               "1 75 [], 1 0.5 []",
		"load|xyzzy / | / 1|08:00-09:00":                         "1 0 [{480 540}]",
		"load|ÖFFNET|SCHLIEßT / || / 1|8:00|9:00":                "1 0 [{480 540}]",
		"load|horário / | / 1|das 8h às 12h / 1|9-11am":          "1 0 [{480 720}], 1 0 [{540 660}]",
		"load|open|close / || / 1|0830|1700":                     "1 0 [{510 1020}]",
		"load|open|close|window / |7:00|18:00| / 1|||8:00-9:00":  "1 0 [{480 540}]",
		"load|window|2nd window / || / 1|8:00-9:00|14:00-15:00":  "1 0 [{480 540} {840 900}]",
		"load|Invoice total|Ordered at / || / 1|120.50|7:15":     "1 0 []",
		"Weight|Unit / | / 300|KG / 2|kg":                        "300 0 [], 2 0 []",
		"load|Duration|Duration unit / || / 1|1|hours / 1|5|min": "1 60 [], 1 5 []",
		"load|Deliver by / | / 1|EOD / 1|noon / 1|EOD":           "1 0 [], 1 0 [{0 720}], 1 0 []",
		"load|Pickup address / | / 4|12":                         "4 0 []",
		"load|Job / | / 4|Collection / 3|Delivery":               "0 0 [], 3 0 []",
		"aantal|Activiteit / | / 4|Laden / 3|Lossen":             "0 0 [], 3 0 []",
		"Quantità|Dalle|Alle / || / 2|8:00|9:00 / 3|10:00|12:00": "2 0 [{480 540}], 3 0 [{600 720}]",
	} {
		p := readWith(t, withColumns(more), format.Options{Capacity: 10})
		equal(t, more, work(p), want)
		equal(t, "warnings of "+more, p.Warnings, nil)
	}
}

func TestWhatIsDoubtfulInAColumnIsNamed(t *testing.T) {
	for more, want := range map[string]string{
		"load|xyzzy / | / 1|8:00 / 1|9:30":                          `--column "open=xyzzy"`,
		"load|open / | / 1|8:00":                                    "none gives closings",
		"weight|volume / | / 1|2":                                   `"volume" is a further load with no limit`,
		"load|Needs tail lift / | / 1|yes":                          "looks like a rule",
		"phone /  / 0612345678":                                     "--capacity",
		"load|open|close / || / 1|830|1700":                         "without the colon",
		"load|open|close / |7:00|5:00 / 1||":                        "PM",
		"load / 0 / 750 / 1.250":                                    `"1.250" under "load" is read as 1.25`,
		"load / 0 / 700 g / 2 kg":                                   "all are turned into kg",
		"load|service / | / 1|600 / 1|900":                          `--column "service (s)=service"`,
		"load|close|window / || / 1|8:30|8:00-9:00":                 "give different hours",
		"load|Delivery date / | / 1|2031-05-17 / 1|2031-05-18":      "several dates",
		"Weight|Unit / | / 300|kg / 0.3|t":                          "all are turned into kg",
		"Quantity|UOM / | / 3|PAL / 4|CS / 5|EA":                    `"UOM" is no unit that`,
		"load|Delivery day / | / 1|Mon / 1|Tue":                     "several dates or days",
		"load|Mon|Tue / || / 1|8:00-9:00|14:00-15:00":               `--column "window=Tue"`,
		"load|Status / | / 1|Open / 1|Cancelled":                    `in:4: "Cancelled" under "Status"`,
		"load|Instructions / | / 1|Ring, before 10:00":              `"before 10:00" under "Instructions"`,
		"load|AM/PM / | / 1|AM / 1|PM":                              "looks like windows",
		"load|Driver / | / 1|Ann / 1|Bob":                           "looks like a rule",
		"load|Coleta/Entrega / | / 1|C / 1|E":                       "looks like types of stop",
		"load|open|close / || / 1|0.333333|0.375":                   "fractions of a day",
		"LT / 0 / 3 / 9":                                            `"LT" is taken as`,
		"load|type / |depot / 1|return":                             "is planned as a delivery",
		"load|Closed for lunch / | / 1|12:00-13:00 / 1|12:00-14:00": "hours at which a stop is closed",
	} {
		says(t, readWith(t, withColumns(more), format.Options{Capacity: 1000}).Warnings, want)
	}
}

func TestUnitsThatDoNotCompareAreRefusedByLine(t *testing.T) {
	refused(t, withColumns("weight (kg) / 0 / 3 kg / 2 pallets"), `in:4: "2 pallets"`, "cannot be turned into kg")
	refused(t, withColumns("weight / 0 / 3 kg / 2 t / 5"), `in:5: "5"`, "has no unit")
}

func TestAFleetIsReadByItsWordsAndInTheUnitsOfTheStops(t *testing.T) {
	p := readFleet(t, withColumns("Gewicht (kg) / 0 / 300"),
		"Fahrzeug;Anzahl;Nutzlast (t);Schichtbeginn;Schichtende;Max. Strecke (mi)\nLkw;2;1,5;07:00;15:00;100\n")
	truck := p.Instance.Types[0]
	equal(t, "truck", fmt.Sprint(truck.ID, truck.Count, truck.Capacities, *truck.Shift), "Lkw2 [1500] {420 900}")
	equal(t, "range", math.Round(truck.MaxDistance), 161)
	equal(t, "warnings", p.Warnings, nil)
}

func TestWhatAVehicleWeighsIsNotWhatItCarries(t *testing.T) {
	day := withColumns("Weight (kg) / 0 / 300")
	for _, fleet := range []string{
		"Licence plate,Gross weight (kg),Payload (kg)\nA,3500,400", "id,Weight (kg),Capacity,Fuel capacity\nA,2100,400,60",
	} {
		p := readFleet(t, day, fleet)
		equal(t, fleet, p.Instance.Types[0].Capacities, []float64{400})
		says(t, p.Warnings, `eight (kg)"`)
	}
	says(t, readFleet(t, day, "id,Gross weight (kg)\nA,3500").Warnings, `are not used: "Gross weight (kg)"`)
}

func TestSkillsThatAreSpelledAlikeAreOneOrAreNamed(t *testing.T) {
	p := readFleet(t, withColumns("skills /  / Cold. / tail-lift"), "id,skills\nVan,ｃｏｌｄ taillift")
	equal(t, "skills", p.Instance.Stops[1].Skills(), p.Instance.Types[0].Skills[:1])
	says(t, p.Warnings, `"taillift" and "tail-lift" are taken to be different`)
}

func TestPrioritiesMayBeWords(t *testing.T) {
	p := read(t, withColumns("Priority /  / H / low / Mittel"))
	equal(t, "priorities", []int{p.Instance.Stops[1].Priority, p.Instance.Stops[2].Priority, p.Instance.Stops[3].Priority},
		[]int{2, 0, 1})
	says(t, p.Notes, "low 0")
}

func TestPositionsAreReadInEveryUsualForm(t *testing.T) {
	for _, form := range []string{
		"location\n52.50000, -1.25000", "geom\nPOINT (-1.25 52.5)", "GPS\n52°30'00\"N 1°15'00\"W", "lon/lat\n-1.25 52.5",
		"lat\tlon\n52.5\t(1.25)", "lat\tlon\n52.5\t1.25-",
		"map\nhttps://maps.example/@52.5,-1.25,17z", "lat\tlon\nN 52° 30.0'\tW 1° 15.0'", "Breite\tLänge\n52,5 N\t1,25 W",
	} {
		header, row, _ := strings.Cut(form, "\n")
		p := read(t, "id\t"+header+"\nDepot\t"+row+"\nMill\t"+row+"\n")
		s := p.Instance.Stops[1]
		equal(t, form, []any{p.Instance.Geometry, s.Y, s.X}, []any{vrp.Sphere, 52.5, -1.25})
	}
}

func TestAPositionThatIsLikelyWrongIsNamedWithItsCause(t *testing.T) {
	town := "id,lat,lon\nDepot,52.10,5.10\na,52.11,5.12\nb,52.12,5.09\nc,52.09,5.13\nd,52.13,5.11\ne,52.08,5.08\nMill,"
	for place, cause := range map[string]string{
		"5.1,52.1": "swapped", "52.1,-5.1": "wrong sign", "0,0": "Atlantic", "53.9,5.1": "km from the rest",
	} {
		says(t, read(t, town+place).Warnings, `"Mill"`, cause)
	}
	equal(t, "warnings", read(t, town+"52.2,5.2").Warnings, nil)
	says(t, read(t, "id,X,Y\nDepot,5.1012,52.1034\nMill,5.1234,52.1456\n").Warnings, "look like degrees")
}

func TestTheDepotIsKnownByAnyUsualWord(t *testing.T) {
	for _, row := range []string{"Hauptlager,", "Entrepôt,", "Magazzino centrale,", "DC North,", "7,Almacén", "7,start"} {
		p := read(t, "id,type,x,y,load\nMill,,1,1,4\n"+row+",5,5,0\n")
		equal(t, row, p.Instance.Stops[0].X, 5)
	}
	p := read(t, "id,x,y,load\nDepot,0,0,0\nCarpet Warehouse,5,5,3\n")
	equal(t, "stops, of which one is only called a warehouse", len(p.Instance.Stops)-p.Instance.ExtraDepots, 2)
}

func TestTheDepotMayBeGiven(t *testing.T) {
	const list = "id,lat,lon,load\nMill,52.2,5.2,4\nForge,52.3,5.3,0\n"
	says(t, read(t, list).Warnings, `"Mill" looks like a customer`, "--depot LAT,LON")

	p := readWith(t, list, format.Options{Depot: "52.1,5.1", Capacity: 5})
	equal(t, "depot", p.Instance.Stops[0], vrp.Stop{ID: "Depot", X: 5.1, Y: 52.1})
	equal(t, "stops", len(p.Instance.Stops), 3)
	equal(t, "warnings", p.Warnings, nil)
	equal(t, "by id", readWith(t, list, format.Options{Depot: "Forge"}).Instance.Stops[0].ID, "Forge")
	equal(t, "on a plane", readWith(t, "x,y\n1,1\n", format.Options{Depot: "3,4"}).Instance.Stops[0].X, 3)

	for _, bad := range []struct{ file, depot string }{{list, "Inn"}, {list, "95,5"}, {solomon, "1,2"}} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(bad.file), format.Options{Depot: bad.depot})
		isInputError(t, err)
	}
}

func TestRowsThatAreNoStopsArePassedOverWithAWarning(t *testing.T) {
	const header, rows = "id,lat,lon,weight,service\n", "Depot,52.1,5.1,0,0\nMill,52.2,5.2,4,60\nTotal,52.3,5.1,5,60\n"
	for table, want := range map[string]string{
		header + ",[°],[°],,\n" + rows:   "gives units",
		header + "-,-,-,-,-\n" + rows:    "gives units",
		header + rows + "Sum,,,9,120\n":  "looks like totals",
		header + rows + ",,,9,120\n":     "looks like totals",
		header + rows + header:           "repeats the header",
		header + rows + "Printed on Mon": "looks like a remark",
	} {
		p := read(t, table)
		equal(t, table, work(p), "4 60 [], 5 60 []")
		says(t, p.Warnings, want)
	}
	equal(t, "with units", work(read(t, header+",,,kg,s\n"+rows)), "4 1 [], 5 1 []")
	refused(t, header+rows+"Inn,,,3,60\n", "in:5:", "every stop needs a position")
}

func TestAPlanThatNumbersTheStopsStillFitsATableWhoseIDsAreNowKnown(t *testing.T) {
	p := read(t, "Kunde,x,y\nLager,0,0\nMühle,1,1\nSchmiede,2,2\n")
	equal(t, "id", p.Instance.Stops[2].ID, "Schmiede")
	start, _ := readPlan(t, "route,order,id\n1,1,2\n1,2,1\n", p).Start()
	equal(t, "routes", start.Routes, [][]int{{2, 1}})
}
