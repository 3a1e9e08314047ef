"""How shocks spread between financial markets.

Every method is one path: data, model, identification, shares, measures.

>>> import spillovers as sp
>>> y = sp.datasets.load_example()
>>> s = sp.VAR(y, lags=2).fit().spillovers(horizon=10)
>>> s.table.shape
(4, 4)
"""

from spillovers._lazy import lazy_exports

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = lazy_exports(
    __name__,
    {
        "datasets": "datasets",
        "plots": "plots",
        "errors": """SpilloversError InputError DataError SettingError LimitError EstimationError
            DataUnavailableError SpilloversWarning UnstableWarning ConvergenceWarning
            IdentificationWarning DataWarning SettingWarning""",
        "io": "read_panel",
        "measures.result": "Spillovers",
        "measures.volatility": "garman_klass",
        "identification.point": "Cholesky Generalized SymmetricRoot",
        "identification.orders": "order_range",
        "identification.magnitude": "Magnitude",
        "models.var": "VAR",
        "models.lags": "lag_criteria",
        "models.rolling": "RollingVAR",
        "models.simulate": "simulate_var",
        "models.weighted": "WeightedVAR",
        "models.tvp": "TVPVAR",
        "models.favar": "FAVAR",
        "models.factors": "average_partials principal_factors",
        "models.svar_garch": "SVARGARCH",
        "models.dcc": "DCC",
        "inference.bootstrap": "bootstrap",
        "inference.structural": "structural_bands",
        "inference.event_result": "EventTests",
        "inference.narrative": "large_shocks match_events score_events",
        "identification.blocks": "BlockSpillovers",
        "identification.heteroskedasticity": "identification_tests",
        "models.common_factors": "filter_common_factors",
        "models.simulate_garch": "simulate_svar_garch",
        "measures.groups": "group_spillovers",
        "inference.events": "event_probabilities detect_events",
        "inference.breaks": "QuPerron bls_test limit_law compare_stress",
    },
)
