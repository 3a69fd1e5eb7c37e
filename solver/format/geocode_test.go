package format_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/internal/testgeocoder"
	"github.com/caravan/caravan/solver/format"
)

func geocoding(t testing.TB, columns ...string) (format.Options, *testgeocoder.Server) {
	server := testgeocoder.Start(t, nil)
	geocoder, err := format.NewGeocoder(server.URL, 1e6)
	must(t, err)
	opts := format.Options{Geocoder: geocoder, Mapping: &format.Mapping{}}
	for _, column := range columns {
		must(t, opts.Mapping.Add(column))
	}
	return opts, server
}

func latitudes(p *format.Problem) (all []float64) {
	for _, stop := range p.Instance.Stops {
		all = append(all, stop.Y)
	}
	return all
}

func locate(t *testing.T, content string, opts format.Options, copies ...string) (*format.Located, string) {
	t.Helper()
	located, err := format.Locate(t.Context(), "in", strings.NewReader(content), opts, format.Locating{Copies: copies})
	must(t, err)
	copied, err := located.Copy(t.Context())
	must(t, err)
	return located, string(copied)
}

func TestAddressesAreKnownByTheirHeadings(t *testing.T) {
	for content, want := range map[string]string{
		"address\n7 Mill Lane": "7 Mill Lane",
		"Orders of Monday\nName,Email address,Address\nA,a@b.c,\"7 Mill Lane\nAton\"": "7 Mill Lane, Aton",
		"Billing address,Address,Ship-to address\np,q,7 Mill Lane":                    "7 Mill Lane",
		"Address line 1,Address line 2,Town,County,ZIP\n7 Mill Lane,,Aton,Shire,NN1":  "7 Mill Lane, NN1, Aton, Shire",
		"Address,City\n\"7 Mill Lane, Aton\",Aton":                                    "7 Mill Lane, Aton",
		"Street number,Street name\n7,Mill Lane":                                      "7 Mill Lane",
		"Nr;Kunde;Straße;Hausnr.;PLZ;Ort;Land\n1;A;Mill Lane;7;NN1;Aton;GB":           "Mill Lane 7, NN1, Aton, GB",
		"Kunde;Straße und Hausnummer;PLZ/Ort\nA;Mill Lane 7;NN1 Aton":                 "Mill Lane 7, NN1 Aton",
		"Client;Adresse de livraison;Code postal;Ville\nA;7 Mill Lane;NN1;Aton":       "7 Mill Lane, NN1, Aton",
		"Cliente;Calle;Nº;C.P.;Población\nA;Mill Lane;7;NN1;Aton":                     "Mill Lane 7, NN1, Aton",
		"Cliente;Endereço;Número;CEP;Cidade\nA;Mill Lane;7;NN1;Aton":                  "Mill Lane 7, NN1, Aton",
		"Cliente;Indirizzo;N. civico;CAP;Città\nA;Mill Lane;7;NN1;Aton":               "Mill Lane 7, NN1, Aton",
		"Klant;Straat;Huisnummer;Postcode;Woonplaats\nA;Mill Lane;7;NN1;Aton":         "Mill Lane 7, NN1, Aton",
	} {
		opts, server := geocoding(t)
		p := readWith(t, content, opts)
		equal(t, content, server.Asked(), []string{want})
		equal(t, content, latitudes(p), []float64{52.007})
		refused(t, content, "--geocode URL")
	}
}

func TestNumbersThatCountTheRowsAreNoHouses(t *testing.T) {
	opts, server := geocoding(t)
	p := readWith(t, "No,Street\n1,Mill Lane\n2,Mill Lane\n", opts)
	equal(t, "asked", server.Asked(), []string{"Mill Lane"})
	says(t, p.Warnings, "without a house number")
}

func TestColumnsOfAnAddressMayBeChosen(t *testing.T) {
	const content = "id,Wo,Zahl,Address\nA,Mill Lane,7,elsewhere\n"
	opts, _ := geocoding(t, "street=Wo", "house number=Zahl")
	p := readWith(t, content, opts)
	equal(t, "the notes", p.Columns, []string{"Wo", "Zahl", "Address"})
	says(t, p.Notes, `street from "Wo", house number from "Zahl"`, "1 position from the geocoder", "A made-up map")
	opts.Mapping = &p.Mapping
	equal(t, "by its own mapping", latitudes(readWith(t, content, opts)), []float64{52.007})

	opts, _ = geocoding(t)
	for content, want := range map[string]string{
		"id,demand,Wo\nA,1,7 Mill Lane":            "--column address=HEADING",
		"id,demand,City\nA,1,Aton":                 "--column address=HEADING",
		"Street,Straße\n7 Mill Lane,8 Mill Lane":   "mean the same thing",
		"id,address\nA,7 Mill Lane, Aton":          "in:2: the row has 3 cells",
		"id,address,demand\nA,7 Mill Lane,0\nB,,1": "in:3: the cell under \"lat\" is empty",
	} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(content), opts)
		isInputError(t, err, want)
	}
}

func TestOnlyRowsWithoutAPositionAreAskedAboutAndEachAddressOnce(t *testing.T) {
	opts, server := geocoding(t)
	opts.Depot = "1 Mill Lane, Aton"
	p := readWith(t, "id,lat,lon,address,kg\nA,52.02,-0.9,Behind the barn,1\nTotal,,,7 Mill Lane,2\nC,,,7 MILL LANE,3\n"+
		"Total,,,,6\n", opts)
	equal(t, "asked", server.Asked(), []string{"7 Mill Lane", opts.Depot})
	equal(t, "latitudes", latitudes(p), []float64{52.001, 52.02, 52.007, 52.007})

	opts.Depot = ""
	p = readWith(t, "id,lon/lat,address\nA,\"-0.9, 52.02\",\nB,,7 Mill Lane\n", opts)
	equal(t, "in one column", latitudes(p), []float64{52.02, 52.007})

	server.Asked()
	opts.Durations = tempFile(t, "min,A,B\nA,0,1\nB,1,0\n")
	readWith(t, "id,address\nA,Yard\nB,Barn\n", opts)
	equal(t, "asked with a table of travel", server.Asked(), nil)
}

func TestEveryDoubtfulAddressIsAFaultOfItsLine(t *testing.T) {
	opts, _ := geocoding(t)
	opts.Depot = "Yard"
	content := "address\n7 Mill Lane\n700 Mill Lane\n" + strings.Repeat("1 Nowhere\n", 30)
	_, err := format.Read(t.Context(), "in", strings.NewReader(content), opts)
	isInputError(t, err, `in:3: "700 Mill Lane" has no position: the house number was not found; is it 52.05, -0.9 (Mill`,
		`in:33: "1 Nowhere" has no position: the server does not know it`, `--depot "Yard"`)
	if input, _ := errors.AsType[*format.InputError](err); len(input.Faults) != 32 {
		t.Errorf("got %d faults", len(input.Faults))
	}
}

func TestACopyIsInTheSameDialectAndGivesTheSameDay(t *testing.T) {
	const content = "Montag\r\nKunde;Stra\xdfe;kg;Tel\r\nLager;Mill Lane 1;0\r\n007;\"Mill Lane 7\";1,5;=1+1\r\n" +
		"Kunde;Stra\xdfe;kg;Tel\r\nB;Mill Lane 8;2;\r\nSumme;;3,5\r\n"
	opts, _ := geocoding(t)
	located, copied := locate(t, content, opts)
	equal(t, "the copy", copied, "Montag\r\nKunde;Stra\xdfe;kg;Tel;lat;lon;address match\r\n"+
		"Lager;Mill Lane 1;0;;52,001;-0,9;\"1, Mill Lane, Aton, NN1 2AB\"\r\n"+
		"007;\"Mill Lane 7\";1,5;=1+1;52,007;-0,9;\"7, Mill Lane, Aton, NN1 2AB\"\r\nKunde;Stra\xdfe;kg;Tel\r\n"+
		"B;Mill Lane 8;2;;52,008;-0,9;\"8, Mill Lane, Aton, NN1 2AB\"\r\nSumme;;3,5\r\n")
	p, err := located.Read(t.Context(), opts)
	must(t, err)
	again := read(t, copied)
	equal(t, "the day", again.Instance, p.Instance)
	equal(t, "its warnings", again.Warnings, p.Warnings)
	equal(t, "its notes", again.Columns, []string{"Straße", "Tel"})
}

func TestPositionsDoNotSettleHowOtherNumbersAreMeant(t *testing.T) {
	opts, _ := geocoding(t)
	_, copied := locate(t, "id;address;weight\nDepot;1 Mill Lane;0\nA;7 Mill Lane;1.250\n", opts)
	refused(t, copied, `in:3: "1.250"`)
}

func TestACopyOfAWorkbookKeepsItsOtherCellsAndSheets(t *testing.T) {
	rows := [][]any{{"id", "Address", "demand"}, {"Depot", "1 Mill Lane", 0}, {"007", "7 Mill Lane", 2}}
	content := workbook(t, rows, func(f *excelize.File) {
		_, err := f.NewSheet("Fleet")
		must(t, errors.Join(err, f.SetSheetRow("Fleet", "A1", &[]any{"id", "count", "capacity", "open", "close"}),
			f.SetSheetRow("Fleet", "A2", &[]any{"Van", 1, 9}), f.SetCellFormula("Sheet1", "C3", "1+1")))
	})
	opts, _ := geocoding(t)
	_, copied := locate(t, content, opts)
	p := read(t, copied)
	equal(t, "the day", fmt.Sprint(latitudes(p), p.Instance.Stops[1].ID, p.Instance.Types[0].ID), "[52.001 52.007]007Van")
	book, err := excelize.OpenReader(strings.NewReader(copied))
	must(t, err)
	formula, err := book.GetCellFormula("Sheet1", "C3")
	must(t, err)
	equal(t, "the formula", formula, "1+1")
}

func TestCorrectionsInACopyAreUsedAndNotAskedAbout(t *testing.T) {
	const content = "id,address\nDepot,1 Mill Lane\nA,700 Mill Lane\nB,7 Mill Lane\nC,7 Mill Lane\n"
	opts, server := geocoding(t)
	located, first := locate(t, content, opts)
	says(t, []string{first}, `A,700 Mill Lane,,,"CHECK: the house number was not found; is it 52.05, -0.9`)
	equal(t, "unplaced", located.Unplaced, 1)
	refused(t, first, "in:3:", "--geocode URL")

	byHand := strings.NewReplacer("Lane,,,", "Lane,52.06,-0.9,", "C,7 Mill Lane,52.007", "C,7 Mill Lane,52.009")
	corrected := tempFile(t, byHand.Replace(first))
	server.Asked()
	located, _ = locate(t, content, opts, corrected, tempFile(t, first))
	p, err := located.Read(t.Context(), opts)
	must(t, err)
	equal(t, "latitudes", latitudes(p), []float64{52.001, 52.06, 52.007, 52.009})
	equal(t, "asked", server.Asked(), nil)
	equal(t, "copied", located.Copied, corrected)
	says(t, p.Warnings, "in:5: the position is from "+corrected)

	located, second := locate(t, "id,address\nZ,700 mill lane\nY,7 Mill Lane\n", opts, corrected)
	equal(t, "copied for another day", located.Copied, "")
	says(t, []string{second}, "Z,700 mill lane,52.06,-0.9,Given by hand", "Y,7 Mill Lane,,,CHECK: rows with this address")

	slip := tempFile(t, strings.Replace(first, "Lane,,,", "Lane,52.06,,", 1))
	_, err = format.Locate(t.Context(), "in", strings.NewReader(content), opts, format.Locating{Copies: []string{slip}})
	isInputError(t, err, slip+":3: the position cannot be read")
}

func FuzzLocate(f *testing.F) {
	f.Add([]byte("id;Straße;Nr;Ort;kg\nLager;Mill Lane;1;Aton;0\nA;\"Mill Lane\";7;Aton;1,5\n"))
	f.Add([]byte("id,GPS,address\nA,\"52, -0.9\",\nB,,700 Mill Lane\n"))
	opts, server := geocoding(f)
	f.Fuzz(func(t *testing.T, content []byte) {
		defer server.Asked()
		located, err := format.Locate(t.Context(), "in", bytes.NewReader(content), opts, format.Locating{})
		if err != nil {
			isInputError(t, err)
			return
		}
		_, _ = located.Copy(t.Context()) // it checks itself, and may refuse
		if _, err := located.Read(t.Context(), opts); err != nil || located.Unplaced > 0 {
			isInputError(t, err)
		}
	})
}
