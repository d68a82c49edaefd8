"""Deflection, crack width and staged stresses against plain calculations that share no code with the service."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from tests.calling import call, changed, checks, example, refused
from tests.core.members import EUROCODE, GROSS, bars, crowned_tee, parabola, rectangle, tendon, uniform

NO_CREEP = {"modulus": 30000, "modulus_at_transfer": 30000, "creep_coefficient": 0, "shrinkage_strain": 0}


def cracked_rectangle(b, h, modulus, moment, layers):
    """Depth of compression and curvature. A layer is (depth, EA, force when the concrete has no strain)."""

    def parts(x):
        stiffness = sum(ea * (d - x) for d, ea, _ in layers) - modulus * b * x * x / 2
        bending = sum(ea * (d - x) * d for d, ea, _ in layers) - modulus * b * x**3 / 6
        return stiffness, bending

    force, lever = sum(f for *_, f in layers), sum(f * d for d, _, f in layers)
    x = brentq(lambda x: parts(x)[0] * (moment - lever) + force * parts(x)[1], 1e-3, h)
    return x, (moment - lever) / parts(x)[1]


def test_long_term_deflection_of_a_cracked_reinforced_beam():
    # 7.4.3 as a textbook does it: 7.18 to 7.21, with the section's two second moments of area.
    b, h, d, a_s, span, phi, shrinkage, f_ct = 300, 600, 550, 1800, 8000, 2.0, 4e-4, 2.9
    modulus = 30000 / (1 + phi)
    n = 200000 / modulus
    x = n * a_s / b * (math.sqrt(1 + 2 * b * d / (n * a_s)) - 1)
    states = (b * h**3 / 12, d - h / 2), (b * x**3 / 3 + n * a_s * (d - x) ** 2, d - x)

    def curvature(at):
        unit = at * (span - at) / 2
        ratio = f_ct * b * h * h / 6 / (29.5 * unit)
        zeta = 1 - 0.5 * ratio**2 if ratio < 1 else 0
        first, second = (
            22.5 * unit / (modulus * inertia) + shrinkage * n * a_s * arm / inertia for inertia, arm in states
        )
        return zeta * second + (1 - zeta) * first

    concrete = {
        **NO_CREEP,
        "creep_coefficient": phi,
        "shrinkage_strain": -shrinkage,
        "tensile_strength": f_ct,
    }
    loads = [uniform("DEAD", 15), uniform("LIVE", 10, psi_2=0.3)]
    request = rectangle(
        b, h, 30, concrete=concrete, spans=[8], bars=[bars(a_s, 50)], loads=loads, stations=[4], options=GROSS
    )
    expected = quad(lambda at: curvature(at) * at, 0, span / 2, limit=200)[0]
    assert call("deflection", request)["stations"][0]["long_term"] == pytest.approx(expected, rel=0.01)
    assert (
        "CURVATURE"
        in refused("deflection", changed(request, options__deflection={"method": "effective_modulus"}))[
            "options.deflection.method"
        ]
    )


def test_deflection_of_a_cracked_prestressed_beam():
    b, h, span, force, load, f_ct = 300, 700, 12000, 600e3, 29.25, 3.0
    area, inertia = b * h, b * h**3 / 12

    def curvature(at):
        moment = load * at * (span - at) / 2
        first = (moment - force * 230) / (30000 * inertia)
        tension = -force / area + 30000 * first * h / 2
        if tension <= f_ct:
            return first
        at_tendon = -force / (30000 * area) + first * 230
        layers = [(580, 600 * 195000, force - 600 * 195000 * at_tendon), (650, 900 * 200000, 0)]
        zeta = 1 - 0.5 * (f_ct / tension) ** 2
        return zeta * cracked_rectangle(b, h, 30000, moment, layers)[1] + (1 - zeta) * first

    steel = {
        "tendons": [tendon(600, 120, transfer_stress=1000, effective_stress=1000)],
        "bars": [bars(900, 50)],
    }
    request = rectangle(
        b,
        h,
        concrete={**NO_CREEP, "tensile_strength": f_ct},
        spans=[12],
        loads=[uniform("DEAD", 24)],
        stations=[6],
        options=GROSS,
        **steel,
    )
    station = call("deflection", request)["stations"][0]
    assert station["cracked_share"] > 0.5
    assert station["long_term"] == pytest.approx(
        quad(lambda at: curvature(at) * at, 0, span / 2, limit=200)[0], rel=0.01
    )


@pytest.mark.parametrize(
    ("loads", "coefficient"), [([(5, 1)], 1 / 48), ([(10 / 3, 0.5), (20 / 3, 0.5)], 23 / 1296)]
)
def test_three_and_four_point_bending(loads, coefficient):
    points = [{"kind": "live", "point": {"force": 20 * share, "x": x}} for x, share in loads]
    steel = [tendon(800, parabola(350, 150, 350), transfer_stress=1000, effective_stress=1000)]
    request = rectangle(
        300, 700, concrete=NO_CREEP, spans=[10], tendons=steel, loads=points, stations=[5], options=GROSS
    )
    station, stiffness = call("deflection", request)["stations"][0], 30000 * 300 * 700**3 / 12
    assert station["live"] == pytest.approx(coefficient * 20e3 * 1e12 / stiffness)
    assert station["camber_at_transfer"] == pytest.approx(-5 / 48 * 800e3 * 200 * 1e8 / stiffness)


def test_deflection_from_given_actions_needs_the_whole_diagram():
    def request(count):
        moments = [{"moment": 5 * x * (10 - x)} for x in np.linspace(0, 10, count).tolist()]
        actions = [
            {"x": 10 * k / (count - 1), "characteristic": m, "quasi_permanent": m}
            for k, m in enumerate(moments)
        ]
        return rectangle(
            300, 700, concrete={**NO_CREEP, "tensile_strength": 9}, spans=[10], actions=actions, options=GROSS
        )

    assert call("deflection", request(41))["stations"][20]["long_term"] == pytest.approx(
        5 / 384 * 10 * 1e16 / (30000 * 300 * 700**3 / 12), rel=1e-3
    )
    assert call("deflection", request(3))["verdict"] == "VERDICT_INCOMPLETE"


def partially_prestressed(moment, hogging=False, **options):
    y, sign = (lambda y: 700 - y, -1) if hogging else (lambda y: y, 1)
    strands = tendon(400, y(90), "PRETENSIONED", diameter=12.9, decompression_stress=1100)
    forces = {"moment": sign * moment}
    return rectangle(
        300,
        700,
        concrete={"modulus": 35000},
        tendons=[strands],
        bars=[bars(4 * math.pi * 64, y(45), diameter=16)],
        actions=[{"characteristic": forces, "frequent": forces, "quasi_permanent": forces}],
        options={**GROSS, "cracking": options},
    )


@pytest.mark.parametrize("hogging", [False, True])
def test_crack_width_of_a_prestressed_section(hogging):
    a_s, f_ct = 4 * math.pi * 64, 0.3 * 40 ** (2 / 3)
    x, curvature = cracked_rectangle(
        300, 700, 35000, 380e6, [(610, 400 * 195000, 440e3), (655, a_s * 200000, 0)]
    )
    sigma_s = 200000 * curvature * (655 - x)
    rho = (a_s + 0.6 * 16 / (1.75 * 4.3) * 400) / (300 * min(2.5 * 45, (700 - x) / 3))
    strain = max(sigma_s - 0.4 * f_ct / rho * (1 + 200000 / 35000 * rho), 0.6 * sigma_s) / 200000
    width = (3.4 * 37 + 0.8 * 0.5 * 0.425 * 16 / rho) * strain
    station = call("cracking", partially_prestressed(380, hogging))["stations"][0]
    assert (station["neutral_axis_depth"], station["steel_stress"], station["crack_width"]) == pytest.approx(
        (x, sigma_s, width)
    )


def test_past_yield_the_crack_check_fails_with_no_width():
    response = call("cracking", partially_prestressed(640))
    assert "crack_width" not in response["stations"][0]
    assert checks(response)["cracking.width"]["verdict"] == "VERDICT_FAIL"
    assert "yields" in checks(response)["cracking.width"]["reason"]


def test_decompression_is_judged_25_mm_beyond_the_tendon():
    request = changed(partially_prestressed(130), member__environment__exposure_class="XD1")
    force = 440e3 / (1 + 195000 / 35000 * 400 * (1 / 210000 + 260**2 / 8.575e9))
    stress = -force / 210000 + (130e6 - force * 260) * (260 + 6.45 + 25) / 8.575e9
    assert checks(call("cracking", request))["cracking.decompression"]["demand"] == pytest.approx(stress)
    assert (
        checks(call("cracking", changed(request, actions__0__frequent={"moment": 200})))[
            "cracking.decompression"
        ]["verdict"]
        == "VERDICT_FAIL"
    )


def test_bar_size_or_spacing_from_the_tables():
    # At about 240 MPa and 0.3 mm, table 7.2N gives 16 mm and table 7.3N gives 200 mm.
    layer = bars(1000, 50, diameter=20, spacing=150)
    lever = 550 - cracked_rectangle(300, 600, 30000, 1, [(550, 2e8, 0)])[0] / 3
    action = {"characteristic": {"moment": 0.24 * lever}, "quasi_permanent": {"moment": 0.24 * lever}}
    options = {**GROSS, "cracking": {"method": "tables", "width_limit": 0.3}}
    response = call(
        "cracking",
        rectangle(
            300,
            600,
            concrete={"modulus": 30000, "tensile_strength": 2.9},
            bars=[layer],
            actions=[action],
            options=options,
        ),
    )
    assert (
        response["stations"][0]["max_bar_spacing"],
        response["stations"][0]["max_bar_diameter"],
    ) == pytest.approx((200, 16 * 0.4 * 300 / 100))
    assert checks(response)["cracking.bar_size_or_spacing"]["demand"] == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("forces", "area"),
    [
        ({"moment": 100}, 0.4 * 2.9 * 90000 / 500),
        ({"moment": -100}, 0.4 * 2.9 * 90000 / 500),
        ({"axial": 100}, 2.9 * 180000 / 500),
        ({"moment": 150, "axial": -360}, 0.4 * (1 - 2 / (1.5 * 2.9)) * 2.9 * 90000 * 2.9 / 4.9 / 500),
    ],
)
def test_minimum_reinforcement_of_a_rectangle(forces, area):
    action = {"characteristic": forces, "quasi_permanent": forces}
    request = rectangle(
        300,
        600,
        concrete={"tensile_strength": 2.9},
        bars=[bars(900, 50), bars(900, 550)],
        actions=[action],
        options=GROSS,
    )
    assert call("cracking", request)["stations"][0]["minimum_area"] == pytest.approx(area)


@pytest.mark.parametrize(
    "section",
    [
        {"tee": {"height": 600, "web_width": 200, "flange_width": 1000, "flange_thickness": 100}},
        crowned_tee(600, 200, 1000, 100, fall=1e-5),
    ],
    ids=["level", "crowned"],
)
def test_minimum_reinforcement_of_a_flange_in_tension(section):
    member = {
        "section": section,
        "concrete": {"strength": 30, "tensile_strength": 2.9},
        "bars": [bars(300, 550), bars(900, 450)],
    }
    forces = {"moment": -50}
    response = call(
        "cracking",
        {
            **EUROCODE,
            "member": member,
            "actions": [{"characteristic": forces, "quasi_permanent": forces}],
            "options": GROSS,
        },
    )
    flange = 0.9 * (150 / 200) * 2.9 * 80000 / 500
    assert response["stations"][0]["minimum_area"] == pytest.approx(flange + 0.4 * 2.9 * 200 * 200 / 500)
    found = checks(response)
    assert found["cracking.minimum_steel"]["verdict"] == "VERDICT_PASS"
    assert (
        found["cracking.minimum_flange_steel"]["demand"],
        found["cracking.minimum_flange_steel"]["verdict"],
    ) == (pytest.approx(flange), "VERDICT_FAIL")


def test_bars_in_a_web_that_is_not_quite_parallel_do_not_count_for_its_flange():
    member = {
        "section": crowned_tee(600, 200, 1000, 100, fall=0, taper=0.02),
        "concrete": {"strength": 30},
        "bars": [bars(300, 550), bars(900, 450)],
    }
    actions = [{"characteristic": {"moment": -50}, "quasi_permanent": {"moment": -50}}]
    found = checks(call("cracking", {**EUROCODE, "member": member, "actions": actions, "options": GROSS}))
    assert found["cracking.minimum_flange_steel"]["limit"] == 300


def topped(**topping):
    slab = {
        "width": 1000,
        "thickness": 100,
        "concrete": {"strength": 30, "modulus": 24000},
        "differential_shrinkage": 0,
        **topping,
    }
    steel = [tendon(800, 150, transfer_stress=1100, effective_stress=1000)]
    return rectangle(
        300,
        600,
        concrete=NO_CREEP,
        spans=[10],
        topping=slab,
        tendons=steel,
        loads=[uniform("LIVE", 8)],
        stations=[5],
        options=GROSS,
    )


# The topping counts as 800 mm of the member's concrete.
CENTROID = (180000 * 300 + 80000 * 650) / 260000
COMPOSITE = 5.4e9 + 180000 * (CENTROID - 300) ** 2 + 80000 * (100**2 / 12 + (650 - CENTROID) ** 2)


@pytest.mark.parametrize(("propped", "early", "late"), [(False, 7, 8), (True, 4.5, 10.5)])
def test_each_load_acts_on_the_section_that_exists(propped, early, late):
    row = call("stresses", topped(propped=propped))["stations"][0]["characteristic"]
    bottom = -800e3 / 180000 + (early * 12.5e6 - 800e3 * 150) / 18e6 + late * 12.5e6 * CENTROID / COMPOSITE
    assert (row["bottom"], row["topping_top"]) == pytest.approx(
        (bottom, -0.8 * late * 12.5e6 * (700 - CENTROID) / COMPOSITE)
    )


def test_no_check_leans_on_shrinkage_that_is_yet_to_come():
    plain, shrunk = (checks(call("stresses", topped(differential_shrinkage=s))) for s in (0, -1e-4))
    assert shrunk["stresses.characteristic_topping"]["demand"] == pytest.approx(
        plain["stresses.characteristic_topping"]["demand"]
    )
    plain, shrunk = (call("shear", topped(differential_shrinkage=s))["stations"][0] for s in (0, -1e-4))
    assert shrunk["web_shear_resistance"] == pytest.approx(plain["web_shear_resistance"])
    at_end = call("stresses", changed(topped(differential_shrinkage=-4e-4), stations=[0]))["stations"][0]
    assert at_end["characteristic"]["topping_top"] == 0


def test_a_member_that_cracks_under_its_wet_topping_keeps_that_stress():
    slab = {"width": 1500, "thickness": 200, "concrete": {"strength": 30}, "differential_shrinkage": 0}
    request = rectangle(
        300,
        400,
        concrete=NO_CREEP,
        spans=[7],
        bars=[bars(1500, 50)],
        topping=slab,
        stations=[3.5],
        options=GROSS,
    )
    x, curvature = cracked_rectangle(300, 400, 30000, 10.5 * 7000**2 / 8, [(350, 1500 * 200000, 0)])
    assert call("cracking", request)["stations"][0]["bar_stresses"] == pytest.approx(
        [200000 * curvature * (350 - x)]
    )


def test_crack_control_takes_the_lower_prestress_of_a_jacked_tendon():
    jack = {"jacking_stress": 1300, "stressing": {"ends": "left"}}
    request = rectangle(
        300,
        700,
        spans=[12],
        tendons=[tendon(1000, 150, **jack)],
        loads=[uniform("LIVE", 30)],
        stations=[6],
        options=GROSS,
    )
    force = call("losses", request)["stations"][0]["force_final"] * 1e3
    for given, r_inf in (({}, 0.9), ({"r_inf": 1}, 1)):
        found = call("cracking", changed(request, options__en_1992=given))["stations"][0]["tensile_stress"]
        assert found == pytest.approx((20.25 * 18e6 - r_inf * force * 200) / 24.5e6 - r_inf * force / 210000)


def test_camber_is_judged_without_the_live_load():
    steel = [tendon(1500, 100, transfer_stress=1000, effective_stress=1000)]
    request = rectangle(
        300,
        700,
        concrete={**NO_CREEP, "creep_coefficient": 2, "tensile_strength": 9},
        spans=[12],
        tendons=steel,
        loads=[uniform("LIVE", 10, psi_2=0.8)],
        options=GROSS,
    )
    upward = (1.5e6 * 250 * 12000**2 / 8 - 5 / 384 * 5.25 * 12000**4) / (10000 * 8.575e9)
    assert checks(call("deflection", request))["deflection.camber"]["demand"] == pytest.approx(upward)


def test_differential_shrinkage():
    plain, shrunk = (
        call("stresses", topped(differential_shrinkage=s))["stations"][0]["characteristic"]
        for s in (0, -1e-4)
    )
    force = 1e-4 * 24000 * 1e5
    assert shrunk["bottom"] - plain["bottom"] == pytest.approx(
        -force / 260000 + force * (650 - CENTROID) * CENTROID / COMPOSITE
    )
    released = -force / 260000 - force * (650 - CENTROID) * (700 - CENTROID) / COMPOSITE
    assert shrunk["topping_top"] - plain["topping_top"] == pytest.approx(2.4 + 0.8 * released)


@pytest.mark.parametrize(("propped", "early", "late"), [(False, 7, 8), (True, 4.5, 10.5)])
def test_composite_deflection_without_creep(propped, early, late):
    request = changed(
        topped(propped=propped),
        member__topping__concrete__creep_coefficient=0,
        member__tendons__0__transfer_stress=1000,
    )
    expected = (5 / 384 * 1e16 * (early / 5.4e9 + late / COMPOSITE) - 800e3 * 150 * 1e8 / 8 / 5.4e9) / 30000
    assert call("deflection", request)["stations"][0]["total"] == pytest.approx(expected)


def test_a_cracked_composite_section_balances_its_load():
    request = changed(topped(), member__loads=[uniform("DEAD", 30)], member__bars=[bars(600, 50)])
    station = call("cracking", request)["stations"][0]
    tendon_stress, bar_stress = station["tendon_stresses"][0], station["bar_stresses"][0]
    # The member's strain follows from its steel. The topping has that less the strain from before it hardened.
    decompression = 1000 + 6.5 * (800e3 / 180000 + 800e3 * 150**2 / 5.4e9)
    strain = np.poly1d(
        np.polyfit((50, 150), (bar_stress / 200000, (tendon_stress - decompression) / 195000), 1)
    )
    y = np.arange(0.05, 700, 0.1)
    missed = (-800e3 / 180000 + (800e3 * 150 - 7 * 12.5e6) * (y - 300) / 5.4e9) / 30000
    force = 0.1 * np.where(
        y < 600, 300 * 30000 * np.minimum(strain(y), 0), 1000 * 24000 * np.minimum(strain(y) - missed, 0)
    )
    assert station["cracked"]
    assert -force.sum() == pytest.approx(800 * tendon_stress + 600 * bar_stress, rel=1e-4)
    assert -(force @ y) - 800 * tendon_stress * 150 - 600 * bar_stress * 50 == pytest.approx(
        37 * 12.5e6, rel=1e-4
    )


def test_the_tables_leave_a_crack_that_no_steel_controls_to_its_width():
    request = example("two-span")
    width = checks(call("cracking", request))["cracking.width"]
    found = checks(call("cracking", changed(request, options__cracking__method="tables")))
    assert (width["verdict"], found["cracking.bar_size_or_spacing"]["verdict"]) == ("VERDICT_PASS",) * 2
