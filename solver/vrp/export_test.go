package vrp

// ExplainWithin explains a rich day with less work for its bounds, so that a small day cuts them short.
func (in *Instance) ExplainWithin(s Solution, legs int) []Omission {
	return in.explainRich(s, in.Unserved(s), legs)
}
