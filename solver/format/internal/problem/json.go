package problem

import (
	"encoding/json"
	"io"

	"github.com/caravan/caravan/solver/vrp"
)

// EncodeJSON writes JSON as all plans have it: indented, and with the user's text as it is.
func EncodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// A Consignment is a shipment as plans in JSON have it.
type Consignment struct {
	From   string    `json:"from"`
	To     string    `json:"to"`
	Amount []float64 `json:"amount"` // by kind of load
}

// Consignment returns nil for no shipment.
func (p *Problem) Consignment(s *vrp.Shipment) *Consignment {
	if s == nil {
		return nil
	}
	return &Consignment{p.ID(s.Pickup), p.ID(s.Delivery), p.byKind(s.Amount)}
}
