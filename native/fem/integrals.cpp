#include "integrals.hpp"

#include "element.hpp"

namespace eddy {
namespace {

template <class E, bool HasWind>
void addFlowForm(const E& element, const Form& form, const double* solution, const double* wind, const double* past,
                 double* out) {
  constexpr int D = E::D, N = E::N, P = E::P, Q = E::Q;
  Lanes nodal[N][D], nodalPressure[P][1], rate[Q][D], pressure[Q];
  typename E::template Samples<D> field, windField;
  element.gather(solution, nodal);
  element.interpolate(nodal, field);
  if (past) {
    element.gather(past, nodal);
    contract<Q, N, D>(element.cells.velocityTable.byPoint, nodal[0], rate[0]);
  }
  for (int q = 0; q < Q; q++)
    for (int c = 0; c < D; c++) rate[q][c] = form.shift * field[0][q][c] + (past ? rate[q][c] : Lanes{});
  if constexpr (HasWind) element.sample(wind, windField);
  element.gather(solution, nodalPressure);
  contract<Q, P, 1>(element.cells.pressureTable.byPoint, nodalPressure[0], pressure);

  element.template integrand<HasWind>(form, rate, windField, field, pressure);

  element.testVelocity(field, nodal[0]);
  element.testPressure(pressure, nodalPressure[0]);
  element.scatter(nodal, out);
  element.scatter(nodalPressure, out);
}

template <class E>
void addPressureForm(const E& element, const Form& form, const double* solution, double* out) {
  Lanes nodal[E::P][1], result[E::P][1];
  element.gather(solution, nodal);
  element.pressureForm(form, nodal[0], result[0]);
  element.scatter(result, out);
}

template <class E>
void addBatchLoad(const E& element, const Batch& batch, const double* force, double* out) {
  constexpr int D = E::D, Q = E::Q;
  Lanes integrand[Q][D], nodal[E::N][D];
  for (int q = 0; q < Q; q++) {
    for (int c = 0; c < D; c++) {
      Lanes value;
      for (int lane = 0; lane < kBatch; lane++) value[lane] = force[(size_t(batch.cells[lane]) * Q + q) * D + c];
      integrand[q][c] = value * element.weight(q);
    }
  }
  contract<E::N, Q, D, (D + 1) * Q>(element.cells.velocityTable.byNode, integrand[0], nodal[0]);
  element.scatter(nodal, out);
}

template <class E>
void addSquares(const E& element, const double* solution, Lanes (&sums)[4]) {
  typename E::template Samples<E::D> field;
  element.sample(solution, field);
  for (int q = 0; q < E::Q; q++) {
    const auto u = element.velocity(field, q);
    const Lanes dx = element.weight(q);
    for (int i = 0; i < E::D; i++) {
      sums[0] += dx * u.value[i] * u.value[i];
      for (int j = 0; j < E::D; j++) {
        const Lanes spin = u.gradient[i][j] - u.gradient[j][i];
        sums[1] += dx * u.gradient[i][j] * u.gradient[i][j];
        if (j < i) sums[2] += dx * spin * spin;
      }
    }
    sums[3] += dx * u.divergence * u.divergence;
  }
}

}  // namespace

void addForm(const Cells& cells, Threads& threads, const Form& form, const double* solution, const double* wind,
             const double* past, double* out) {
  withElement(cells, [&]<class E>() {
    cells.forEachRange(threads, [&](size_t begin, size_t end, int) {
      for (size_t batch = begin; batch < end; batch++) {
        const E element(cells, batch);
        if (form.onPressure()) {
          addPressureForm(element, form, solution, out);
        } else if (form.usesWind()) {
          addFlowForm<E, true>(element, form, solution, wind, past, out);
        } else {
          addFlowForm<E, false>(element, form, solution, wind, past, out);
        }
      }
    });
  });
}

void addLoad(const Cells& cells, Threads& threads, const double* force, double* out) {
  withElement(cells, [&]<class E>() {
    cells.forEachRange(threads, [&](size_t begin, size_t end, int) {
      for (size_t batch = begin; batch < end; batch++) addBatchLoad(E(cells, batch), cells.batches[batch], force, out);
    });
  });
}

std::array<double, 4> squares(const Cells& cells, Threads& threads, const double* solution) {
  std::vector<std::array<double, 4>> shares(threads.size());
  withElement(cells, [&]<class E>() {
    threads.split(cells.batches.size(), 4000, [&](size_t begin, size_t end, int member) {
      Lanes sums[4] = {};
      for (size_t batch = begin; batch < end; batch++) addSquares(E(cells, batch), solution, sums);
      for (int i = 0; i < 4; i++) shares[member][i] = sumOfLanes(sums[i]);
    });
  });
  std::array<double, 4> total{};
  for (const auto& share : shares)
    for (int i = 0; i < 4; i++) total[i] += share[i];
  return total;
}

void addLumpedMass(const Cells& cells, double* out) {
  std::vector<double> shares;
  for (const Table* table : {&cells.velocityTable, &cells.pressureTable}) {
    const int nodes = table == &cells.velocityTable ? cells.cellNodes : cells.cellPressures;
    std::vector<double> diagonal(nodes);
    double trace = 0;
    for (int i = 0; i < nodes; i++) {
      for (int q = 0; q < cells.points; q++)
        diagonal[i] += cells.weights[q] * table->byPoint[q * nodes + i] * table->byPoint[q * nodes + i];
      trace += diagonal[i];
    }
    for (double entry : diagonal) shares.push_back(entry / trace);
  }
  const int factors = cells.dimension * cells.dimension + 1;
  for (const Batch& batch : cells.batches) {
    Lanes volume = {};
    for (int q = 0; q < cells.points; q++)
      volume += cells.weights[q] * cells.geometry[batch.geometry + (batch.curved ? q + 1 : 1) * factors - 1];
    for (int lane = 0; lane < batch.size; lane++) {
      for (int i = 0; i < cells.cellSites(); i++) {
        const int site = cells.sitesOf(batch.cells[lane])[i];
        for (int c = 0; c < cells.widthOf(site); c++) out[cells.unknownOf(site) + c] += shares[i] * volume[lane];
      }
    }
  }
}

}  // namespace eddy
