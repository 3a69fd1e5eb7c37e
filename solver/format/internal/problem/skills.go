package problem

import (
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// WarnOfLikeSkills warns of skills that differ only in case, spaces or signs, and so were likely meant as one.
func (p *Problem) WarnOfLikeSkills() {
	seen, spellings := map[string]bool{}, map[string]string{}
	note := func(skills []string) {
		for _, skill := range skills {
			if seen[skill] {
				continue
			}
			key := words.Squash(skill)
			if other := spellings[key]; other != "" && key != "" {
				p.Warn("the skills " + phrase.Quote(other) + " and " + phrase.Quote(skill) + " are taken to be different")
			}
			seen[skill], spellings[key] = true, skill
		}
	}
	for i := range p.Instance.Types {
		note(p.Instance.Types[i].Skills)
	}
	for i := range p.Instance.Stops {
		note(p.Instance.Stops[i].Skills())
	}
}
