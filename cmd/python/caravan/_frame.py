"""A plan as a pandas frame."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas

    from caravan._plan import Plan, Visit

_TIMES = ["arrival", "wait", "start", "departure", "late"]
_COLUMNS = ["route", "vehicle", "order", "id", "kind", *_TIMES, "load", "distance"]


def make_frame(plan: "Plan") -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame() needs pandas, which is not installed; plan.routes has the same") from error
    rows = [
        {"route": number, "vehicle": route.vehicle, "order": order} | _cells(visit, plan.loads)
        for number, route in enumerate(plan.routes, 1)
        for order, visit in enumerate(route.stops, 1)
    ]
    frame = pandas.DataFrame(rows, columns=None if rows else _COLUMNS)
    if plan.clock:
        for name in _TIMES:
            frame[name] = pandas.to_timedelta((frame[name].astype(float) * 60).round(), unit="s")
    return frame


def _cells(visit: "Visit", loads: tuple[str, ...]) -> dict[str, object]:
    cells = {name: getattr(visit, name) for name in _COLUMNS[3:]}
    cells |= {f"{name} aboard": load for name, load in zip(loads, visit.loads, strict=False)}
    cells |= {name: value for name in ("lat", "lon", "x", "y") if (value := getattr(visit, name)) is not None}
    return cells | {f"{name} (note)" if name in _COLUMNS else name: text for name, text in visit.extra.items()}
