package wire

// A writtenShipment is a shipment before its ends have what they share.
type writtenShipment struct {
	Shipment
	pickup, delivery *writtenJob
	skills           []string
	priority         int
	rules            TaskRules
}

var shipmentKeys = keys[writtenShipment]{
	"pickup":   func(v value, s *writtenShipment) { s.pickup = v.task(TypePickup, taskKeys) },
	"delivery": func(v value, s *writtenShipment) { s.delivery = v.task(TypeDelivery, taskKeys) },
	"amount":   func(v value, s *writtenShipment) { s.Amount = v.loads() },
	"skills":   func(v value, s *writtenShipment) { s.skills = v.skills() },
	"priority": func(v value, s *writtenShipment) { s.priority = v.whole(maxPriority) },
	ownKey:     func(v value, s *writtenShipment) { shipmentRuleKeys.further(v, &s.rules) },
}

func (v value) shipment() {
	var s writtenShipment
	if s.Line = shipmentKeys.read(v, "a shipment", &s); v.Err() != nil {
		return
	}
	if s.pickup == nil || s.delivery == nil {
		v.Src.Failf(s.Line, `the shipment needs both a "pickup" and a "delivery"`)
		return
	}
	first := &s.pickup.Rules
	first.Goods, first.SameVehicle, first.MaxRide = s.rules.Goods, s.rules.SameVehicle, s.rules.MaxRide
	shared := new(s.Shipment)
	for _, end := range []*writtenJob{s.pickup, s.delivery} {
		end.Skills, end.Priority, end.Shipment = s.skills, s.priority, shared
		v.keep(end.Job)
	}
}
