package wire

// A writtenShipment is a shipment before its ends have what they share.
type writtenShipment struct {
	pickup, delivery *writtenJob
	amount           []float64
	skills           []string
	priority         int
	rules            TaskRules
}

var shipmentKeys = keys[writtenShipment]{
	"pickup":   func(v value, s *writtenShipment) { s.pickup = v.task(TypePickup, taskKeys) },
	"delivery": func(v value, s *writtenShipment) { s.delivery = v.task(TypeDelivery, taskKeys) },
	"amount":   func(v value, s *writtenShipment) { s.amount = v.loads() },
	"skills":   func(v value, s *writtenShipment) { s.skills = v.skills() },
	"priority": func(v value, s *writtenShipment) { s.priority = v.whole(maxPriority) },
	ownKey:     func(v value, s *writtenShipment) { shipmentRuleKeys.further(v, &s.rules) },
}

func (v value) shipment() {
	var s writtenShipment
	line := shipmentKeys.read(v, "a shipment", &s)
	if v.Err() != nil {
		return
	}
	if s.pickup == nil || s.delivery == nil {
		v.Src.Failf(line, `the shipment needs both a "pickup" and a "delivery"`)
		return
	}
	first := &s.pickup.Rules
	first.Goods, first.SameVehicle, first.MaxRide = s.rules.Goods, s.rules.SameVehicle, s.rules.MaxRide
	s.pickup.Shipped = s.amount
	for _, end := range []*writtenJob{s.pickup, s.delivery} {
		end.Skills, end.Priority = s.skills, s.priority
		v.keep(end.Job)
	}
}
