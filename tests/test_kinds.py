import pandas as pd

from zoo.families import FAMILIES
from zoo.families.kinds import holds, kinds_of
from zoo.quantities.member_table import MemberTable


def narrowest(family, **member):
    return list(kinds_of(FAMILIES[family].kinds, MemberTable(pd.DataFrame([member]))))[-1]


def test_a_member_is_of_the_narrowest_kind_that_its_columns_tell():
    assert narrowest("deep", rho_v=0, a=2000, d=1000) == ("no web steel", "a/d from 2", "d from 600 mm")
    assert narrowest("deep", rho_v=0, rho_h=0.2, a_d=1) == ("web steel", "a/d from 1 to 2")
    assert narrowest("deep", a_d=1, d=500) == ()


def test_each_example_is_of_a_narrowest_kind():
    for name, family in FAMILIES.items():
        assert len(narrowest(name, **family.example)) == len(family.kinds)


def test_a_comparison_with_an_unknown_value_is_false():
    table = MemberTable(pd.DataFrame({"d": [500, 700, None]}))
    assert holds("d >= 600 or h >= 600", table).tolist() == [False, True, False]
