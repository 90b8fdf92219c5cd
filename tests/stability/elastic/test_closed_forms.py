"""The elastic engine against answers that can be written down."""

import math

import pytest
from pytest import approx
from small_frames import EI, A, E, I, L, blank, cantilever, only, portal, simple_beam, with_nodes

from sidesway import analyze

EXACT = 1e-6


def test_pin_ended_member_has_p_delta_inside_the_span(published):
    source = "Closed form: pin-ended, w 0.2 kip/ft, P 450"
    beam = only(analyze(simple_beam(P=450, w=0.2 / 12))).members["beam"]
    published(source, "M (kip-in)", beam.M_max, 375.41, rel=1e-4)
    published(source, "deflection (in)", beam.deflection_max, 0.3116, abs=5e-5)


@pytest.mark.parametrize("P", [-1e5, -450, -1e-3, 1e-3, 60, 450, 1200])
def test_uniform_load_with_any_axial_force(P):
    w, k = 0.1, math.sqrt(abs(P) / EI)
    secant = 1 / (math.cos if P > 0 else math.cosh)(k * L / 2)
    M = w * EI / P * (secant - 1)
    beam = only(analyze(simple_beam(P, w))).members["beam"]
    assert beam.M_max == approx(M, rel=EXACT)
    sag = 5 * w * L**4 / 384 / EI if abs(P) < 1 else (M - w * L**2 / 8) / P
    assert beam.deflection_max == approx(sag, rel=1e-5)


def test_cantilever_with_its_two_loads_in_separate_cases(published):
    found = only(analyze(cantilever(P=150, H=1)))
    source = "Closed form: cantilever, P 150, H 1"
    published(source, "base moment (kip-in)", found.reactions["base"].Mz, 598.65, rel=1e-4)
    published(source, "drift (in)", found.nodes["top"].ux, 1.751, abs=5e-4)
    assert (found.reactions["base"].Fx, found.reactions["base"].Fy) == approx((-1, 150))
    assert found.members["post"].N_min == approx(-150)


@pytest.mark.parametrize("pieces", [1, 10, 100])
def test_cantilever_in_pieces(pieces):
    k = math.sqrt(150 / EI)
    found = only(analyze(cantilever(P=150, H=1, pieces=pieces)))
    assert found.reactions["base"].Mz == approx(math.tan(k * L) / k, rel=EXACT)


def test_many_members_and_combinations_each_keep_their_own_answer():
    """Large enough to be assembled, summed and searched for peaks in parts."""
    frame, beams, factors = blank(), range(1, 401), [1 + k / 20 for k in range(11)]
    for n in beams:
        with_nodes(frame, **{f"a{n}": (0, n), f"b{n}": (L, n)})
        frame.add_member(f"m{n}", f"a{n}", f"b{n}", "S")
        frame.add_support(f"a{n}", "pinned")
        frame.add_support(f"b{n}", "roller")
        frame.add_node_load("U", f"b{n}", Fx=-n)
        frame.add_point_load("U", f"m{n}", "50%", Fy=-1)
    for factor in factors:
        frame.add_combination(f"c{factor}", {"U": factor})
    found = analyze(frame).combinations
    for Q in factors:
        for n in beams:
            P, beam = Q * n, found[f"c{Q}"].members[f"m{n}"]
            k = math.sqrt(P / EI)
            M = Q * math.tan(k * L / 2) / (2 * k)
            assert beam.M_max == approx(M, rel=EXACT)
            assert beam.deflection_max == approx((M - Q * L / 4) / P, rel=1e-5)


def test_shear_deformation_by_engesser():
    G, Av, P = 11200, 4.0, 150
    frame = blank(shear_deformation=True)
    frame.add_section("soft", "elastic", E=E, A=A, I=I, G=G, Av=Av)
    with_nodes(frame, base=(0, 0), top=(0, L)).add_member("post", "base", "top", "soft")
    frame.add_support("base", "fixed")
    frame.add_node_load("U", "top", Fx=1, Fy=-P)
    mu = 1 / (1 - P / (G * Av))
    k = math.sqrt(mu * P / EI)
    assert only(analyze(frame)).reactions["base"].Mz == approx(mu * math.tan(k * L) / k, rel=EXACT)
    first = only(analyze(frame, "first")).nodes["top"].ux
    assert first == approx(L**3 / 3 / EI + L / (G * Av), rel=EXACT)


def test_point_load_on_a_beam_column():
    P, Q, a = 500, 7.0, 100.0
    frame = simple_beam(P)
    frame.add_point_load("Q", "beam", a, Fy=-Q)
    k = math.sqrt(P / EI)
    under_the_load = Q * math.sin(k * a) * math.sin(k * (L - a)) / (k * math.sin(k * L))
    assert only(analyze(frame)).members["beam"].M_max == approx(under_the_load, rel=EXACT)


def test_end_moments_peak_inside_the_span():
    P, M1, M2 = 800, 60.0, 100.0
    frame = simple_beam(P)
    frame.add_node_load("M", "a", Mz=-M1)
    frame.add_node_load("M", "b", Mz=M2)
    kL = L * math.sqrt(P / EI)
    peak = math.sqrt(M1**2 - 2 * M1 * M2 * math.cos(kL) + M2**2) / math.sin(kL)
    assert only(analyze(frame)).members["beam"].M_max == approx(peak, rel=EXACT)


def test_king_post_truss(published):
    frame = with_nodes(blank(), a=(0, 0), apex=(2.5, 2), b=(5, 0))
    for node in "ab":
        frame.add_member(f"rafter-{node}", node, "apex", "S", release="both")
        frame.add_support(node, "pinned")
    frame.add_node_load("U", "apex", Fy=-20)
    found, source = only(analyze(frame, "first")), "Closed form: king-post truss"
    published(source, "rafter force", found.members["rafter-a"].N_min, -16.008, rel=1e-4)
    published(source, "thrust", found.reactions["a"].Fx, 12.5, rel=1e-4)


def test_triangular_load(published):
    frame = simple_beam(length=6)
    frame.add_line_load("U", "beam", wy=[0, -12])
    found = only(analyze(frame))
    assert (found.reactions["a"].Fy, found.reactions["b"].Fy) == approx((12, 24))
    assert found.members["beam"].V_max == approx(24)
    peak = found.members["beam"].M_max
    published("Closed form: triangular load", "peak moment", peak, 27.713, rel=1e-4)


def test_partial_load():
    frame = simple_beam(length=10)
    frame.add_line_load("U", "beam", wy=-2, start=2, end=6)
    found = only(analyze(frame))
    assert found.reactions["a"].Fy == approx(4.8)
    assert found.members["beam"].M_max == approx(4.8 * 2 + 4.8**2 / 4)


def test_load_at_a_tip_that_rounding_puts_past_the_end():
    frame = with_nodes(blank(), a=(0.1, 0), b=(0.3, 0))
    frame.add_member("arm", "a", "b", "S")
    frame.add_support("a", "fixed")
    frame.add_point_load("U", "arm", 0.2, Fy=-10)
    assert only(analyze(frame)).reactions["a"].Mz == approx(2)


def test_axial_line_and_point_loads():
    frame = cantilever()
    frame.add_line_load("U", "post", wy=-0.1)
    frame.add_point_load("U", "post", "25%", Fy=-5)
    found = only(analyze(frame))
    assert (found.members["post"].N_min, found.members["post"].N_max) == approx(
        (-38.6, 0), abs=1e-9
    )
    assert found.nodes["top"].uy == approx(-(0.1 * L**2 / 2 + 5 * L / 4) / (E * A))


@pytest.mark.parametrize(
    ("load", "reaction"),
    [
        ({"wy": -1}, (0, 5)),
        ({"wy": -1, "projected": True}, (0, 4)),
        ({"wy": -1, "axes": "member"}, (-3, 4)),
        ({"wx": 1, "axes": "member"}, (-4, -3)),
    ],
)
def test_loads_on_a_sloping_member(load, reaction):
    frame = with_nodes(blank(), a=(0, 0), b=(4, 3))
    frame.add_member("rafter", "a", "b", "S")
    frame.add_support("a", "fixed")
    frame.add_line_load("U", "rafter", **load)
    held = only(analyze(frame)).reactions["a"]
    assert (held.Fx, held.Fy) == approx(reaction, abs=1e-6)


def test_self_weight_is_the_catalogue_weight():
    frame = simple_beam(section="W")
    frame.add_self_weight("D")
    assert only(analyze(frame)).reactions["a"].Fy == approx(0.048 * 28 / 2, rel=2e-3)


def _built_in(**member):
    frame = with_nodes(blank(), a=(0, 0), b=(L, 0))
    frame.add_member("beam", "a", "b", "S", **member)
    for node in "ab":
        frame.add_support(node, "fixed")
    return frame


def test_settlement_of_a_fixed_end():
    frame = _built_in()
    frame.add_settlement("S", "b", uy=-1)
    found = only(analyze(frame))
    assert found.reactions["a"].Mz == approx(6 * EI / L**2)
    assert found.reactions["b"].Fy == approx(-12 * EI / L**3)
    assert found.nodes["b"].uy == approx(-1)


def test_settlement_of_a_simple_beam_strains_nothing():
    frame = simple_beam()
    frame.add_settlement("S", "b", uy=-1)
    found = only(analyze(frame))
    assert found.members["beam"].M_max == approx(0, abs=1e-8)
    assert found.nodes["a"].rz == approx(-1 / L)


def test_semi_rigid_ends():
    k = 1e5
    frame = _built_in(connections=k)
    frame.add_line_load("U", "beam", wy=-1)
    assert only(analyze(frame)).reactions["a"].Mz == approx(L**2 / 12 / (1 + 2 * EI / (k * L)))


def test_support_springs():
    frame = with_nodes(blank(), base=(0, 0), top=(0, L))
    frame.add_member("post", "base", "top", "S")
    frame.add_support("base", x=50, y=200, rz=1e5)
    frame.add_node_load("U", "top", Fx=1, Fy=-10)
    found = only(analyze(frame, "first"))
    assert found.nodes["top"].ux == approx(1 / 50 + L**2 / 1e5 + L**3 / 3 / EI)
    assert found.nodes["base"].uy == approx(-10 / 200)
    assert (found.reactions["base"].Fx, found.reactions["base"].Mz) == approx((-1, L))


def test_a_rigid_floor_shares_the_load():
    frame = with_nodes(cantilever(H=1), foot=(100, 0), head=(100, L))
    frame.add_member("twin", "foot", "head", "S")
    frame.add_support("foot", "fixed")
    frame.add_floor("roof", ["top", "head"])
    found = only(analyze(frame))
    assert found.nodes["head"].ux == approx(L**3 / 6 / EI)
    assert found.reactions["foot"].Fx == approx(-0.5)


def test_portal_with_a_rigid_beam():
    found = only(analyze(portal(H=2, beam="rigid", span=100 * L), "first"))
    assert found.nodes["B"].ux == approx(L**3 / 12 / EI, rel=1e-3)


def _panel(gravity, H=10, braces=("AC", "DB")):
    frame = with_nodes(blank(), A=(0, 0), B=(0, 3), C=(4, 3), D=(4, 0))
    for name in ("AB", "BC", "DC"):
        frame.add_member(name, *name, "S", release="both")
    for name in braces:
        frame.add_member(name, *name, "S", tension_only=True)
    for foot, head in ("AB", "DC"):
        frame.add_support(foot, "pinned")
        frame.add_node_load("U", head, Fy=-gravity, Fx=H * (head == "B"))
    return frame


@pytest.mark.parametrize("gravity", [0, 100])
@pytest.mark.parametrize(("H", "taut", "slack"), [(10, "AC", "DB"), (-10, "DB", "AC")])
def test_tension_only_cross(gravity, H, taut, slack):
    found = only(analyze(_panel(gravity, H), "first"))
    assert found.members[taut].N_max == approx(12.5)
    assert found.members[slack].N_min == 0
    assert found.slack == (slack,)
    assert only(analyze(_panel(gravity, H))).slack == (slack,)


def test_tension_only_cross_under_gravity_alone_is_stable():
    found = only(analyze(_panel(100, H=0)))
    assert found.stable
    assert found.members["AB"].N_min == approx(-100, rel=1e-3)
    assert min(found.members[name].N_min for name in ("AC", "DB")) >= 0


def test_a_lone_rod_cannot_push():
    found = only(analyze(_panel(0, H=-10, braces=["AC"])))
    assert not found.stable
    assert "tension-only" in found.reason


COMMENTARY = "AISC 360-22 Commentary"


@pytest.mark.parametrize(
    ("P", "with_shear", "without"),
    [
        (0, (235, 0.202), (235, 0.197)),
        (150, (270, 0.230), (269, 0.224)),
        (300, (316, 0.269), (313, 0.261)),
        (450, (380, 0.322), (375, 0.311)),
    ],
)
def test_commentary_figure_c_c2_2(published, P, with_shear, without):
    frames = (simple_beam(P, 0.2 / 12, "W", shear_deformation=on) for on in (True, False))
    sheared, plain = (only(analyze(frame)).members["beam"] for frame in frames)
    source = f"{COMMENTARY} Fig. C-C2.2"
    published(source, f"M at P {P}", sheared.M_max, with_shear[0], rel=0.01)
    published(source, f"Δ at P {P}", sheared.deflection_max, with_shear[1], rel=0.01)
    assert (plain.M_max, plain.deflection_max) == approx(without, rel=0.01)


@pytest.mark.parametrize(
    ("P", "with_shear", "without"),
    [
        (0, (336, 0.907), (336, 0.901)),
        (100, (470, 1.34), (469, 1.33)),
        (150, (601, 1.77), (598, 1.75)),
        (200, (856, 2.60), (848, 2.56)),
    ],
)
def test_commentary_figure_c_c2_3(published, P, with_shear, without):
    frames = (cantilever(P, 1, "W", shear_deformation=on) for on in (True, False))
    sheared, plain = (only(analyze(frame)) for frame in frames)
    source = f"{COMMENTARY} Fig. C-C2.3"
    published(source, f"M at P {P}", sheared.members["post"].M_max, with_shear[0], rel=0.01)
    published(source, f"Δ at P {P}", sheared.nodes["top"].ux, with_shear[1], rel=0.01)
    assert (plain.members["post"].M_max, plain.nodes["top"].ux) == approx(without, rel=0.01)
