package geocode

import (
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"
)

func house(number, road, postcode, town string) Place {
	label := strings.Join([]string{number, road, town, "Shire", postcode, "Land"}, ", ")
	return Place{Point: Point{52, 5}, Label: label, Extent: spot, House: number, Road: road, Postcode: postcode}
}

func moved(p Place, north float64) Place {
	p.Lat += north
	return p
}

var (
	highStreet = house("12", "High Street", "NN1 2AB", "Aton")
	justStreet = Place{Label: "High Street, Aton, NN1 2AB", Extent: street, Road: "High Street", Postcode: "NN1 2AB"}
	town       = Place{Label: "Aton, Shire", Extent: area, Name: "Aton"}
	hall       = Place{
		Label: "Town Hall, 3, Mill Lane, Aton", Extent: spot, Name: "Town Hall", House: "3", Road: "Mill Lane",
	}
)

func TestAnAddressFitsItsHouseHoweverItIsTyped(t *testing.T) {
	for address, place := range map[string]Place{
		"12 High Street, Aton":                    highStreet,
		"12 HIGH ST., ATON, NN12AB, UK":           highStreet,
		"12 High St, Postal Town, NN1":            highStreet,
		"12 High St Aton":                         highStreet,
		"Hauptstr.5a, 1067, Dresden":              house("5 A", "Hauptstraße", "01067", "Dresden"),
		"Mueller Strasse 5, 13353 Berlin":         house("5", "Müllerstraße", "13353", "Berlin"),
		"Marienpl. 8, 80331 Munich, Germany":      house("8", "Marienplatz", "80331", "München"),
		"12 bis av. Général de Gaulle, Paris":     house("12 bis", "Avenue du Général de Gaulle", "75008", "Paris"),
		"C/ Mayor, 12, 28013 Madrid":              house("12", "Calle Mayor", "28013", "Madrid"),
		"Av. Paulista, 1578, Sao Paulo":           house("1578", "Avenida Paulista", "01310-200", "São Paulo"),
		"Nieuwstraat 1, Brussel":                  house("1", "Rue Neuve - Nieuwstraat", "1000", "Bruxelles - Brussel"),
		"Kerkstr 7, 1234AB Dorp":                  house("7", "Kerkstraat", "1234 AB", "Dorp"),
		"350 W 5th Ave, New York, NY 10118-0110":  house("350", "West 5th Avenue", "10118", "New York"),
		"4 St Johns Rd, Aton, NN1 2AB":            house("4", "Saint John's Road", "", "Aton"),
		"Kleindorf 14":                            house("14", "", "", "Kleindorf"),
		"Via Roma 14, Lodi":                       house("12;14", "Via Roma", "26900", "Lodi"),
		"Town Hall, Aton":                         hall,
		"Town Hall, 3 Mill Lane, Aton, Elsewhere": hall,
	} {
		if v := judge(address, false, []Place{place}); v.Doubt != "" || v.Rough() {
			t.Errorf("%q: %+v", address, v)
		}
	}
}

func TestAMatchThatDiffersIsDoubted(t *testing.T) {
	station := Place{Label: "Aton, Station Road", Extent: spot, Name: "Aton", Road: "Station Road"}
	for _, c := range []struct {
		address, doubt string
		places         []Place
	}{
		{"12 High Street", "does not know", nil},
		{"12 High Street, Aton", "number was not found", []Place{justStreet}},
		{"1 High Street, Aton, NN1 2AB", "number was not found", []Place{justStreet}},
		{"12 High Street, Aton", "only a town", []Place{town}},
		{"Aton", "only a town", []Place{town, station}},
		{"14 High Street, Aton", "another house number", []Place{highStreet}},
		{"12a High Street, Aton", "another house number", []Place{highStreet}},
		{"12-14 High Street, Aton", "another house number", []Place{highStreet}},
		{"High Street, Aton", "another house number", []Place{highStreet}},
		{"Town Hall, 5 Mill Lane, Aton", "another house number", []Place{hall}},
		{"Flat 12, 3 High Street, Aton", "or number", []Place{highStreet}},
		{"12 High Street, Aton, NN1 3AB", "another postcode", []Place{highStreet}},
		{"12 High Street, Aton, NN1 2AC", "another postcode", []Place{highStreet}},
		{"Weg 5, 13353 Berlin", "another postcode", []Place{house("5", "Weg", "12207", "Berlin")}},
		{"12 High Street, Beeton, Shire", "another town", []Place{highStreet}},
		{"12 Old High Street, Aton, NN1 2AB", "or street", []Place{highStreet}},
		{"5 Station Road", "another street", []Place{house("5", "Old Station Road", "", "Aton")}},
		{"5 Mill Road", "another street", []Place{house("5", "Millbrook Road", "", "Aton")}},
		{"5 Mill Road", "another street", []Place{house("5", "Mill Lane", "", "Aton")}},
		{"12 High Street", "11.1 km apart", []Place{highStreet, moved(highStreet, 0.1)}},
	} {
		if v := judge(c.address, false, c.places); !strings.Contains(v.Doubt, c.doubt) || len(v.Places) < len(c.places)/2 {
			t.Errorf("%q: %+v, want %q", c.address, v, c.doubt)
		}
	}
}

// The replies are those of Nominatim 5.3.3, on a made-up map of four towns.
func TestRealRepliesAreJudgedRightly(t *testing.T) {
	var cases []struct {
		Address, Doubt string
		Reply          json.RawMessage
	}
	data, err := os.ReadFile("testdata/nominatim-5.3.json")
	if err := errors.Join(err, json.Unmarshal(data, &cases)); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		found, err := decode(c.Reply)
		v := judge(c.Address, false, found.Places)
		if err != nil || !strings.Contains(v.Doubt, c.Doubt) || (v.Doubt == "") != (c.Doubt == "") {
			t.Errorf("%q: got %+v, %v; want %q", c.Address, v, err, c.Doubt)
		}
	}
}

func TestRivalsThatAreNearOrDoNotFitRaiseNoDoubt(t *testing.T) {
	elsewhere := moved(house("12", "High Street", "NN7 1XX", "Beeton"), 0.1)
	v := judge("12 High Street, Aton", false, []Place{elsewhere, highStreet, moved(highStreet, 0.001), justStreet})
	if v.Doubt != "" || v.Places[0] != highStreet {
		t.Errorf("got %+v", v)
	}
}

func TestAStreetOrATownWillDoWhereNoMoreIsAsked(t *testing.T) {
	if v := judge("High Street, Aton", false, []Place{justStreet}); !v.Rough() {
		t.Errorf("a street: %+v", v)
	}
	if v := judge("Aton", true, []Place{town, moved(town, 0.02), hall}); v.Doubt != "" || v.Places[0] != town {
		t.Errorf("a town: %+v", v)
	}
	if v := judge("Beeton", true, []Place{town}); v.Doubt == "" {
		t.Errorf("another town: %+v", v)
	}
}

func TestOnlyAMatchFarFromAllOthersIsAstray(t *testing.T) {
	for _, c := range []struct {
		north  []float64
		astray int
	}{
		{[]float64{0, 0.01, 1}, 2},
		{[]float64{0, 0.01, 0.02, 0.03, 0.2}, -1},
		{[]float64{0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 1, 1.01}, -1},
		{[]float64{0, 0.5, 1, 1.5, 2}, -1},
		{[]float64{0, 3}, -1},
	} {
		var verdicts []Verdict
		for _, north := range c.north {
			verdicts = append(verdicts, Verdict{Places: []Place{moved(highStreet, north)}})
		}
		doubtStrays(verdicts, nil)
		for i, v := range verdicts {
			if (v.Doubt != "") != (i == c.astray) {
				t.Errorf("%v: place %d has the doubt %q", c.north, i, v.Doubt)
			}
		}
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add("12 High St, Aton", []byte(oneHouse))
	f.Add("Aton", []byte(`[{"lat":1,"lon":2,"display_name":"Aton, Shire","class":"place"}]`))
	f.Fuzz(func(t *testing.T, address string, body []byte) {
		found, err := decode(body)
		if err != nil || tooLong(address) {
			return
		}
		for _, areas := range []bool{false, true} {
			if v := judge(address, areas, found.Places); v.Doubt == "" && (len(v.Places) != 1 || !v.Places[0].sound()) {
				t.Errorf("took %+v", v)
			}
		}
	})
}
