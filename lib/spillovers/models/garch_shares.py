"""The daily variance decomposition of a VAR with GARCH shocks."""

import numpy as np

from spillovers.arrays import Array
from spillovers.errors import EstimationError
from spillovers.measures.decomposition import contributions, normalise


def daily_shares(
    coefs: Array, impact: Array, tomorrow: Array, persistence: Array, horizon: int
) -> Array:
    """Shares [date, receiver, source], from each date's variances h_{t+1|t} [date, N].

    The response at lag l meets the shock of day t + H - l, whose expected variance is
    (1 - w) + w h_{t+1|t} with w = persistence^(H - 1 - l). That is linear in h_{t+1|t}, so two
    decompositions serve every date.
    """
    weights = persistence ** np.arange(horizon - 1, -1, -1)[:, None]
    with np.errstate(over="ignore", invalid="ignore"):
        fixed, moving = contributions(coefs, impact, horizon, np.stack([1 - weights, weights]))
        return finite_shares(fixed + moving * tomorrow[:, None, :], horizon)


def finite_shares(parts: Array, horizon: int) -> Array:
    """Contributions in percent of each row's sum; an explosive VAR is refused."""
    shares = normalise(parts)
    if not np.isfinite(shares).all():
        raise EstimationError(
            f"The VAR explodes, and its forecast variance overflows at horizon {horizon}. "
            "Use first differences, or a shorter horizon."
        )
    return shares
