package format_test

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const ruledRows = `
Yard,0,0,depot,,08:00,18:00,,,,,,,,,,,after deliveries,,,,
Mill,0,15,pickup,4,,,S1,90,,,,,,,fish,soap,,,,,
Forge,20,15,,,,,s1,,,,,,,,,,,,,,
Inn,-5,0,,5,08:00,11:00,,,09:30,2,240,last,,,Soap,,,Van,order,2,
Ferry,0,-5,,1,,,,,,,,,a,,,,,Van,order,1,
Quarry,5,0,,1,,,,,,,,,A,,,,,,,,
Shop,9,0,,1,,,,,,,,,,lockers,,,,,,,
Kiosk,9,1,,1,,,,,,,,,,lockers,,,,Lorry,,,7`

const ruledVehicles = `
Van,10,30,12:00,13:00,,,,Yard,20,3,36,8,
Lorry,20,,,,,45,4.5,,,,18,,16:00`

// ruledHeadings are those of the rules of the stops, and of the vehicles, as people in each language might type them.
var ruledHeadings = [][2]string{
	{
		"shipment,max ride,release,late cost,max late,first or last,same vehicle,one of,goods,not with,backhauls," +
			"locked to,lock,sequence,handover cost",
		"break,break open,break close,break load,rest,rest after driving,reload,reload time,max trips,overtime cost," +
			"overtime after,overtime from",
	},
	{
		"Shipment No.,MaxRideTime (min),Release_Time,Cost of lateness per minute (€),Max. delay,First/Last,Same van," +
			"One of,Goods type,Apart from,Pickups,Fixed driver,Lock,Seq,Change cost",
		"Lunch (min),Lunch from,Lunch until,Break max load,Rest time,Break after driving (h),Reload at,Reload duration," +
			"Trips,Overtime rate,Regular hours,Overtime start",
	},
	{
		"Sendungsnummer,Max. Fahrtdauer,Ware bereit ab,Verspaetungskosten,Max. Verspätung,Position,Gleiches Fahrzeug," +
			"Einer von,Warenart,Nicht mit,Rückladung,Festes Fahrzeug,Fixierung,Reihenfolge,Wechselkosten",
		"Pause,Pause ab,Pause bis,Max. Ladung in Pause,Ruhezeit,Pause nach Lenkzeit,Nachladen,Nachladezeit,Max. Touren," +
			"Überstundenkosten,Überstunden nach,Überstunden ab",
	},
	{
		"N° d'envoi,Durée max à bord,Mise à disposition,Coût du retard,Retard max,Premier ou dernier,Même véhicule," +
			"Un parmi,Marchandise,Pas avec,Fret retour,Véhicule imposé,Verrou,Ordre,Coût de changement",
		"Pause,Début de pause,Pause jusqu'à,Charge max en pause,Repos,Repos après conduite,Rechargement," +
			"Temps de rechargement,Tours max,Coût des heures sup,Heures sup après,Heures sup à partir de",
	},
	{
		"Envío,Tiempo máximo a bordo,Hora de liberación,Coste por retraso,Retraso máximo,Primero o último," +
			"Mismo vehículo,Uno de,Mercancía,No con,Retornos,Vehículo fijo,Bloqueo,Secuencia,Coste de cambio",
		"Pausa,Pausa desde,Pausa hasta,Carga máxima en pausa,Descanso,Descanso tras conducción,Recarga," +
			"Tiempo de recarga,Máx. viajes,Coste de horas extra,Horas extra tras,Horas extra desde",
	},
	{
		"Remessa,Tempo máximo a bordo,Hora de liberação,Custo do atraso,Atraso máximo,Primeiro ou último," +
			"Mesmo veículo,Um de,Mercadoria,Não com,Recolhas,Veículo fixo,Bloqueio,Sequência,Custo de troca",
		"Almoço,Pausa a partir de,Pausa até,Carga máxima na pausa,Repouso,Descanso após condução,Recarregamento," +
			"Tempo de recarga,Máx. viagens,Custo das horas extra,Horas extra após,Horas extra a partir das",
	},
	{
		"Spedizione,Tempo massimo a bordo,Merce pronta,Costo ritardo,Ritardo massimo,Primo o ultimo,Stesso mezzo," +
			"Uno tra,Merce,Non con,Ritiri,Veicolo fisso,Blocco,Sequenza,Costo cambio",
		"Pausa pranzo,Pausa dalle,Pausa alle,Carico massimo in pausa,Riposo,Riposo dopo guida,Ricarico," +
			"Tempo di ricarico,Max viaggi,Costo straordinario,Straordinario dopo,Straordinario dalle",
	},
	{
		"Zending,Max. ritduur,Vrijgavetijd,Kosten te laat,Max. vertraging,Eerste of laatste,Zelfde voertuig," +
			"Een van,Goederen,Niet met,Retourvracht,Vaste chauffeur,Vergrendeling,Volgorde,Wisselkosten",
		"Pauze,Pauze vanaf,Pauze tot,Max. lading in pauze,Rusttijd,Rust na rijtijd,Herladen,Herlaadtijd,Max. ritten," +
			"Overurenkosten,Overuren na,Overuren vanaf",
	},
}

func ruledTables(language int) (stops, fleet string) {
	return "id,x,y,type,demand,open,close," + ruledHeadings[language][0] + ruledRows,
		"id,capacity," + ruledHeadings[language][1] + ruledVehicles
}

func ruledDay(t *testing.T) *format.Problem {
	stops, fleet := ruledTables(0)
	return readFleet(t, stops, fleet)
}

func TestEveryRuleIsReadFromTheTables(t *testing.T) {
	p := ruledDay(t)
	in := p.Instance
	equal(t, "warnings", p.Warnings, []string{"no stop has a pickup, so the rule for backhauls asks for nothing"})
	equal(t, "shipments", in.Shipments, []vrp.Shipment{{Pickup: 1, Delivery: 2, Amounts: []float64{4}, MaxRide: 90}})
	equal(t, "the mill", in.Stops[1].Needs, &vrp.Needs{Goods: "fish"})
	equal(t, "the inn", in.Stops[3].Needs,
		&vrp.Needs{Release: 570, Due: 660, LatePrice: 2, Position: vrp.Last, Goods: "soap"})
	equal(t, "its window", in.Stops[3].Hours(), vrp.Window{Open: 480, Close: 900})
	equal(t, "sets", []any{in.Together, in.OneOf, in.Apart, in.Backhauls},
		[]any{[][]int{{4, 5}}, [][]int{{6, 7}}, [][2]string{{"fish", "soap"}}, vrp.AfterDeliveries})
	equal(t, "locks", in.Locks, []vrp.Lock{{Stops: []int{4, 3}, Hold: vrp.InOrder}, {Type: 1, Stops: []int{7}, Price: 7}})
	equal(t, "the fleet", in.Types, []vrp.VehicleType{{
		ID: "Van", Count: 1, Capacities: []float64{10},
		Breaks:  []vrp.Break{{ID: "break", Duration: 30, Windows: []vrp.Window{{Open: 720, Close: 780}}}},
		Reloads: []int{0}, ReloadTime: 20, MaxTrips: 3, Overtime: &vrp.Overtime{Price: 0.6, AfterDuty: 480},
	}, {
		ID: "Lorry", Count: 1, Capacities: []float64{20},
		Rest: &vrp.Rest{Duration: 45, AfterDriving: 270}, Overtime: &vrp.Overtime{Price: 0.3, AfterTime: 960},
	}})
}

func TestRulesAreKnownInEveryLanguageAndByTheirMapping(t *testing.T) {
	want := ruledDay(t)
	for language := range ruledHeadings {
		stops, fleet := ruledTables(language)
		p := readFleet(t, stops, fleet)
		want.Instance.Types[0].Breaks[0].ID, _, _ = strings.Cut(ruledHeadings[language][1], ",")
		equal(t, ruledHeadings[language][0], p.Instance, want.Instance)
		equal(t, "warnings", p.Warnings, want.Warnings)
		mapped := readWith(t, stops, format.Options{Speed: 30, Fleet: tempFile(t, fleet), Mapping: &p.Mapping})
		equal(t, "mapped", mapped.Instance, want.Instance)
	}
}

func TestBadRulesNameTheirLineAndCause(t *testing.T) {
	stops, fleet := ruledTables(0)
	for _, c := range [][3]string{
		{"Forge,20,15,,,", "Forge,20,15,,3,", `in:4: "Forge" takes 3 under "demand", but its pickup, "Mill" on line 3,`},
		{"Ferry,0,-5,,1,,,", "Ferry,0,-5,,1,,,S1", `in:3: the shipment "S1" has 1 pickup and 2 other rows`},
		{"s1,", "s1,80", `in:4: "80" under "max ride" is not what the pickup has on line 3`},
		{"fish,soap", ",soap", `in:3: "Mill" may not ride with "soap", but has no goods of its own`},
		{"fish,soap", "fish,Fish", `in:3: "Mill" keeps "Fish" apart from itself`},
		{"fish,soap", "fish;milk,soap", `in:3: "Mill" has several kinds of goods`},
		{"Soap,,,", "Soap,,mixed,", `in:5: "mixed" under "backhauls" is not what line 2 has`},
		{"Lorry,,,7", "Lorry,tail,,7", `in:9: "tail" under "lock" is none of "vehicle", "order", "head", "aboard"`},
		{"Lorry,,,7", "Bike,,,7", `in:9: "Kiosk" is locked to "Bike", which is not in the fleet`},
		{"Van,order,1", ",order,1", `in:6: "Ferry" has a lock, but no vehicle`},
		{"Van,order,1", "Van,order,", `in:6: "Ferry" is locked in an order, but has no number under "sequence"`},
		{",A,,,,,", ",A,,,,,Lorry", `"Ferry" and stop "Quarry" must share a vehicle, but are locked to`},
		{"09:30", "570", `in:5: "Inn" has the time 570, but line 2 has a clock time`},
		{",Yard,20", ",Quay,20", `table:2: "Van" reloads at "Quay", which is no depot`},
		{"30,12:00,13:00", ",12:00,", `table:2: a break of "Van" needs a duration`},
		{"12:00,13:00", "19:00,20:00", `table:2: vehicle "Van": break "break" cannot end before 19:30`},
		{"45,4.5", "45,", `table:3: the rest of "Lorry" needs its minutes under "rest", and hours under`},
		{"36,8,", "36,,", `table:2: "Van" has a cost for overtime; say after how many hours`},
	} {
		_, err := withFleet(t, strings.Replace(stops, c[0], c[1], 1), strings.Replace(fleet, c[0], c[1], 1))
		isInputError(t, err, c[2])
	}
}

func TestBreaksRestsAndReloadsAsPeopleWriteThem(t *testing.T) {
	const day = "id,x,y,demand,open,close\nYard,0,0,0,06:00,20:00\nA,1,1,1,,"
	at := func(opens, closes float64) []vrp.Window { return []vrp.Window{{Open: opens, Close: closes}} }
	for _, c := range []struct {
		columns, cells, warning string
		want                    vrp.VehicleType
	}{
		{"break", "12:00-12:30", "", vrp.VehicleType{
			Breaks: []vrp.Break{{ID: "break", Duration: 30, Windows: at(720, 720)}},
		}},
		{"break (h),break window,break load", "0.5,11-13,0", "", vrp.VehicleType{
			Breaks: []vrp.Break{{ID: "break (h)", Duration: 30, Windows: at(660, 780), MaxLoads: []float64{0}}},
		}},
		{"break 2,break window 2,break,break window", "0:15,15:00-16:00,30,12:00-13:00", "", vrp.VehicleType{
			Breaks: []vrp.Break{
				{ID: "break", Duration: 30, Windows: at(720, 780)}, {ID: "break 2", Duration: 15, Windows: at(900, 960)},
			},
		}},
		{"break,break window", "0,12:00-13:00", "", vrp.VehicleType{}},
		{"break from,break to", "12:00,14:00", "fills its window", vrp.VehicleType{
			Breaks: []vrp.Break{{Duration: 120, Windows: at(720, 720)}},
		}},
		{"break", "30", "has no window", vrp.VehicleType{Breaks: []vrp.Break{{ID: "break", Duration: 30}}}},
		{"break", "12:00", "the length of the break", vrp.VehicleType{Breaks: []vrp.Break{{ID: "break", Duration: 720}}}},
		{"break,break after work", "30,6", "", vrp.VehicleType{Rest: &vrp.Rest{Duration: 30, AfterDuty: 360}}},
		{"reload", "yes", "", vrp.VehicleType{Reloads: []int{0}}},
		{"reload,reload time", "nein,15", "", vrp.VehicleType{}},
		{"max trips", "unlimited", "", vrp.VehicleType{Reloads: []int{0}}},
		{"overtime after,overtime cost", "17:00,60", "hours of duty", vrp.VehicleType{
			Overtime: &vrp.Overtime{Price: 1, AfterDuty: 1020},
		}},
	} {
		p := readFleet(t, day, "id,capacity,"+c.columns+"\nVan,5,"+c.cells)
		c.want.ID, c.want.Count, c.want.Capacities = "Van", 1, []float64{5}
		equal(t, c.columns, p.Instance.Types[0], c.want)
		equal(t, c.columns+" warns: "+strings.Join(p.Warnings, ""), len(p.Warnings) > 0, c.warning != "")
		says(t, p.Warnings, c.warning)
	}
}

func TestShipmentsArePairedOnlyWhereTheTableShowsPairs(t *testing.T) {
	p := read(t, "id,x,y,demand,pickup,pair\nDepot,0,0,,,\nTo,1,0,3,1,7\nFrom,2,0,,3,7\nLone,3,0,2,,8")
	equal(t, "shipments", p.Instance.Shipments, []vrp.Shipment{{Pickup: 2, Delivery: 1, Amounts: []float64{3}}})
	to := p.Instance.Stops[1]
	equal(t, "what is left of the delivery", []float64{to.Delivery(0), to.Pickup(0)}, []float64{0, 1})
	says(t, p.Warnings, `in:5: no other row has the same "pair" as "Lone"`)

	const orders = "id,x,y,type,order\nDepot,0,0,depot,\nA,1,0,pickup,o1\nB,2,0,delivery,o1"
	says(t, read(t, orders).Warnings, `the column "order" pairs pickups with deliveries, but is only a note`)
	var mapping format.Mapping
	must(t, mapping.Add("shipment=order"))
	chosen := readWith(t, orders, format.Options{Mapping: &mapping})
	equal(t, "chosen", chosen.Instance.Shipments, []vrp.Shipment{{Pickup: 1, Delivery: 2}})
}

func TestColumnsThatWereNotesStayNotesOrAreSaid(t *testing.T) {
	table := func(heading, a, b string) string {
		return "id,x,y,close," + heading + "\nDepot,0,0,18:00,\nA,1,0,12:00," + a + "\nB,2,0,12:00," + b
	}
	plain := readWith(t, table("note", "", ""), format.Options{Speed: 60}).Instance
	for _, c := range [][4]string{
		{"Shipment no", "S1", "S2", ""},
		{"Goods", "fish", "soap", ""},
		{"Sequence", "a", "b", ""},
		{"Lock", "1234 A", "side gate", ""},
		{"Group", "north", "north", ""},
		{"Shipment", "S1", "S1", "none of them is a pickup"},
		{"Driver", "Ann", "Bob", "looks like a rule"},
		{"Locked to", "Ann", "Bob", "no vehicle has a name"},
		{"Release", "signed", "open", `give --column "release=Release"`},
		{"Same vehicle", "yes", "no", "looks like a rule"},
		{"Customer's max delay notice", "a", "b", "looks like a rule"},
		{"Release", "3", "4", "So the day is planned without the further rules"},
		{"Max delay", "10", "20", "So the day is planned without the further rules"},
	} {
		p := readWith(t, table(c[0], c[1], c[2]), format.Options{Speed: 60})
		equal(t, c[0], p.Instance, plain)
		equal(t, c[0]+" is carried", p.Columns, []string{c[0]})
		equal(t, c[0]+" warns: "+strings.Join(p.Warnings, ""), len(p.Warnings) > 0, c[3] != "")
		says(t, p.Warnings, c[3])
	}
	says(t, read(t, table("Same van", "k", "k")).Notes, `the column "Same van" keeps stops on one vehicle; to keep`)
	says(t, read(t, table("Released", "9:00", "")).Warnings, `the column "Released" is taken as release; if it is not`)
	equal(t, "a key that is an id", read(t, table("same vehicle", "B", "")).Instance.Together, [][]int{{1, 2}})
	const sets = "id,x,y,same vehicle\nDepot,0,0,\nMill,1,0,\n1,1,0,\nA,2,0,mill\nB,3,0,Mill\nC,4,0,1\nD,5,0,1"
	equal(t, "keys of several rows", read(t, sets).Instance.Together, [][]int{{3, 4, 1}, {5, 6}})

	locked := readFleet(t, table("Driver", "ann", ""), "id,open\nAnn,8:00")
	equal(t, "locks", locked.Instance.Locks, []vrp.Lock{{Stops: []int{1}}})
	says(t, locked.Warnings, `the column "Driver" is taken as locked to`)
	equal(t, "other drivers", readFleet(t, table("Driver", "Ann", "Bob"), "id,open\nAnn,8:00").Instance.Locks, nil)
}

func TestNoHeadingOfARuleKeepsAPlainTableFromOpeningOrCountsUnsaid(t *testing.T) {
	list, err := os.ReadFile("internal/sheet/rules.txt")
	must(t, err)
	_, part, _ := strings.Cut(string(list), "[stops]")
	part, _, _ = strings.Cut(part, "[fleet]")
	for _, heading := range regexp.MustCompile(`\??\s*[,:\n]\s*`).Split(strings.TrimSpace(part), -1) {
		if heading == "release time" || heading == "pickups" { // which were never notes
			continue
		}
		for _, cells := range [][2]string{{"a", "a"}, {"first", "?"}, {"3", "-4"}, {"9:00", "30"}, {"yes", "head"}} {
			p := read(t, fmt.Sprintf("id,x,y,demand,close,%s\nDepot,0,0,0,18:00,%s\nA,1,0,1,12:00,%[2]s\nB,2,0,1,12:00,%s",
				heading, cells[0], cells[1]))
			if !slices.Contains(p.Columns, heading) {
				says(t, append(p.Notes, p.Warnings...), heading)
			}
		}
	}
}

func TestLatenessHasAPriceByTheHourAndMayBeBarred(t *testing.T) {
	in := read(t, "id,x,y,close,late cost per hour,max late\nDepot,0,0,,,\nA,1,0,12:00,30,\nB,2,0,12:00,30,0").Instance
	equal(t, "soft", []float64{in.Stops[1].Needs.LatePrice, in.Stops[1].Hours().Close}, []float64{0.5, math.Inf(1)})
	equal(t, "hard", in.Stops[2].Hours().Close, 720)
}

// ruledPlan has a shipment, a reload, a break and a late stop on the van.
var ruledPlan = vrp.Solution{Routes: [][]int{{1, 2, 0, 4, 5, 3}, {7}}, Types: []int{0, 1}}

func TestRouteSheetsShowShipmentsPausesReloadsAndLateness(t *testing.T) {
	p := ruledDay(t)
	says(t, []string{written(t, format.CSV, p, ruledPlan)},
		"route,vehicle,order,id,task,arrival,wait,start,departure,late,load,distance,hours,overtime,cost,demand,pickup,open,",
		"\n1,Van,1,Mill,pick up for Forge,08:30,0,08:30,08:30,,4,15,,,,0,4,",
		"\n1,Van,2,Forge,deliver from Mill,09:10,0,09:10,09:10,,0,35,,,,4,0,",
		"\n1,Van,3,Yard,reload for trip 2,10:00,0,10:00,10:20,,7,",
		"\n1,Van,6,Inn,,11:04,0,11:04,11:04,4,0,82.07,,,,5,0,08:00,11:00,0,09:30,soap,last,Van,",
		"\n1,Van,,,break of 30 min,11:14,46,12:00,12:30,,,,,,,,,12:00,13:00,30,",
		"\n1,Van,7,Yard,,12:30,,,,,0,87.07,4.5,,87.07,") // the 8.28 for lateness is no cost

	book, err := excelize.OpenReader(strings.NewReader(written(t, format.XLSX, p, ruledPlan)))
	must(t, err)
	late, err := book.GetRows("Late")
	must(t, err)
	equal(t, "late", late[1:], [][]string{{"Inn", "1", "Van", "11:00", "11:04", "4"}})
	summary, err := book.GetRows("Summary")
	must(t, err)
	says(t, []string{fmt.Sprint(summary)}, "[1 Van 5 2 7 87.07 08:00 12:30 4 4.5  87.07]", "[late stops 1",
		"[penalties, not in the cost 8.28")

	p.Instance.Stops[3].Needs.Due = 664
	says(t, []string{written(t, format.CSV, p, ruledPlan)}, "Inn,,11:04,0,11:04,11:04,1,") // a few seconds
}

func TestSheetsWithPausesAndReloadsComeBackAsPlans(t *testing.T) {
	p := ruledDay(t)
	for _, kind := range []format.Kind{format.CSV, format.TSV, format.XLSX} {
		plan := readPlan(t, written(t, kind, p, ruledPlan), p)
		start, changes := plan.Start()
		_, faults := plan.Check()
		equal(t, string(kind), start, ruledPlan)
		equal(t, string(kind)+" has something to say", append(append(changes, faults...), plan.Warnings...), nil)
	}
	typed, _ := readPlan(t, "vehicle,id\nVan,Mill\n,Forge\n,Yard\n,Ferry\n,Quarry\n,Inn\nLorry,Kiosk", p).Start()
	equal(t, "typed by hand", typed, ruledPlan)

	sheet := written(t, format.CSV, p, ruledPlan)
	p.Instance.Shipments[0].Amounts[0]++
	_, changes := readPlan(t, sheet, p).Start()
	says(t, changes, `2 stops changed since the plan was made: "Mill", "Forge"`)
}

func FuzzTablesOfRules(f *testing.F) {
	stops, fleet := ruledTables(0)
	f.Add(stops, fleet)
	f.Add("x,y,pair,pickup,demand\n0,0,,,\n1,1,a,2,\n2,2,a,,", "id,break,break 2,reload\nVan,8-9,1:00,y")
	f.Fuzz(func(t *testing.T, stops, fleet string) {
		if p, err := withFleet(t, stops, fleet); accepted(t, err) {
			must(t, p.Instance.Validate())
			readPlan(t, written(t, format.CSV, p, routes()), p)
		}
	})
}
