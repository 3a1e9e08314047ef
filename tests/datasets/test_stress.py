from spillovers.datasets.stress import load_stress


def test_stress_peaks_in_known_crises(real_data):
    stress = load_stress()
    assert list(stress) == ["AT", "BE", "DE", "ES", "FI", "FR", "IT", "NL", "PT"]
    assert len(stress) == 27 * 12 and stress.index.is_month_end.all()
    assert ((stress > 0) & (stress < 100)).all().all()
    assert stress[["DE", "ES"]].idxmax().dt.strftime("%Y-%m").tolist() == ["2008-10", "2010-05"]
