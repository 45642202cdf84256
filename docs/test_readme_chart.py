"""Holds the README's chart to the scenario above it. Pixels differ between versions of matplotlib, so this compares
where the curves lie."""

import numpy as np
from matplotlib.figure import Figure
from PIL import Image, ImageFilter
from run_tutorials import readme_figure

PIXELS_OF_PLAY = 2
LEAST_SATURATION = 128  # of 255; the curves have more, and the bands and the grid have less


def points_off_the_curves(figure: Figure, picture: Image.Image) -> int:
    """Counts the points of the figure's curves that have no strongly coloured pixel near them in the picture."""
    figure.set_dpi(picture.width / figure.get_figwidth())
    figure.draw_without_rendering()
    saturation = picture.convert("RGB").convert("HSV").getchannel("S")
    near_a_curve = np.asarray(saturation.filter(ImageFilter.MaxFilter(2 * PIXELS_OF_PLAY + 1))) >= LEAST_SATURATION
    points = np.concatenate(
        [axes.transData.transform(line.get_xydata()) for axes in figure.axes for line in axes.lines]
    )
    assert len(points) > 1000
    x, y = points.astype(int).T
    return int(np.sum(~near_a_curve[picture.height - 1 - y, x]))


def test_the_readme_shows_the_chart_that_its_scenario_makes() -> None:
    [(path, figure)] = readme_figure().items()

    with Image.open(path) as picture:
        assert points_off_the_curves(figure, picture) == 0, "redraw it with: python docs/run_tutorials.py README.md"
        curve = figure.axes[0].lines[-1]
        curve.set_ydata(0.9 * np.asarray(curve.get_ydata()))
        assert points_off_the_curves(figure, picture) > 0, "a curve that is a tenth too low must be noticed"
