"""The ways in which the peers are run. Where neither of two is always the better, both are listed."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    module: str
    function: str
    says: dict[str, str]  # for each objective that the recipe suits, what it does
    threaded: bool = False  # if not, each core runs a seed of its own, and the best plan counts


RECIPES = {
    "pyvrp": Recipe(
        "with_pyvrp",
        "solve",
        {
            "fleet": "routes are taken away for up to half the time, then the last feasible plan is shortened",
            "distance": "the default search",
        },
    ),
    "pyvrp-priced": Recipe(
        "with_pyvrp",
        "solve_with_fixed_cost",
        {"fleet": "the default search, with a high price on each vehicle"},
    ),
    "ortools": Recipe(
        "with_ortools",
        "solve",
        {
            "fleet": "guided local search from two kinds of first plan, with a high price on each vehicle",
            "distance": "guided local search from two kinds of first plan",
        },
    ),
    "vroom": Recipe(
        "with_vroom",
        "solve",
        {"fleet": "exploration level 5, with a high price on each vehicle", "distance": "exploration level 5"},
        threaded=True,
    ),
    "vroom-narrow": Recipe(
        "with_vroom",
        "solve_narrowly",
        {"fleet": "exploration level 1, with a high price on each vehicle", "distance": "exploration level 1"},
        threaded=True,
    ),
}
