// The terms of the momentum and continuity equations on cells.
//
// A term reads the fields `at` a point, and adds to the integrand (force, v) + (stress, ∇v) + (continuity, q). It is
// called with plain numbers for a residual, and with dual numbers for a Jacobian.
#pragma once

#include "../algebra.hpp"
#include "term_list.hpp"

namespace eddy {

// (m u + history, v): the time derivative of a BDF step.
struct Inertia {
  static constexpr char kName[] = "inertia";
  double massCoefficient;

  static Inertia read(TermReader& in) { return {in.number()}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const {
    out.force += massCoefficient * at.u.value + at.history();
  }
};

// ν (∇u, ∇v), for a constant ν.
struct Viscosity {
  static constexpr char kName[] = "viscosity";
  double viscosity;

  static Viscosity read(TermReader& in) { return {in.number()}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const { out.stress += viscosity * at.u.gradient; }
  EDDY_INLINE Lanes normalViscosity(const auto&) const { return broadcast(viscosity); }
};

// (2 ν D(u), ∇v), for a ν that varies.
struct ViscousStress {
  static constexpr char kName[] = "viscousStress";
  Coefficient viscosity;

  static ViscousStress read(TermReader& in) { return {in.coefficient()}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const { out.stress += at(viscosity) * at.u.twiceStrainRate(); }
  EDDY_INLINE Lanes normalViscosity(const auto& at) const { return 2 * at(viscosity); }
};

// −(p, ∇·v) − (∇·u, q). No other term may read p: a matrix takes its pressure columns from its continuity rows.
struct Incompressibility {
  static constexpr char kName[] = "incompressibility";

  static Incompressibility read(TermReader&) { return {}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const {
    out.normalStress += -at.p;
    out.continuity += -at.u.divergence();
  }
};

// μ (∇·u, ∇·v)
template <class Number>
struct GradDivWith {
  static constexpr char kName[] = "gradDiv";
  Number coefficient;

  static GradDivWith read(TermReader& in) { return {in.number()}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const { out.normalStress += coefficient * at.u.divergence(); }
  EDDY_INLINE Lanes normalViscosity(const auto&) const { return Lanes{} + valueOf(coefficient); }
};

using GradDiv = GradDivWith<double>;

// Grad-div with μ = factor · x²/(x + onset) and x = max(0, U h − onset) on each cell, where U is the cell's speed and h
// its node spacing. So μ leaves 0 smoothly at U h = onset, and tends to factor · U h.
struct AutomaticGradDiv {
  static constexpr char kName[] = "automaticGradDiv";
  double factor, onset;
  // Whether U is the wind's speed, which keeps a step linear.
  bool followsWind;

  static AutomaticGradDiv read(TermReader& in) { return {in.number(), in.number(), in.number() != 0}; }

  template <class Cell>
  EDDY_INLINE auto onCell(const Cell& cell) const {
    using Number = typename Cell::Number;
    const Number speed = followsWind ? Number{} + cell.windSpeed() : cell.speed();
    const Number excess = positivePart(speed * cell.spacing() - onset);
    return GradDivWith<Number>{factor * excess * excess * reciprocal(excess + onset)};
  }
};

// How a step treats a term c(a, b) that is quadratic in the velocity. The wind w is the extrapolated velocity.
enum class Treatment { kImplicit, kSemiImplicit, kExplicit, kLinearized, kCount };

inline Treatment readTreatment(TermReader& in) { return Treatment(in.integer(0, int(Treatment::kCount))); }

// Calls add(weight, a, b) for each c(a, b) in the term.
template <class Point, class Add>
EDDY_INLINE void expandQuadratic(Treatment treatment, const Point& at, const Add& add) {
  if (treatment == Treatment::kImplicit) return add(1.0, at.u, at.u);
  const auto wind = at.wind();
  if (treatment == Treatment::kExplicit) return add(1.0, wind, wind);
  add(1.0, wind, at.u);
  if (treatment == Treatment::kSemiImplicit) return;
  add(1.0, at.u, wind);
  add(-1.0, wind, wind);
}

// strength · c(a, b), with c(a, b) = ((a·∇)b + divergenceWeight (∇·a) b + transposeWeight (∇b)ᵀa, v)
struct Convection {
  static constexpr char kName[] = "convection";
  double strength, divergenceWeight, transposeWeight;
  Treatment treatment;

  static Convection read(TermReader& in) { return {in.number(), in.number(), in.number(), readTreatment(in)}; }

  EDDY_INLINE void operator()(const auto& at, auto& out) const {
    expandQuadratic(treatment, at, [&](double weight, const auto& a, const auto& b) EDDY_INLINE_LAMBDA {
      out.force += weight * strength * (dot(b.gradient, a.value) + divergenceWeight * a.divergence() * b.value);
      if (transposeWeight != 0) out.force += weight * strength * transposeWeight * dot(transpose(b.gradient), a.value);
    });
  }
};

// (ν u / K, v): Darcy's drag in a porous medium of permeability K.
struct PorousDrag {
  static constexpr char kName[] = "porousDrag";
  Coefficient viscosity, inversePermeability;

  static PorousDrag read(TermReader& in) { return {in.coefficient(), in.coefficient()}; }
  EDDY_INLINE void operator()(const auto& at, auto& out) const {
    out.force += at(viscosity) * at(inversePermeability) * at.u.value;
  }
};

// −strength · (f, v), for a force that depends on the solution. Any other force is a load.
struct CoupledForce {
  static constexpr char kName[] = "coupledForce";
  double strength;
  Coefficient force[3];

  static CoupledForce read(TermReader& in) {
    return {in.number(), {in.coefficient(), in.coefficient(), in.coefficient()}};
  }
  EDDY_INLINE void operator()(const auto& at, auto& out) const {
    for (int i = 0; i < out.kComponents; i++) out.force[i] += -strength * at(force[i]);
  }
};

using FlowTerms = TermList<Inertia, Viscosity, ViscousStress, Incompressibility, GradDiv, AutomaticGradDiv, Convection,
                           PorousDrag, CoupledForce>;

// The terms of a time step with the default settings. Without a branch for each term, they take a third less time.
class UsualFlowTerms {
 public:
  static bool canReplace(const FlowTerms& list) {
    const auto& convection = list.find<Convection>();
    return list.find<Inertia>() && list.find<Viscosity>() && list.find<Incompressibility>() && convection &&
           convection->treatment == Treatment::kImplicit && convection->transposeWeight == 0 &&
           list.hasOnly<Inertia, Viscosity, Incompressibility, GradDiv, AutomaticGradDiv, Convection>();
  }

  template <class Cell>
  EDDY_INLINE UsualFlowTerms(const FlowTerms& list, const Cell& cell)
      : inertia_(*list.find<Inertia>()), viscosity_(*list.find<Viscosity>()), convection_(*list.find<Convection>()) {
    if (const auto& constant = list.find<GradDiv>()) gradDiv_.coefficient += constant->coefficient;
    if (const auto& automatic = list.find<AutomaticGradDiv>())
      gradDiv_.coefficient += automatic->onCell(cell).coefficient;
  }

  template <class Visit>
  EDDY_INLINE void forEach(const Visit& visit) const {
    visit(inertia_);
    visit(viscosity_);
    visit(Incompressibility{});
    visit(gradDiv_);
    visit(Convection{convection_.strength, convection_.divergenceWeight, 0, Treatment::kImplicit});
  }

 private:
  Inertia inertia_;
  Viscosity viscosity_;
  Convection convection_;
  GradDivWith<Lanes> gradDiv_{};
};

}  // namespace eddy
