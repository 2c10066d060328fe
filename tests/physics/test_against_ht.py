import math

import ht
import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.physics import fins, rates, resistances
from grader.physics.balances import solve_balances

size = st.floats(0.001, 10)
conductivity = st.floats(0.01, 400)
kelvin = st.floats(50, 2000)


@given(size, conductivity, size)
def test_plane_layer(L, k, A):
    assert resistances.slab(L, k, A) == pytest.approx(ht.k_to_R(k, L, A))
    assert rates.conduction(k, 30, L, A) == pytest.approx(30 / ht.k_to_R(k, L, A))


@given(size, size, conductivity, size)
def test_cylinder(r, t, k, length):
    assert resistances.cylinder(r, r + t, k, length) == pytest.approx(ht.R_cylinder(2 * r, 2 * (r + t), k, length))


@given(size, conductivity)
def test_a_very_thick_shell_is_a_sphere_in_an_infinite_medium(r, k):
    shape_factor = ht.S_isothermal_sphere_to_plane(2 * r, 1e12)
    assert resistances.sphere(r, 1e12, k) == pytest.approx(1 / (k * shape_factor))


@given(st.floats(0.01, 1), kelvin, kelvin)
def test_radiation_differs_only_by_the_rounding_of_sigma(emissivity, hot, cold):
    flux = pytest.approx(ht.q_rad(emissivity, hot, cold), rel=1e-4, abs=1e-6)
    assert rates.radiation(emissivity, hot, cold) == flux
    assert rates.h_radiation(emissivity, hot, cold) * (hot - cold) == flux


def test_an_insulated_pipe_and_its_overall_coefficients():
    oracle = ht.cylindrical_heat_transfer(Ti=500, To=280, hi=60, ho=18, Di=0.05, ts=[0.004, 0.03], ks=[80, 0.05])
    inner, outer = math.pi * 0.05, math.pi * 0.118
    R = resistances.series(
        resistances.film(60, inner),
        resistances.cylinder(0.025, 0.029, 80),
        resistances.cylinder(0.029, 0.059, 0.05),
        resistances.film(18, outer),
    )
    assert pytest.approx(oracle["Q"]) == 220 / R
    assert resistances.overall(R, inner) == pytest.approx(oracle["U_inner"])
    assert resistances.overall(R, outer) == pytest.approx(oracle["U_outer"])


def test_a_straight_fin_is_an_annular_one_on_a_huge_tube():
    m = fins.fin_parameter(h=25, P=2, k=200, A_c=0.002)
    oracle = ht.fin_efficiency_Kern_Kraus(Do=60, D_fin=60.1, t_fin=0.002, k_fin=200, h=25)
    assert fins.fin_efficiency(m, 0.05) == pytest.approx(oracle, rel=1e-3)


def test_the_loss_peaks_at_the_critical_radius():
    def loss(r):
        return ht.cylindrical_heat_transfer(400, 300, 1e12, 3, 0.02, [r - 0.01], [0.17])["Q"]

    best = resistances.critical_radius(0.17, 3)
    assert loss(best * 0.99) < loss(best) > loss(best * 1.01)


def test_coupled_balances_converge():
    assert solve_balances(lambda x, y: [x * x + y * y - 25, x - y - 1], [9, 1]) == pytest.approx([4, 3], rel=1e-10)


def test_a_balance_with_no_root_says_so():
    with pytest.raises(ValueError, match="balance"):
        solve_balances(lambda x: [x * x + 1], [3])
