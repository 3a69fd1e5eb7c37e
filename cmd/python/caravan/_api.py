"""The two calls."""

from collections.abc import Callable, Mapping
from typing import Any, Unpack

from caravan._errors import warn
from caravan._http import Server
from caravan._local import LocalRun
from caravan._options import DayOptions, SolveOptions
from caravan._plan import Plan, Verdict, read_plan
from caravan._remote import RemoteRun
from caravan._request import Request, make_request, refuse_unknown
from caravan._run import Follower, Progress, Run
from caravan._tables import Table


def solve(
    stops: Table,
    fleet: Table | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    server: Server | str | None = None,
    **options: Unpack[SolveOptions],
) -> Plan:
    """Plans routes, for 10 seconds unless `time`, `stall` or `iterations` says otherwise.

    `stops` and `fleet` are paths, lists of dicts or pandas frames, with the columns of Caravan's spreadsheets. The
    options are the flags of `caravan solve`, such as `capacity=40` or `durations=matrix`. `progress` is called a few
    times a second, in the caller's thread. With `server`, a `caravan serve` does the work.

    Ctrl-C ends the search, and the best plan is returned with `interrupted` set.
    Bad input raises InputError, and whatever was ignored, guessed or left out is a CaravanWarning.
    """
    refuse_unknown("solve", options, SolveOptions.__optional_keys__)
    run = _carry_out(make_request("solve", {"stops": stops, "fleet": fleet, **options}), server, progress)
    assert run.plan is not None  # a search without one raises
    remarks = _shortfalls(run.plan)
    if run.interrupted:
        remarks.append("interrupted: this is the best plan so far")
    run.warnings += remarks
    for remark in remarks:
        warn(remark)
    return _plan(run, run.plan)


def check(
    stops: Table,
    plan: Plan | Table,
    fleet: Table | None = None,
    *,
    server: Server | str | None = None,
    **options: Unpack[DayOptions],
) -> Verdict:
    """Lists every rule that a plan breaks, and works out its times afresh.

    `plan` is a Plan, the path of a saved one, or rows with a `vehicle` or a `route`, and an `id`, as `Plan.to_frame`
    gives. The rest is as for `solve`.
    """
    refuse_unknown("check", options, DayOptions.__optional_keys__)
    run = _carry_out(make_request("check", {"stops": stops, "plan": plan, "fleet": fleet, **options}), server, None)
    return Verdict(tuple(run.faults), _plan(run, run.plan) if run.plan else None)


def _carry_out(request: Request, server: Server | str | None, progress: Callable[[Progress], object] | None) -> Run:
    if isinstance(server, str):
        server = Server(server)
    run = LocalRun(request) if server is None else RemoteRun(request, server)
    run.warnings += request.doubts
    Follower(run, progress).follow()
    return run


def _plan(run: Run, data: Mapping[str, Any]) -> Plan:
    return read_plan(
        data, interrupted=run.interrupted, warnings=tuple(run.warnings), notes=tuple(run.notes), _render=run.renderer()
    )


def _shortfalls(plan: Mapping[str, Any]) -> list[str]:
    """Tells of the required stops that are left out, for which the command has an exit code."""
    left = [stop for stop in plan["unserved"] if not stop.get("optional")]
    if not left:
        return []
    more = f" and {len(left) - 1} more are" if len(left) > 1 else " is"
    return [f"the stop {left[0]['id']!r}{more} unserved; the plan's `unserved` says why"]
