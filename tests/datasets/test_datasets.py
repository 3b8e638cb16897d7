import pytest

import zoo
from zoo.datasets.joining import combine
from zoo.datasets.named import DATASETS
from zoo.datasets.sources import as_dataset


@pytest.mark.parametrize("name", [name for name, entry in DATASETS.items() if not entry.public])
def test_bundled_sets(name):
    data = zoo.load_dataset(name)
    assert len(data.X) == int(name.rsplit("_", 1)[1])
    assert not [column for column in data.X if column in ("V", "v", "v_norm", "no") or column.startswith("paper_")]
    assert data.target == ("v_norm" if name.startswith("columns") else "v")
    assert data.credit


def test_calculated_cases_have_no_strength():
    with pytest.raises(zoo.InputError, match="calculated"):
        _ = zoo.load_dataset("deep_beam_cases_102").y


def test_a_copy_of_bundled_tests_is_recognised(beams, members):
    assert "deep_beams_214" in as_dataset(beams.frame[50:90].drop(columns=["series", "specimen"])).overlaps
    assert as_dataset(members("deep").assign(v=4.0)).overlaps == ()


def test_combining(beams, members):
    both = combine([beams, as_dataset(members("deep").assign(V=400.0))])
    assert (len(both.y), both.groups.nunique()) == (274, 9)
    assert "Columns left out, since not all the tables have them: h," in " ".join(both.notes)
    for other, message in (("sfrc_beams_42", "different families"), ("columns_fe_53", "Calculated")):
        with pytest.raises(zoo.InputError, match=message):
            combine([zoo.load_dataset("columns_36"), zoo.load_dataset(other)])


def test_the_slender_beams_give_their_sources_printed_ratios():
    beams = zoo.load_dataset("slender_beams_393").frame
    eurocode = 0.163 * (1 + (200 / beams.d) ** 0.5) * (beams.rho_l * beams.paper_fc) ** (1 / 3)
    assert (beams.v / eurocode).tolist() == pytest.approx(beams.paper_ratio_ec2.tolist(), rel=0.003)
    assert beams.series.nunique() == 41


def test_the_beams_with_stirrups_are_part_of_the_deep_beams(public_data):
    part, whole = zoo.load_dataset("stirrup_beams_62"), zoo.load_dataset("deep_beams_968")
    assert part.y.tolist() == whole.frame.query("a_d >= 2.4 and rho_v > 0").v.tolist()
    assert (len(part.y), part.family) == (62, "stirrup")
    assert part.overlaps == ("deep_beams_148", "deep_beams_820", "deep_beams_968")
    assert "stirrup_beams_62" in whole.overlaps
    assert {"stirrup_beams_62", "deep_beams_968"} <= set(as_dataset(part.frame[:20]).overlaps)
