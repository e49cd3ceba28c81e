"""Draws how much faster summa is than the fastest peer."""

from pathlib import Path

import matplotlib.pyplot as plt

from .measure import figure
from .peers import Outcome

FASTER_COLOUR = "#2a6fb0"
SLOWER_COLOUR = "#c0392b"
RANGE_COLOUR = "#222222"
TICKS = [1, 2, 5, 10, 20, 50]


def draw(outcomes: list[Outcome], path: Path) -> None:
    """Draws a bar from 1× to each median, with a line over the range of the rounds."""
    # A fixed salt, and no date below, make the same figures give the same file.
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "summa", "font.size": 10})
    chart, axes = plt.subplots(figsize=(8.5, 4.4), layout="constrained")
    for row, outcome in enumerate(outcomes):
        ratio = outcome.ratio()
        colour = FASTER_COLOUR if ratio.median >= 1 else SLOWER_COLOUR
        axes.barh(row, ratio.median - 1, left=1, height=0.6, color=colour)
        axes.plot([ratio.least, ratio.greatest], [row, row], color=RANGE_COLOUR, linewidth=1)
        axes.text(max(ratio.greatest, 1) * 1.05, row, f"{figure(ratio.median)}× {outcome.fastest}", va="center")
    axes.set_yticks(range(len(outcomes)), [outcome.case.label().replace("`", "") for outcome in outcomes])
    axes.set_xscale("log")
    axes.set_xticks(TICKS, [f"{tick}×" for tick in TICKS])
    # The axis goes on past the longest bar, to leave room for its label.
    axes.set_xlim(right=4 * max(outcome.ratio().greatest for outcome in outcomes))
    axes.minorticks_off()
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("times faster than the fastest peer: median and range")
    chart.savefig(path, metadata={"Date": None, "Creator": None})
