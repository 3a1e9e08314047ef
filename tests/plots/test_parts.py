import pandas as pd

from spillovers.plots.parts import stacked_parts


def test_gains_and_losses_stack_apart_and_keep_their_colours():
    first = pd.DataFrame({"b": [1.0, -2.0], "c": [3.0, -1.0]})
    second = pd.DataFrame({"c": [1.0, 1.0], "a": [2.0, 2.0]})
    figure = stacked_parts({"a": first, "b": second}, ylabel="Net")
    left, right = figure.axes
    assert (left.dataLim.y0, left.dataLim.y1) == (-3, 4)
    assert (left.collections[1].get_facecolor() == right.collections[0].get_facecolor()).all()
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["b", "c", "a"]
