"""Shear along a member, for each ultimate load case."""

import numpy as np

from prestress_core.codes.criteria import Criteria, Criterion, Outcome
from prestress_core.codes.en1992 import shear
from prestress_core.codes.en1992.added_tension import added_tension
from prestress_core.codes.en1992.parameters import Parameters
from prestress_core.codes.en1992.shear_section import ShearSection
from prestress_core.mechanics.analysis import Analysis
from prestress_core.mechanics.masks import every, some
from prestress_core.mechanics.steel import lay_links
from prestress_core.mechanics.web import interface_width
from prestress_core.model.member import Surface
from prestress_core.model.quantities import Array, Dim, Values
from prestress_core.model.stations import ShearMode, ShearStation
from prestress_core.model.working import Sheet, Working

_WEB_SHEAR, _FLEXURE_SHEAR = float(ShearMode.WEB_SHEAR), float(ShearMode.FLEXURE_SHEAR)
_LINKS, _CRUSHING = float(ShearMode.LINKS), float(ShearMode.CRUSHING)


def check_shear(analysis: Analysis, parameters: Parameters) -> Outcome:
    return _Shear(analysis, parameters).outcome()


class _Shear:
    def __init__(self, analysis: Analysis, parameters: Parameters) -> None:
        self.analysis, self.parameters = analysis, parameters
        self.section = section = ShearSection(analysis, parameters)
        self.links = lay_links(analysis.member.links, analysis.grid)
        self.linked, self.f_ywd = self.links.area > 0, self.links.strength / parameters["steel"]
        self.nu = parameters.national("shear_nu", shear.nu(section.f_ck), "Strength factor nu, 6.2.2(6)")
        self.alpha_cw = analysis.options.en_1992.shear_alpha_cw or (
            shear.alpha_cw(section.sigma_cp, section.f_cd) if analysis.member.tendons else 1.0
        )
        fixed = analysis.options.shear.cot_theta
        if fixed is None and analysis.member.links:
            analysis.notes.assume(
                "shear.cot_theta", "The strut takes the angle that gives the most resistance."
            )
        # A strut steeper than 45 degrees only loses resistance.
        self.steepest = fixed or max(parameters["cot_theta_min"], 1.0)
        self.flattest = fixed or parameters["cot_theta_max"]
        self.strut = self.alpha_cw * section.b_nom * (self.nu * section.f_cd)
        balanced = np.sqrt(np.maximum(self.strut / np.maximum(self.links.area * self.f_ywd, 1e-12) - 1, 0.0))
        self.cot_theta = np.minimum(np.maximum(balanced, self.steepest), self.flattest)
        self.v_rd_s = shear.v_rd_s(self.links.area, section.z, self.f_ywd, self.cot_theta)
        self.v_rd_max = self._crushing(self.cot_theta)
        self.v_rd = np.maximum(section.v_rd_c, np.minimum(self.v_rd_s, self.v_rd_max))
        self.needs_links = section.v_ed > section.v_rd_c

    def _crushing(self, cot_theta: Values) -> Array:
        """6.9 with links, and 6.5 without."""
        section = self.section
        strut: Array = shear.v_rd_max(
            self.alpha_cw, section.b_nom, section.z, self.nu, section.f_cd, cot_theta
        )
        if every(self.linked):
            return strut
        return np.where(self.linked, strut, 0.5 * self.nu * section.f_cd * section.b_nom * section.d)

    def _criterion(
        self,
        name: str,
        title: str,
        clause: str,
        pair: tuple[Values, Values],
        dim: Dim,
        working: Working,
        where: Values = True,
    ) -> Criterion:
        needs = "ultimate and before_topping" if self.analysis.topping else "ultimate"
        return Criterion(
            f"shear.{name}",
            title,
            f"EN 1992-1-1 {clause}",
            *pair,
            dim,
            working,
            where,
            self.section.known,
            needs,
        )

    def outcome(self) -> Outcome:
        analysis, section = self.analysis, self.section
        beyond, most = ~analysis.near_support, self._crushing(self.steepest)

        def crushing_steps(sheet: Sheet) -> None:
            section.record_demand(sheet)
            self._record_crushing(sheet, self.steepest, most)

        least, detailing = self._least_links()
        criteria: Criteria = [
            self._criterion(
                "resistance",
                "Shear resistance",
                "6.2.2, 6.2.3",
                (section.v_ed, self.v_rd),
                Dim.FORCE,
                self._steps,
                beyond,
            ),
            self._criterion(
                "crushing",
                "Crushing of the web",
                "6.2.2(6), 6.2.3(3)",
                (section.v_ed, most),
                Dim.FORCE,
                crushing_steps,
            ),
            *detailing,
            *self._added_tension(),
        ]
        interface = self._interface(criteria)
        utilisation = section.v_ed / np.maximum(self.v_rd, 1e-9)
        plain = np.where(section.web_governs, _WEB_SHEAR, _FLEXURE_SHEAR)
        truss = np.where(self.v_rd_s <= self.v_rd_max * (1 + 1e-9), _LINKS, _CRUSHING)
        columns = ShearStation(
            shear=analysis.ultimate.shear,
            moment=analysis.ultimate.moment,
            prestress_shear=section.v_p,
            design_shear=section.v_ed,
            shear_resistance=self.v_rd,
            web_shear_resistance=section.v_web,
            flexure_shear_resistance=section.v_cracked,
            link_resistance=self.v_rd_s,
            crushing_resistance=self.v_rd_max,
            mode=np.where(self.v_rd > section.v_rd_c, truss, plain),
            cracked=section.cracked,
            near_support=analysis.near_support,
            effective_depth=section.d,
            web_width=section.b_w,
            critical_fibre=section.web.y if section.web else None,
            cot_theta=self.cot_theta if every(self.linked) else np.where(self.linked, self.cot_theta, np.nan),
            links_required=self._links_required(least),
            interface_stress=interface[0],
            interface_resistance=interface[1],
            utilisation=np.where(self.v_rd > 0, utilisation, np.nan),
        )
        return Outcome(criteria, columns, utilisation, analysis.ultimate.known)

    def _record_crushing(self, sheet: Sheet, cot_theta: Values, resistance: Array) -> None:
        self.section.record_section(sheet)
        sheet.given("nu", "Strength factor of cracked concrete", self.nu, clause="EN 1992-1-1 6.2.2 (6.6N)")
        formula, clause = "0.5 * b_nom * d * nu * f_cd", "6.2.2 (6.5)"
        if sheet.pick(self.linked):
            sheet.given(
                "alpha_cw", "Factor for the chord's stress", self.alpha_cw, clause="EN 1992-1-1 6.2.3(3)"
            )
            sheet.given("cot_theta", "Cotangent of the strut angle", cot_theta)
            formula, clause = "alpha_cw * b_nom * z * nu * f_cd / (cot_theta + 1 / cot_theta)", "6.2.3 (6.9)"
        sheet.step(
            "V_Rdmax", "Resistance to crushing", formula, resistance, Dim.FORCE, f"EN 1992-1-1 {clause}"
        )

    def _steps(self, sheet: Sheet) -> None:
        self.section.record_demand(sheet)
        self.section.record_concrete(sheet)
        formula = "V_Rdc"
        if sheet.pick(self.linked):
            self._record_crushing(sheet, self.cot_theta, self.v_rd_max)
            sheet.given("a_sw", "Area of links per length", self.links.area, Dim.AREA_PER_DISTANCE)
            sheet.given("f_ywd", "Their design strength", self.f_ywd, Dim.STRESS)
            clause = "EN 1992-1-1 6.2.3 (6.8)"
            sheet.step(
                "V_Rds",
                "Resistance of the links",
                "a_sw * z * f_ywd * cot_theta",
                self.v_rd_s,
                Dim.FORCE,
                clause,
            )
            formula = "max(V_Rdc, min(V_Rds, V_Rdmax))"
        sheet.step("V_Rd", "Design resistance", formula, self.v_rd, Dim.FORCE, "EN 1992-1-1 6.2.1")

    def _links_required(self, least: Values) -> Values:
        """At the flattest strut that does not crush; absent where every strut would."""
        if not some(self.needs_links):
            return least
        section = self.section
        reserve = self.strut * section.z / section.v_ed
        cot_theta = np.minimum((reserve + np.sqrt(reserve * reserve - 4)) / 2, self.flattest)
        cot_theta = np.where(cot_theta >= self.steepest, cot_theta, np.nan)
        return np.where(
            self.needs_links, np.maximum(section.v_ed / (section.z * self.f_ywd * cot_theta), least), least
        )

    def _least_links(self) -> tuple[Values, Criteria]:
        """A slab needs no links where its concrete is enough, 6.2.1(4)."""
        section, links, parameters = self.section, self.links, self.parameters
        applies: Values = self.needs_links & self.linked if self.analysis.is_slab else True
        if applies is not True and not some(applies):
            return 0.0, []
        member = self.analysis.member
        if (
            applies is True
            and member.kind is None
            and not member.links
            and section.b_w.min() > self.analysis.height
        ):
            text = (
                "The member is taken as a beam, which needs links. If it is a strip of slab, set member.kind."
            )
            self.analysis.notes.warn("member.kind", text)
        coefficient, share = parameters["minimum_links"], parameters["link_spacing"]
        least = shear.rho_w_min(section.f_ck, links.strength, coefficient) * section.b_w
        widest = share * section.d

        def area_steps(sheet: Sheet) -> None:
            section.record_section(sheet)
            sheet.given("f_yk", "Yield strength of the links", links.strength, Dim.STRESS)
            formula, clause = f"{coefficient} * sqrt(f_ck) / f_yk * b_w", "EN 1992-1-1 9.2.2 (9.5N)"
            sheet.step(
                "a_min", "Least area of links per length", formula, least, Dim.AREA_PER_DISTANCE, clause, "SI"
            )
            sheet.given("a_sw", "Area of links per length", links.area, Dim.AREA_PER_DISTANCE)

        def spacing_steps(sheet: Sheet) -> None:
            sheet.given("s", "Spacing of the links", links.spacing, Dim.SIZE)
            sheet.given("d", "Effective depth", section.d, Dim.SIZE)
            sheet.step(
                "s_max", "Greatest spacing", f"{share} * d", widest, Dim.SIZE, "EN 1992-1-1 9.2.2 (9.6N)"
            )

        return least if applies is True else least * applies, [
            self._criterion(
                "minimum_links",
                "Least area of links",
                "9.2.2(5)",
                (least, links.area),
                Dim.AREA_PER_DISTANCE,
                area_steps,
                applies,
            ),
            self._criterion(
                "link_spacing",
                "Spacing of links",
                "9.2.2(6)",
                (links.spacing, widest),
                Dim.SIZE,
                spacing_steps,
                self.linked if applies is True else applies,
            ),
        ]

    def _added_tension(self) -> Criteria:
        """At the steepest strut for which the links suffice."""
        section, critical = self.section, self.analysis.critical_rows
        truss, cot_theta = self.needs_links & self.linked, self.steepest
        if some(truss):
            needed = (truss * section.v_ed / np.maximum(self.links.area * section.z * self.f_ywd, 1e-9)).max(
                axis=0
            )
            cot_theta = np.minimum(np.maximum(needed[critical], self.steepest), self.cot_theta)
        return added_tension(self.analysis, section, self.linked, truss, cot_theta)

    def _interface(self, criteria: Criteria) -> tuple[Values, Values]:
        """6.2.5, with the whole of the chord's force taken to be in the topping."""
        analysis, section, parameters, topping = (
            self.analysis,
            self.section,
            self.parameters,
            self.analysis.member.topping,
        )
        if topping is None:
            return None, None
        if topping.surface is None:
            analysis.notes.assume("topping.surface", "The surface under the topping is smooth.")
        surface, width = topping.surface or Surface.SMOOTH, interface_width(analysis)
        f_ck, ties = min(section.f_ck, topping.concrete.strength), lay_links(topping.ties, analysis.grid)
        f_ctd, f_cd, f_yd = parameters.f_ctd(f_ck), parameters.f_cd(f_ck), ties.strength / parameters["steel"]
        nu = analysis.options.en_1992.shear_nu or shear.nu(f_ck)
        stress = np.abs(analysis.ultimate.shear) / np.maximum(section.z * width, 1e-9)
        resistance = shear.v_rdi(surface, f_ctd, ties.area / width, f_yd, nu, f_cd)

        def working(sheet: Sheet) -> None:
            sheet.given("V_Ed", "Design shear", analysis.ultimate.shear, Dim.FORCE)
            sheet.given("z", "Lever arm", section.z, Dim.SIZE)
            sheet.given("b_i", "Width of the joint", width, Dim.SIZE)
            formula = "abs(V_Ed) / (z * b_i)" if sheet.pick(section.z) else ""
            sheet.step("v_Edi", "Shear stress in it", formula, stress, Dim.STRESS, "EN 1992-1-1 6.2.5 (6.24)")
            sheet.given("c", "Cohesion factor", shear.INTERFACE[surface][0], clause="EN 1992-1-1 6.2.5(2)")
            sheet.given("mu", "Friction factor", shear.INTERFACE[surface][1], clause="EN 1992-1-1 6.2.5(2)")
            sheet.given("f_ctd", "Design tensile strength of the weaker concrete", f_ctd, Dim.STRESS)
            sheet.given("f_cd", "Its design strength", f_cd, Dim.STRESS)
            sheet.given("nu", "Strength factor of cracked concrete", nu)
            sheet.given("a_s", "Area of ties per length", ties.area, Dim.AREA_PER_DISTANCE)
            sheet.given("f_yd", "Their design strength", f_yd, Dim.STRESS)
            formula = "min(c * f_ctd + a_s / b_i * f_yd * mu, 0.5 * nu * f_cd)"
            sheet.step(
                "v_Rdi",
                "Resistance of the joint",
                formula,
                resistance,
                Dim.STRESS,
                "EN 1992-1-1 6.2.5 (6.25)",
            )

        criteria.append(
            self._criterion(
                "interface", "Shear under the topping", "6.2.5", (stress, resistance), Dim.STRESS, working
            )
        )
        return stress, resistance
