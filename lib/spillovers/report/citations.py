"""The papers that a report asks its reader to cite."""

CITATIONS = {
    "bai_perron_1998": (
        "Bai, J. and P. Perron (1998). Estimating and testing linear models with multiple "
        "structural changes. Econometrica 66(1), 47–78."
    ),
    "boeckelmann_stalla_bourdillon_2020": (
        "Boeckelmann, L. and A. Stalla-Bourdillon (2020). Structural estimation of time-varying "
        "spillovers: an application to international credit risk transmission. Banque de France "
        "Working Paper 798."
    ),
    "claeys_vasicek_2014": (
        "Claeys, P. and B. Vašíček (2014). Measuring bilateral spillover and testing contagion on "
        "sovereign bond markets in Europe. ECB Working Paper 1666."
    ),
    "de_santis_zimic_2017": (
        "De Santis, R. A. and S. Zimic (2017). Spillovers among sovereign debt markets: "
        "identification by absolute magnitude restrictions. ECB Working Paper 2055."
    ),
    "diebold_yilmaz_2009": (
        "Diebold, F. X. and K. Yilmaz (2009). Measuring financial asset return and volatility "
        "spillovers, with application to global equity markets. Economic Journal 119(534), 158–171."
    ),
    "diebold_yilmaz_2012": (
        "Diebold, F. X. and K. Yilmaz (2012). Better to give than to receive: predictive "
        "directional measurement of volatility spillovers. International Journal of Forecasting "
        "28(1), 57–66."
    ),
    "engle_2002": (
        "Engle, R. (2002). Dynamic conditional correlation: a simple class of multivariate "
        "generalized autoregressive conditional heteroskedasticity models. Journal of Business & "
        "Economic Statistics 20(3), 339–350."
    ),
    "antonakakis_2020": (
        "Antonakakis, N., I. Chatziantoniou and D. Gabauer (2020). Refined measures of dynamic "
        "connectedness based on time-varying parameter vector autoregressions. Journal of Risk and "
        "Financial Management 13(4), 84."
    ),
    "greenwood_nimmo_2024": (
        "Greenwood-Nimmo, M., E. Kočenda and V. H. Nguyen (2024). Detecting statistically "
        "significant changes in connectedness: a bootstrap-based technique. CAMA Working Paper "
        "51/2024."
    ),
    "kilian_1998": (
        "Kilian, L. (1998). Small-sample confidence intervals for impulse response functions. "
        "Review of Economics and Statistics 80(2), 218–230."
    ),
    "koop_korobilis_2013": (
        "Koop, G. and D. Korobilis (2013). Large time-varying parameter VARs. Journal of "
        "Econometrics 177(2), 185–198."
    ),
    "pesaran_shin_1998": (
        "Pesaran, M. H. and Y. Shin (1998). Generalized impulse response analysis in linear "
        "multivariate models. Economics Letters 58(1), 17–29."
    ),
    "qu_perron_2007": (
        "Qu, Z. and P. Perron (2007). Estimating and testing structural changes in multivariate "
        "regressions. Econometrica 75(2), 459–502."
    ),
    "van_roest_2024": (
        "van Roest, A. (2024). Spillovers in sovereign debt markets in the Eurozone. MSc thesis, "
        "Erasmus University Rotterdam."
    ),
}
