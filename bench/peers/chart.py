"""Draws each solver's gap against the time that it took."""

from pathlib import Path
from statistics import fmean

import matplotlib
from matplotlib.figure import Figure

from results import Standing


def draw(rows: list[Standing], path: Path) -> None:
    """Only a solver that planned every instance is drawn: its totals would otherwise flatter it."""
    rows = [row for row in rows if len(row.plans) == row.runs]
    fleets = any(row.fewest_vehicles for row in rows)
    figure = Figure(figsize=(10 if fleets else 6, 4), layout="constrained")
    panels = figure.subplots(1, 2 if fleets else 1, squeeze=False)[0]
    for i, solver in enumerate(sorted({row.solver for row in rows})):
        style = {"label": solver, "color": f"C{i}", "marker": "o", "linewidth": 2.5 if solver == "caravan" else 1.2}
        own = [row for row in rows if row.solver == solver]
        with_gap = [row for row in own if row.gaps()]
        panels[0].plot([row.wall for row in with_gap], [fmean(row.gaps().values()) for row in with_gap], **style)
        if fleets:
            panels[1].plot([row.wall for row in own], [row.extra_vehicles() for row in own], **style)

    titles = ["Distance above the best known (%)" + (", at equal fleet" if fleets else ""), "Extra vehicles"]
    for panel, title in zip(panels, titles, strict=False):
        panel.set(title=title, xlabel="Wall time (s)")
        panel.set_xlim(left=0)
        panel.set_ylim(bottom=min(0, panel.get_ylim()[0]))
        panel.grid(alpha=0.3)
        panel.spines[["top", "right"]].set_visible(False)
    if rows:
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=6, frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "caravan"}):
        figure.savefig(path, metadata={"Date": None})
