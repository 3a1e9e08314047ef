import io

import matplotlib as mpl
import pytest
from numpy.testing import assert_allclose

import spillovers as sp


@pytest.fixture(scope="module")
def result():
    impact = [[1, 0, 0], [2, 1, 0], [0, 0, 1]]
    y = sp.simulate_var([[0.2, 0, 0]] * 3, impact, 130, names=[r"$\bad{$", "_b", "c"])
    return sp.RollingVAR(y, 1, 100).fit().spillovers(5, "cholesky")


@pytest.mark.parametrize("kind", ["table", "directional", "network"])
@pytest.mark.parametrize("fixed", [True, False])
def test_names_are_drawn_as_text_and_settings_are_left_alone(result, kind, fixed):
    grid = mpl.rcParams["axes.grid"]
    figure = (result.mean() if fixed else result).plot(kind)
    figure.savefig(io.BytesIO(), dpi=30)
    assert {r"\$\bad{\$", "_b"} <= {text.get_text() for text in figure.findobj(mpl.text.Text)}
    assert mpl.rcParams["axes.grid"] == grid


def test_the_index_is_drawn_with_its_events(result):
    figure = result.plot(events={"2000-06-01": "first", "2000-06-02": "second"})
    figure.savefig(io.BytesIO(), dpi=30)
    assert_allclose(figure.axes[0].lines[0].get_ydata(), result.total)
    first, second = figure.axes[0].texts
    assert not first.get_window_extent().overlaps(second.get_window_extent())


def test_the_strongest_arrow_runs_from_source_to_receiver(result):
    ax = result.plot("network", edges=1).axes[0]
    assert_allclose(ax.patches[0]._posA_posB, ax.collections[0].get_offsets()[:2])


def test_events_that_cannot_be_drawn_are_named(result):
    with pytest.raises(sp.SettingError, match="'Lehman' cannot be placed"):
        result.plot(events="Lehman")
    with pytest.warns(sp.SettingWarning, match="outside the plot: 1990-01-01"):
        figure = result.plot(events="1990-01-01")
    assert figure.axes[0].get_xlim() == result.plot().axes[0].get_xlim()
