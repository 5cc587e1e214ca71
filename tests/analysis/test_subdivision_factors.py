"""Check values worked out from the text of SOLAS II-1, regulations 6 to 7-2, by an independent program."""

import pytest

from analysis.subdivision import factors
from analysis.subdivision.factors import Breaches

SHIP_1 = {(1, 1): (0.09483398, 0.05940747), (2, 2): (0.14202079, 0.09021856), (3, 3): (0.03189236, 0.02227975)}
SHIP_1 |= {(4, 4): (0.22432837, 0.14034651), (5, 5): (0.25799752, 0.15887369), (1, 2): (0.06280852, 0.03459016)}
SHIP_1 |= {(2, 3): (0.05041522, 0.02784820), (3, 4): (0.05143920, 0.02840525), (4, 5): (0.06733740, 0.03705387)}
SHIP_1 |= {(1, 3): (0.00102575, 0.00055801), (2, 4): (0.01589732, 0.00864814), (3, 5): (0.00000178, 0.00000097)}
SHIP_1 |= {(1, 4): (0.00000178, 0.00000097)}
SHIP_2 = {(1, 1): (0.07462305, 0.03346961), (2, 2): (0.07913416, 0.03715432), (3, 3): (0.02399314, 0.01279638)}
SHIP_2 |= {(4, 4): (0.17773423, 0.07945084), (5, 5): (0.21106756, 0.09371883), (6, 6): (0.17220045, 0.07539541)}
SHIP_2 |= {(1, 2): (0.05177657, 0.01903947), (2, 3): (0.04127359, 0.01523214), (3, 4): (0.04267352, 0.01573961)}
SHIP_2 |= {(4, 5): (0.05559911, 0.02042514), (5, 6): (0.05559911, 0.02042514), (1, 3): (0.00139993, 0.00050748)}
SHIP_2 |= {(2, 4): (0.01292559, 0.00468552)}


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (198, (0.303030, 0.151515, -65.34, 11, -7.26, 2.2)),
        (230, (0.260870, 0.147082, -64.829786, 11, -12.872353, 3.358005)),
        (300, (0.2, 0.123324, -85.292672, 12.692308, -28.348652, 5.669730)),
    ],
)
def test_the_coefficients(length, expected):
    odds = Breaches(subdivision_length_m=length, breadth_m=20)
    assert (odds.jm, odds.jk, odds.b11, odds.b12, odds.b21, odds.b22) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("length", "breadth", "x1", "x2", "b", "p", "r"),
    [
        (120, 20, 40, 50, 4, 0.03189236, 0.69859202),
        (120, 20, 50, 85, 4, 0.22432837, 0.62562979),
        (120, 20, 15, 85, 2, 0.51599327, 0.35288392),
        (120, 20, 0, 15, 4, 0.09483398, 0.62643650),
        (120, 20, 85, 120, 4, 0.25799752, 0.61579542),
        (120, 20, 0, 120, 4, 1.0, 0.60823155),
        (120, 20, 60, 61, 6, 0.00037564, 1.0),
        (230, 32, 60, 110, 6.4, 0.15192732, 0.63315689),
        (260, 36, 0, 45, 5, 0.14134124, 0.47021986),
        (300, 40, 70, 90, 5, 0.02399314, 0.53333487),
        (300, 40, 90, 160, 5, 0.17773423, 0.44702048),
        (300, 40, 240, 300, 8, 0.17220045, 0.62820734),
    ],
)
def test_p_and_r(length, breadth, x1, x2, b, p, r):
    odds, terminals = Breaches(subdivision_length_m=length, breadth_m=breadth), (x1 == 0) + (x2 == length)
    assert (odds.p(x2 - x1, terminals), odds.r(x2 - x1, terminals, b)) == pytest.approx((p, r), abs=1e-8)


@pytest.mark.parametrize(
    ("limits", "breadth", "b", "expected"),
    [([0, 15, 40, 50, 85, 120], 20, 4, SHIP_1), ([0, 30, 70, 90, 160, 240, 300], 40, 5, SHIP_2)],
)
def test_groups_of_zones(limits, breadth, b, expected):
    odds = Breaches(subdivision_length_m=limits[-1], breadth_m=breadth)
    for last in range(len(limits) - 1):
        for first in range(last + 1):
            found = [odds.of_group(limits, first, last, depth) for depth in (breadth / 2, b)]
            assert found == pytest.approx(expected.get((first + 1, last + 1), (0, 0)), abs=1e-8)


def test_v_and_the_required_index():
    v = [factors.height_factor(deck_m=5 + above, draught_m=5) for above in (-1, 2.58, 7.8, 10, 12.5, 14)]
    assert v == pytest.approx([0, 0.26461538, 0.8, 0.89361702, 1, 1], abs=1e-8)
    cargo = [factors.required_index_cargo(subdivision_length_m=length) for length in (80, 90, 100, 150, 300)]
    assert cargo == pytest.approx([0.39393939, 0.44492628, 0.49206349, 0.57615894, 0.71681416], abs=1e-8)

    def passenger(edition, length, in_lifeboats, others=0):
        return factors.required_index_passenger(
            edition, subdivision_length_m=length, in_lifeboats=in_lifeboats, others=others
        )

    old = [passenger(2009, *ship) for ship in ((82.91, 210, 0), (82.91, 0, 210), (200, 750, 1250))]
    assert old == pytest.approx([0.68420208, 0.69433748, 0.78768577], abs=1e-8)
    new = [passenger(2020, 100, persons) for persons in (210, 1000, 3000, 6000, 6001)]
    assert new == pytest.approx([0.722, 0.80115612, 0.87551431, 0.90055572, 0.90136908], abs=1e-8)


def test_the_parts_of_s():
    found = [
        factors.heel_factor(10, passenger=True) * factors.FINAL.factor(gz_max_m=0.08, range_deg=12),
        factors.heel_factor(10, passenger=True) * factors.FINAL_RO_RO.factor(gz_max_m=0.08, range_deg=12),
        factors.heel_factor(27, passenger=False) * factors.FINAL.factor(gz_max_m=0.10, range_deg=20),
        factors.INTERMEDIATE.factor(gz_max_m=0.03, range_deg=5),
        factors.moment_factor(gz_max_m=0.07, displacement_t=2304, heeling_moment_tm=85.725),
    ]
    assert found == pytest.approx([0.664787, 0.553341, 0.740083, 0.809107, 0.806299], abs=1e-6)
