// Cell matrices, column by column: the residual's own integrand, applied to each basis function.
#include "element.hpp"
#include "integrals.hpp"

namespace eddy {
namespace {

template <class E>
void flowMatrix(const E& element, const Form& form, const double* wind, Lanes* matrix) {
  constexpr int D = E::D, N = E::N, P = E::P, Q = E::Q, kSize = D * N + P;
  typename E::template Samples<D> field, windField = {};
  if (form.usesWind()) element.sample(wind, windField);
  for (int column = 0; column < D * N; column++) {
    const int component = column % D;
    const double* basis = &element.cells.velocityTable.byNode[(column / D) * (D + 1) * Q];
    Lanes rate[Q][D], pressure[Q];
    for (int q = 0; q < Q; q++) {
      pressure[q] = Lanes{};
      for (int c = 0; c < D; c++) {
        const Lanes selected = broadcast(double(c == component));
        for (int k = 0; k <= D; k++) field[k][q][c] = selected * basis[k * Q + q];
        rate[q][c] = form.shift * field[0][q][c];
      }
    }
    element.template integrand<true>(form, rate, windField, field, pressure);
    Lanes* entries = matrix + column * kSize;
    element.testVelocity(field, entries);
    element.testPressure(pressure, entries + D * N);
    // The pressure's gradient is the transpose of the divergence.
    for (int i = D * N; i < kSize; i++) matrix[i * kSize + column] = entries[i];
  }
  for (int column = D * N; column < kSize; column++) std::fill_n(matrix + column * kSize + D * N, P, Lanes{});
}

template <class E>
void pressureMatrix(const E& element, const Form& form, Lanes* matrix) {
  constexpr int kFirst = E::D * E::N, kSize = kFirst + E::P;
  for (int column = 0; column < E::P; column++) {
    Lanes unit[E::P] = {};
    unit[column] = broadcast(1.0);
    element.pressureForm(form, unit, matrix + (kFirst + column) * kSize + kFirst);
  }
}

}  // namespace

void batchMatrix(const Cells& cells, size_t batch, const Form& form, const double* wind, Lanes* matrix) {
  withElement(cells, [&]<class E>() {
    if (form.onPressure()) {
      pressureMatrix(E(cells, batch), form, matrix);
    } else {
      flowMatrix(E(cells, batch), form, wind, matrix);
    }
  });
}

}  // namespace eddy
