import os

import numpy as np
import pandas as pd
import pytest


def pytest_collection_modifyitems(config, items):
    # `data fetch` cannot get Qu's examples, so only a data folder of one's own can hold them.
    if not os.environ.get("SPILLOVERS_DATA"):
        unwanted = [item for item in items if "qu_example" in getattr(item, "fixturenames", ())]
        config.hook.pytest_deselected(items=unwanted)
        items[:] = [item for item in items if item not in unwanted]


@pytest.fixture
def regimes():
    """Simulate a VAR(1) from (rows, coefficients, impact) for each regime; rows count from 0."""

    def simulate(*parts, n=2, seed=0):
        rng, y = np.random.default_rng(seed), [np.zeros(n)]
        for rows, coefs, impact in parts:
            coefs, impact = (m * np.eye(n) if np.isscalar(m) else m for m in (coefs, impact))
            for _ in range(rows):
                y.append(coefs @ y[-1] + impact @ rng.standard_normal(n))
        return pd.DataFrame(y, columns=list("ABCDEFGHIJ"[:n]))

    return simulate


@pytest.fixture
def qu_example(real_data):
    """One of Zhongjun Qu's two example data sets."""

    def read(number):
        path = real_data / "checks" / f"qu_perron_{number}.txt"
        if not path.exists():
            pytest.skip("Qu's example data are not in the folder checks of SPILLOVERS_DATA")
        values = np.loadtxt(path)
        names = ["y1", "y2", "x1", "x2"][: values.shape[1]]
        return pd.DataFrame(values, range(1, len(values) + 1), names)

    return read
