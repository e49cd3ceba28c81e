"""Draws how much faster summa is than the fastest peer."""

from pathlib import Path

import matplotlib.pyplot as plt

from .measure import figure
from .peers import Outcome


def draw(outcomes: list[Outcome], path: Path) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "summa", "font.size": 10})
    chart, axes = plt.subplots(figsize=(8.5, 4.4), layout="constrained")
    for row, outcome in enumerate(outcomes):
        ratio = outcome.ratio()
        axes.barh(row, ratio.median - 1, left=1, height=0.6, color="#2a6fb0" if ratio.median >= 1 else "#c0392b")
        axes.plot([ratio.least, ratio.greatest], [row, row], color="#222222", linewidth=1)
        axes.text(max(ratio.greatest, 1) * 1.05, row, f"{figure(ratio.median)}× {outcome.fastest}", va="center")
    axes.set_yticks(range(len(outcomes)), [outcome.case.label().replace("`", "") for outcome in outcomes])
    axes.set_xscale("log")
    axes.set_xticks([1, 2, 5, 10, 20, 50], ["1×", "2×", "5×", "10×", "20×", "50×"])
    axes.set_xlim(right=4 * max(outcome.ratio().greatest for outcome in outcomes))
    axes.minorticks_off()
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_xlabel("times faster than the fastest peer: median and range")
    chart.savefig(path, metadata={"Date": None, "Creator": None})
