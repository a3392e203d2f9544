"""Cluster the names of labelled classes by several methods and thresholds, and plot the outcome."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.errors import InputError
from indexer.storage import replacing
from namenorm.classes.clustering import Clusterer
from namenorm.classes.decisions import Decisions
from namenorm.classes.list_links import ListLinks
from namenorm.classes.name_list import NameList
from namenorm.evaluation.paice import paice, truncation_line

_THRESHOLDS = [step / 20 for step in range(1, 20)]
_PLOT_FORMATS = ("png", "svg", "pdf")


class Outcome(NamedTuple):
    label: str
    threshold: float | None
    figures: dict[str, float]


def outcomes(label: str, clusterer: Clusterer, truth: list[list[str]], *, sweep: bool) -> Iterator[Outcome]:
    """Only a method with a learned score has a threshold to sweep."""
    linked = ListLinks(NameList(name for members in truth for name in members), clusterer)
    for threshold in _THRESHOLDS if sweep and clusterer.method.scored else [clusterer.threshold]:
        yield Outcome(label, threshold, paice(truth, linked.classes(Decisions(), threshold)))


def plot(results: Sequence[Outcome], truth: list[list[str]], path: Path) -> None:
    from matplotlib.figure import Figure

    if (form := path.suffix.lower()[1:]) not in _PLOT_FORMATS:
        raise InputError(f"{path}: cannot tell what to draw; end the name in .png, .svg or .pdf")
    figure = Figure(figsize=(7, 5), layout="constrained")
    axes = figure.subplots()
    line = truncation_line(
        {name.casefold(): number for number, members in enumerate(truth) for name in members}
    )
    axes.plot(*zip(*line, strict=True), "--", color="grey", label="truncation")
    for label in dict.fromkeys(result.label for result in results):
        points = [(result.figures["ui"], result.figures["oi"]) for result in results if result.label == label]
        axes.plot(*zip(*points, strict=True), "o-", clip_on=False, label=label.replace("$", r"\$"))
    axes.set_yscale("symlog", linthresh=1e-6)
    axes.set(xlabel="Understemming index (UI)", ylabel="Overstemming index (OI)", xlim=(0, 1), ylim=(0, 1))
    axes.legend()
    with replacing(path) as file:
        figure.savefig(file, format=form, dpi=120)
