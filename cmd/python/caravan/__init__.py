"""Plans delivery routes with time windows.

    plan = caravan.solve("stops.csv", "fleet.csv", time=1)
    print(plan.cost, plan.routes, plan.unserved)
    plan.save("routes.xlsx")

The planning is done by the `caravan` program, which comes with this package, or by a `caravan serve` elsewhere.
"""

from caravan._api import check, solve
from caravan._errors import CaravanError, CaravanWarning, Fault, InputError, ServerError
from caravan._http import Server
from caravan._options import DayOptions, SolveOptions
from caravan._plan import Pause, Plan, Route, Unserved, Verdict, Visit
from caravan._run import Progress, Score

__all__ = [
    "CaravanError",
    "CaravanWarning",
    "DayOptions",
    "Fault",
    "InputError",
    "Pause",
    "Plan",
    "Progress",
    "Route",
    "Score",
    "Server",
    "ServerError",
    "SolveOptions",
    "Unserved",
    "Verdict",
    "Visit",
    "check",
    "solve",
]
