#include "integrands.hpp"

namespace eddy {
namespace {

EDDY_INLINE Lanes wanted(Lanes value) { return value; }
EDDY_INLINE Lanes wanted(Dual<Lanes> value) { return value.derivative; }

// Writes (source, φ) + (flux, ∇φ) at point q, to rows of `stride` numbers.
template <class Cell, class Number, int N>
EDDY_INLINE void write(const Cell& cell, int q, Number source, const Vector<Number, N>& flux, Lanes* out, int stride) {
  const Lanes weight = cell.weight(q);
  Vector<Lanes, Cell::D> weighted;
  for (int j = 0; j < Cell::D; j++) weighted[j] = weight * wanted(flux[j]);
  const Vector<Lanes, Cell::D> reference = dot(cell.inverse(q), weighted);
  out[0] = weight * wanted(source);
  for (int k = 0; k < Cell::D; k++) out[(1 + k) * stride] = reference[k];
}

template <class Space, class Number, bool IsUsual = false>
__attribute__((noinline)) void evaluateFlow(const FlowTerms& list, const BatchSamples& samples) {
  constexpr int D = Space::D;
  const Cell<Space, Number> cell(samples);
  const auto terms = [&]() EDDY_INLINE_LAMBDA {
    if constexpr (IsUsual) {
      return UsualFlowTerms(list, cell);
    } else {
      return list.onCell(cell);
    }
  }();
  const Samples result = Real<Number> ? samples.state : samples.direction;
  for (int q = 0; q < cell.points; q++) {
    const Point<Space, Number> at(cell, q);
    FlowIntegrand<Space, Number> out;
    terms.forEach([&](const auto& term) EDDY_INLINE_LAMBDA { term(at, out); });
    for (int i = 0; i < Space::C; i++) out.stress[i][i] += out.normalStress;
    if constexpr (Space::kAxisymmetric) {
      // The test function's gradient has the entries v_r / r and −v_θ / r.
      const Lanes curvature = 1 / cell.radius(q);
      out.force[1] += curvature * out.stress[2][2];
      out.force[2] += -curvature * out.stress[1][2];
      if (cell.hasSwirl) write(cell, q, out.force[2], out.stress[2], result.scalars + q, cell.points);
    }
    result.pressure[q] = cell.weight(q) * wanted(out.continuity);
    for (int i = 0; i < D; i++)
      write(cell, q, out.force[i], out.stress[i], result.velocity + q * D + i, cell.points * D);
  }
}

template <class Space, class Number>
__attribute__((noinline)) void evaluateScalar(const ScalarTerms terms, int index, const BatchSamples& samples,
                                              Lanes* result) {
  const Cell<Space, Number> cell(samples);
  for (int q = 0; q < cell.points; q++) {
    const ScalarPoint<Space, Number> at(cell, q, index);
    ScalarIntegrand<Space, Number> out;
    terms.forEach([&](const auto& term) EDDY_INLINE_LAMBDA { term(at, out); });
    write(cell, q, out.source, out.flux, result + q, cell.points);
  }
}

}  // namespace

void flowIntegrand(const FlowTerms& terms, const BatchSamples& samples, Mode mode) {
  withSpace(samples.cells, [&]<class Space>() {
    if constexpr (!Space::kAxisymmetric) {
      if (mode == Mode::kResidual && UsualFlowTerms::canReplace(terms))
        return evaluateFlow<Space, Lanes, true>(terms, samples);
    }
    (mode == Mode::kResidual ? evaluateFlow<Space, Lanes> : evaluateFlow<Space, Dual<Lanes>>)(terms, samples);
  });
}

void scalarIntegrand(const ScalarTerms& terms, int index, const BatchSamples& samples, Mode mode, Lanes* out) {
  withSpace(samples.cells, [&]<class Space>() {
    const auto evaluate = mode == Mode::kResidual ? evaluateScalar<Space, Lanes> : evaluateScalar<Space, Dual<Lanes>>;
    evaluate(terms, index, samples, out);
  });
}

Lanes meanNormalViscosity(const FlowTerms& list, const BatchSamples& samples) {
  Lanes sum{};
  withSpace(samples.cells, [&]<class Space>() {
    const Cell<Space, Lanes> cell(samples);
    const auto terms = list.onCell(cell);
    for (int q = 0; q < cell.points; q++) {
      const Point<Space, Lanes> at(cell, q);
      terms.forEach([&](const auto& term) {
        if constexpr (requires { term.normalViscosity(at); }) sum += term.normalViscosity(at);
      });
    }
  });
  return sum / double(samples.cells.points);
}

}  // namespace eddy
