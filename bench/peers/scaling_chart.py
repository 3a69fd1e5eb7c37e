"""Draws the gap against time, and against threads."""

from pathlib import Path
from typing import Literal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scaling_trials import BY_THREADS, BY_TIME, HALF_THE_STEPS, PEER_BY_TIME, STEPS, Gaps, mean_gap

Corner = Literal["upper right", "lower right"]


def draw(gaps: Gaps, path: Path) -> None:
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    by_time, by_threads = figure.subplots(1, 2, squeeze=False)[0]
    for name, marker, series in (("Caravan", "o", BY_TIME), ("PyVRP, a seed on each core", "s", PEER_BY_TIME)):
        by_time.plot([t.seconds for t in series], [mean_gap(gaps[t]) for t in series], marker=marker, label=name)
    _finish(by_time, "Two cores", "Wall time (s)", [t.seconds for t in BY_TIME], "upper right")

    threads = [t.threads for t in BY_THREADS]
    by_threads.plot(threads, [mean_gap(gaps[t]) for t in BY_THREADS], marker="o", label="Caravan")
    by_threads.axhline(mean_gap(gaps[HALF_THE_STEPS]), color="grey", linestyle="--", label="One thread, half the steps")
    _finish(by_threads, f"{STEPS:,} steps in all", "Threads", threads, "lower right")
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "caravan"}):
        figure.savefig(path, metadata={"Date": None})


def _finish(panel: Axes, title: str, axis: str, ticks: list[int], legend: Corner) -> None:
    panel.set_xscale("log", base=2)
    panel.set_xticks(ticks, [str(tick) for tick in ticks])
    panel.set(title=title, xlabel=axis, ylabel="Distance above the best known (%)")
    panel.set_ylim(0, 1.05 * panel.get_ylim()[1])
    panel.minorticks_off()
    panel.grid(alpha=0.3)
    panel.spines[["top", "right"]].set_visible(False)
    panel.legend(frameon=False, loc=legend)
