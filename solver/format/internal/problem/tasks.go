package problem

// TaskID returns the id of the stop for one of VROOM's tasks. It numbers jobs, pickups and deliveries apart, so the
// last two keep their type: "pickup 3".
func TaskID(kind, id string) string {
	if id != "" && (kind == "pickup" || kind == "delivery") {
		return kind + " " + id
	}
	return id
}
