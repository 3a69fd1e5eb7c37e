# The simple cooperative search that Le Bouthillier, Crainic and Kropf (2005) call LC03, and measure their guidance
# against. It is the preset lck05 with no patterns. A value marked "paper" is theirs; the rest are ours.
version: 1

pool:
  # Adults for each customer, within these bounds. Groups are compared from ten adults on.
  per_stop: 0.2
  min_size: 20
  max_size: 100
  # A draw takes the best of so many.
  bias: 3
  # Paper: among solutions with as many vehicles, the rank goes by this sum.
  weights: {time: 1, distance: 1, wait: 1, slack: 1}

guidance:
  enabled: false

# The paper gives a processor to each of the four searchers, and a fifth to all the rest. Here the five take equal
# shares of the threads.
searchers:
  # Four constructions seed the pool. The last two look at every customer for each one that they place, and so sit out
  # the largest instances.
  - {method: savings, role: construct}
  - {method: sweep, role: construct}
  - {method: nearest-neighbour, role: construct, max_stops: 5000}
  - {method: insertion, role: construct, max_stops: 2000}

  - method: unified-tabu
    turn: 1%
    params:
      alpha: 1 # paper
      gamma: 1 # paper
      shrink: 0.1 # the post-optimiser is better at saving vehicles

  - method: taburoute
    turn: 1%
    params:
      min_tag: 5 # paper
      max_tag: 10 # paper
      neighbourhood: 0.15 # paper
      starts: 15 # paper
      frequency: 1 # paper
      shrink: 0.1

  - method: evolve-ox
    turn: 1%
    params: {mutation: 0.01} # paper

  - method: evolve-er
    turn: 1%
    params: {mutation: 0.01} # paper

  # Every solution passes through here before it is handed out. Emptying routes takes what is left of each turn.
  - method: post-optimise
    role: polish
    turn: 0.25%
