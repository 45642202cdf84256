import io
import sys

import epiloop
import matplotlib.pyplot as plt
import pytest
from matplotlib import dates

VARIANTS = ["as now", "30% slower"]


@pytest.fixture(autouse=True)
def no_windows():
    plt.switch_backend("agg")
    yield
    plt.close("all")


@pytest.fixture
def run(sir):
    return epiloop.simulate(
        sir | {"name": "<script>", "variants": {VARIANTS[0]: {}, VARIANTS[1]: {"parameters": {"beta": 0.2}}}}
    )


def titles(figure):
    figure.savefig(io.BytesIO())
    return [axes.get_title("left") for axes in figure.axes]


def test_each_series_has_a_chart_with_each_variants_median_and_bands(run):
    figure = run.plot()

    rows = run.series().query("name == 'I' and variant == '30% slower'")
    assert titles(figure) == ["S", "I", "R", "lockdown"]
    assert figure.axes[1].lines[1].get_xydata().tolist() == rows[["day", "q50"]].to_numpy().tolist()
    assert figure.axes[1].collections[2].get_paths()[0].vertices[:, 1].max() == rows.q975.max()
    assert [text.get_text() for text in figure.legends[0].get_texts()] == VARIANTS


def test_a_variant_keeps_its_colour_when_it_is_drawn_alone_into_given_axes(run):
    figure, axes = plt.subplots()

    assert run.plot("I", variants=VARIANTS[1], axes=axes) is figure
    assert [line.get_color() for line in axes.lines] == [run.plot("I").axes[0].lines[1].get_color()]


def test_an_on_off_lever_shows_its_mean(sir):
    policy = {"type": "on_off", "signal": "I", "on_above": 100, "off_below": 40, "lever": "lockdown", "high": 0.8}
    run = epiloop.simulate(sir | {"policies": [policy]})

    (axes,) = run.plot("lockdown").axes

    assert axes.lines[0].get_ydata().tolist() == run.series().query("name == 'lockdown'")["mean"].tolist()
    assert (axes.get_ylabel(), len(axes.collections)) == ("mean over the replicates", 0)


def test_outcomes_show_each_variants_mean(run):
    figure = run.plot_outcomes()

    assert titles(figure) == ["infected", "switches"]
    dots = [line.get_xdata()[0] for line in figure.axes[0].lines if line.get_marker() == "o" and len(line.get_xdata())]
    assert dots == run.summary().query("outcome == 'infected'")["mean"].tolist()


def test_a_fit_shows_its_data_its_draws_and_where_the_data_end(fitted):
    data, draws, series = fitted.plot_fit(), fitted.plot_posterior(), fitted.plot("X")

    assert (titles(data), titles(draws), titles(series)) == (["cases"], ["rate"], ["X"])
    assert data.axes[0].lines[1].get_ydata().tolist() == [68, 72]
    assert sum(bar.get_height() for bar in draws.axes[0].patches) == 200
    assert str(dates.num2date(series.axes[0].lines[-1].get_xydata()[0, 0]).date()) == "2021-01-17"


def test_a_large_run_is_cut_with_a_note(sir, caplog):
    run = epiloop.simulate(sir | {"variants": {f"v{i}": {"parameters": {"beta": i / 20}} for i in range(10)}})

    assert len(run.plot("I").axes[0].lines) == 8
    assert "the first 8 of 10 variants" in caplog.text


def test_errors_say_what_there_is(run, monkeypatch):
    with pytest.raises(ValueError, match=r"'Q' is not among the run's series: S, I, R, lockdown.*observables"):
        run.plot("Q")
    for module in ("epiloop._plots", "epiloop._figure"):
        monkeypatch.delitem(sys.modules, module)
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ModuleNotFoundError, match="pip install matplotlib"):
        run.plot()


def test_a_notebook_gets_tables_in_which_names_stay_text(run, fitted):
    page = run._repr_html_()

    assert "&lt;script&gt;" in page and ">30% slower<" in page
    assert "<script" not in page
    assert f">{run.summary()['mean'][0]:,.0f}<" in page
    assert ">rate<" in fitted._repr_html_()
