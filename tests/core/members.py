"""Requests for the tests of the core: plain ones to start from, and seeded random ones."""

import random

STRAND = {"tensile_strength": 1860, "yield_strength": 1640, "modulus": 195000}
EUROCODE = {"units": "UNITS_SI", "code": "CODE_EN_1992_1_1_2004"}
GROSS = {"section_basis": "SECTION_BASIS_GROSS"}
NO_CREEP = {"modulus": 30000, "modulus_at_transfer": 30000, "creep_coefficient": 0, "shrinkage_strain": 0}


def tendon(area, profile, kind="BONDED", **fields):
    profile = profile if isinstance(profile, dict) else {"straight": {"y": profile}}
    return {"kind": f"TENDON_KIND_{kind}", "area": area, "steel": dict(STRAND), "profile": profile, **fields}


def parabola(left, middle, right):
    return {"parabola": {"y_left": left, "y_mid": middle, "y_right": right}}


def bars(area, y, **fields):
    return {"area": area, "y": y, "yield_strength": 500, **fields}


def uniform(kind, intensity, **fields):
    return {"kind": f"LOAD_KIND_{kind}", "uniform": {"intensity": intensity}, **fields}


def crowned_tee(height, web, flange, thickness, fall, taper=0):
    """Its top falls away on both sides of the middle, and its web is thinner by `taper` at the foot."""
    side = [
        ((web - taper) / 2, 0),
        (web / 2, height - thickness),
        (flange / 2, height - thickness),
        (flange / 2, height - fall),
    ]
    corners = [*side, (0, height), *((-x, y) for x, y in reversed(side))]
    return {"polygon": {"outline": [{"x": x, "y": y} for x, y in corners]}}


def rectangle(
    width, height, strength=40, *, stations=None, actions=None, options=None, concrete=None, **member
):
    member = {"section": {"rectangle": {"width": width, "height": height}}, **member}
    member["concrete"] = {"strength": strength, **(concrete or {})}
    extras = {"stations": stations, "actions": actions, "options": options}
    return {**EUROCODE, "member": member, **{name: value for name, value in extras.items() if value}}


def random_outline(rng, height):
    """A symmetric outline with three to seven levels."""
    levels = [0, *sorted(rng.uniform(0.1, 0.9) * height for _ in range(rng.randint(1, 5))), height]
    half = [(rng.uniform(0.1, 0.5) * height, y) for y in levels]
    return half + [(-x, y) for x, y in reversed(half)]


def _section(rng, h):
    w = rng.uniform(0.4, 1.0) * h
    web = {"height": h, "web_width": 0.4 * w}
    return rng.choice(
        [
            {"rectangle": {"width": w, "height": h}},
            {"tee": {**web, "flange_width": 2 * w, "flange_thickness": 0.2 * h}},
            {
                "i_beam": {
                    **web,
                    "top_width": w,
                    "top_thickness": 0.15 * h,
                    "bottom_width": w,
                    "bottom_thickness": 0.2 * h,
                    "top_haunch": 0.1 * h,
                }
            },
            {
                "box": {
                    "width": 2 * w,
                    "height": h,
                    "web_width": 0.25 * w,
                    "top_thickness": 0.2 * h,
                    "bottom_thickness": 0.2 * h,
                }
            },
            {
                "hollow_core": {
                    "width": 4 * h,
                    "height": h,
                    "void_count": 5,
                    "void_width": 0.6 * h,
                    "void_height": 0.7 * h,
                }
            },
            {
                "double_tee": {
                    "width": 4 * h,
                    "height": h,
                    "flange_thickness": 0.1 * h,
                    "stem_top_width": 0.25 * h,
                    "stem_bottom_width": 0.17 * h,
                    "stem_spacing": 2 * h,
                }
            },
            {"polygon": {"outline": [{"x": x, "y": y} for x, y in random_outline(rng, h)]}},
        ]
    )


def _random_tendon(rng, h, length, jacked):
    kind = rng.choice(["PRETENSIONED", "BONDED", "BONDED", "UNBONDED"])
    low, high = rng.uniform(0.12, 0.3) * h, rng.uniform(0.35, 0.8) * h
    profiles = [low]
    if length:
        segments = [
            {"x_end": 0.4 * length, "y_end": low, "level_at": "SEGMENT_END_END"},
            {
                "x_end": 0.6 * length,
                "y_end": high,
                "y_mid": (low + high) / 2 + 0.02 * h,
                "shape": "SEGMENT_SHAPE_ARC",
            },
            {"x_end": length, "y_end": low},
        ]
        profiles += [
            parabola(high, low, rng.uniform(0.3, 0.6) * h),
            {"harped": {"y_end": high, "y_mid": low, "hold_down": rng.uniform(0.2, 0.35) * length}},
            {"path": {"y_start": high, "segments": segments}},
        ]
    made = tendon(rng.uniform(0.0003, 0.0012) * h * h, rng.choice(profiles), kind)
    if length and "path" not in made["profile"] and rng.random() < 0.15:
        made.update(start=0.1 * length, end=0.93 * length)
    if kind != "PRETENSIONED" and rng.random() < 0.6:
        made["duct_diameter"] = 0.05 * h
    if kind == "PRETENSIONED" and length and rng.random() < 0.3:
        made["debonded_length"] = 0.07 * length
    if kind != "UNBONDED" and length and rng.random() < 0.1:
        made["severed"] = [{"start": 0.41 * length, "end": 0.47 * length}]
    if jacked and (length or kind == "PRETENSIONED"):
        made["jacking_stress"] = rng.uniform(1100, 1480)
        if kind != "PRETENSIONED":
            ends = rng.choice(["LEFT", "RIGHT", "BOTH", "ALTERNATE"])
            made["stressing"] = {
                "ends": f"JACKING_ENDS_{ends}",
                "friction": rng.choice([0, 0.07, 0.2]),
                "anchor_set": rng.choice([0, 2, 6]),
            }
    else:
        made[rng.choice(["effective_stress", "decompression_stress"])] = rng.uniform(800, 1100)
        if jacked or rng.random() < 0.8:
            made["transfer_stress"] = 1250
    return made


def _supports(rng, count):
    kinds = [{"kind": "SUPPORT_KIND_PINNED", "width": rng.choice([0, 200])} for _ in range(count + 1)]
    for end in (0, -1):
        kinds[end] = rng.choice(
            [
                kinds[end],
                kinds[end],
                {"kind": "SUPPORT_KIND_FIXED"},
                {"kind": "SUPPORT_KIND_SPRING", "stiffness": 5e4},
            ]
        )
    if rng.random() < 0.3:
        kinds[0] = {"kind": "SUPPORT_KIND_FREE"}
        if count == 1:
            kinds[1] = {"kind": "SUPPORT_KIND_FIXED"}
    return kinds


def _loads(rng, h, length):
    scale = h * h / 1e5 * rng.choice([0.3, 1, 3])
    loads = [uniform("DEAD", scale), uniform("LIVE", scale * rng.random())]
    loads.append(
        {"kind": "LOAD_KIND_LIVE", "point": {"force": 3 * scale, "x": rng.uniform(0.01, 0.99) * length}}
    )
    loads.append(
        {
            "kind": "LOAD_KIND_DEAD",
            "partial": {"intensity": scale, "start": 0.13 * length, "end": 0.52 * length},
        }
    )
    loads.append(uniform("LIVE", -4 * scale * rng.random(), action="wind", psi_0=0.6, psi_1=0.2, psi_2=0))
    return [load for load in loads if rng.random() < 0.6]


def _actions(rng, h, length, topped):
    moment, axial = h**3 * 1e-6 * rng.choice([0.2, 1, 3]), rng.choice([0, 0, h * h * 1e-3, -h * h * 5e-3])
    shares = {
        "transfer": 0.2,
        "dead": 0.4,
        "quasi_permanent": 0.5,
        "frequent": 0.6,
        "characteristic": 0.7,
        "ultimate": 1,
    }
    shares.update({"before_topping": 0.25} if topped else {})
    shares = {name: share for name, share in shares.items() if rng.random() < 0.9}
    actions = []
    for k in range(11 if length else 3):
        shape = 4 * k / 10 * (1 - k / 10) if length else rng.choice([1, 0.5, 0, -0.5])
        shear = moment / h * 300 * (0.5 - k / 10)
        action = {
            name: {"moment": s * moment * shape, "shear": s * shear, "axial": s * axial}
            for name, s in shares.items()
        }
        actions.append({"x": length * k / 10, **action} if length else action)
    return actions


def random_request(seed, code="CODE_EN_1992_1_1_2004"):
    """Any kind of member, in SI units, from sound to hopeless."""
    rng = random.Random(seed)
    h, mode = (
        rng.uniform(300, 1400),
        rng.choice(["member", "member", "continuous", "continuous", "given", "lone"]),
    )
    count = {"lone": 0, "continuous": rng.randint(1, 3)}.get(mode, 1)
    spans = [h * rng.uniform(0.012, 0.025) for _ in range(count)]
    member = {"section": _section(rng, h), "concrete": {"strength": rng.uniform(30, 80)}}
    if spans:
        member["spans"] = spans
    if mode == "continuous":
        member["supports"] = _supports(rng, count)
        spans[0] *= 0.3 if member["supports"][0]["kind"].endswith("FREE") else 1
    length, jacked = sum(spans), rng.random() < 0.6
    member["tendons"] = [_random_tendon(rng, h, length, jacked) for _ in range(rng.choice([0, 1, 1, 2, 3]))]
    member["bars"] = [bars(rng.uniform(0.001, 0.005) * h * h, y) for y in (45, h - 45) if rng.random() < 0.7]
    if rng.random() < 0.6:
        member["links"] = [{"area": rng.uniform(50, 300), "spacing": 0.3 * h, "yield_strength": 500}]
    if rng.random() < 0.3:
        member["topping"] = {
            "width": 2 * h,
            "thickness": 80,
            "concrete": {"strength": 30},
            "propped": rng.random() < 0.3,
        }
        member["bars"] += [bars(0.8 * h, h + 40)] if rng.random() < 0.6 else []
    request = {"units": "UNITS_SI", "code": code, "member": member, "detail": "DETAIL_WORKING"}
    options = request["options"] = {
        "section_basis": "SECTION_BASIS_" + rng.choice(["GROSS", "NET", "TRANSFORMED"])
    }
    if mode in ("member", "continuous"):
        member["loads"] = _loads(rng, h, length)
    else:
        request["actions"] = _actions(rng, h, length, "topping" in member)
    steppable = member["tendons"] and all(
        "jacking_stress" in t and "severed" not in t for t in member["tendons"]
    )
    if steppable and mode != "continuous" and rng.random() < 0.3:
        options["losses"] = {"method": "LOSS_METHOD_TIME_STEP", "steps": 4}
    if code == EUROCODE["code"]:
        member["environment"] = {"exposure_class": "EXPOSURE_CLASS_" + rng.choice(["XC1", "XC3", "XD1"])}
        options["flexure"] = {
            "concrete_curve": "CONCRETE_CURVE_"
            + rng.choice(["PARABOLA_RECTANGLE", "RECTANGULAR", "BILINEAR"]),
            "tendon_curve": "TENDON_CURVE_" + rng.choice(["FLAT_TOP", "BILINEAR"]),
        }
        options["cracking"] = {"method": "CRACK_METHOD_" + rng.choice(["WIDTH", "WIDTH", "TABLES"])}
        options["en_1992"] = rng.choice(
            [{}, {}, {"r_sup": 1.1, "r_inf": 0.9, "ultimate_expression": "ULTIMATE_EXPRESSION_PAIR"}]
        )
    return request
