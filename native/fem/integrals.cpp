#include "integrals.hpp"

#include "boundary_integrals.hpp"
#include "evaluator.hpp"

namespace eddy {
namespace {

constexpr size_t kBatchGrain = 4000;

// Calls job(evaluator, batch, member) for all batches. Each member of the team keeps one evaluator.
template <class Job>
void forEachBatch(const Cells& cells, Threads& threads, const Form& form, const Job& job) {
  withElement(cells, [&]<class E>() {
    std::vector<std::optional<Evaluator<E>>> evaluators(threads.size());
    cells.forEachRange(threads, [&](size_t begin, size_t end, int member) {
      if (!evaluators[member]) evaluators[member].emplace(cells, form);
      for (size_t batch = begin; batch < end; batch++) job(*evaluators[member], batch, member);
    });
  });
}

template <class E>
void addBatchLoad(const E& element, const Batch& batch, const double* force, double* out) {
  constexpr int D = E::D, N = E::N, Q = E::Q;
  const int components = D + element.cells.hasSwirl;
  Lanes planar[Q * D], swirl[Q], nodal[N * D];
  for (int q = 0; q < Q; q++) {
    for (int c = 0; c < components; c++) {
      Lanes value;
      for (int lane = 0; lane < kBatch; lane++)
        value[lane] = force[(size_t(batch.cells[lane]) * Q + q) * components + c];
      (c < D ? planar[q * D + c] : swirl[q]) = value * element.weight(q);
    }
  }
  element.template test<N, D, 1>(planar, nodal);
  element.template scatter<N, D>(nodal, 0, out);
  if (components == D) return;
  element.template test<N, 1, 1>(swirl, nodal);
  element.template scatter<N, 1>(nodal, N + E::P, out);
}

void addSquaredNorms(const Cells& cells, size_t batch, const Samples& samples, Lanes (&sums)[4]) {
  forEachPoint(cells, batch, samples, {}, [&](const auto& at, int, Lanes dx) {
    const auto spin = at.u.gradient - transpose(at.u.gradient);
    sums[0] += dx * dot(at.u.value, at.u.value);
    sums[1] += dx * doubleDot(at.u.gradient, at.u.gradient);
    sums[2] += dx * 0.5 * doubleDot(spin, spin);
    sums[3] += dx * at.u.divergence() * at.u.divergence();
  });
}

}  // namespace

void addResidual(const Cells& cells, Threads& threads, const Form& form, double* out) {
  require(form.state, "a residual needs a state");
  forEachBatch(cells, threads, form, [&](auto& evaluator, size_t batch, int) { evaluator.addResidual(batch, out); });
  addBoundaryResidual(threads, form, out);
}

void addResidualOn(const Cells& cells, std::span<const int> batches, const Form& form, double* out) {
  require(form.state, "a residual needs a state");
  requireIndices(batches, 0, cells.batches.size(), "no such batch");
  withElement(cells, [&]<class E>() {
    Evaluator<E> evaluator(cells, form);
    for (int batch : batches) evaluator.addResidual(batch, out);
  });
}

void addTangent(const Cells& cells, Threads& threads, const Form& form, const double* direction, double* out) {
  forEachBatch(cells, threads, form,
               [&](auto& evaluator, size_t batch, int) { evaluator.addTangent(batch, direction, out); });
  addBoundaryTangent(threads, form, direction, out);
}

void forEachBatchMatrix(const Cells& cells, Threads& threads, const Form& form,
                        const std::function<void(size_t, const Lanes*)>& use) {
  std::vector<AlignedVector<Lanes>> matrices(threads.size());
  forEachBatch(cells, threads, form, [&](auto& evaluator, size_t batch, int member) {
    matrices[member].resize(size_t(cells.cellUnknowns()) * cells.cellUnknowns());
    evaluator.writeMatrix(batch, matrices[member].data());
    use(batch, matrices[member].data());
  });
}

AlignedVector<Lanes> normalViscosities(const Cells& cells, Threads& threads, const Form& form) {
  AlignedVector<Lanes> means(cells.batches.size());
  forEachBatch(cells, threads, form, [&](auto& evaluator, size_t batch, int) {
    means[batch] = meanNormalViscosity(form.flow, evaluator.enter(batch));
  });
  return means;
}

void addLoad(const Cells& cells, Threads& threads, const double* force, double* out) {
  withElement(cells, [&]<class E>() {
    cells.forEachRange(threads, [&](size_t begin, size_t end, int) {
      for (size_t batch = begin; batch < end; batch++) addBatchLoad(E(cells, batch), cells.batches[batch], force, out);
    });
  });
}

void sampleArgument(const Cells& cells, Threads& threads, const double* solution, int argument, double* out) {
  withElement(cells, [&]<class E>() {
    threads.split(cells.batches.size(), kBatchGrain, [&](size_t begin, size_t end, int) {
      Sampled<E> sampled(cells);
      for (size_t batch = begin; batch < end; batch++) {
        double* values = out + batch * E::Q * kBatch;
        if (argument == Coefficient::kShearRate) {
          sampled.template sampleVelocity<E::D + 1>(E(cells, batch), solution);
          forEachPoint(cells, batch, sampled.samples(), {},
                       [&](const auto& at, int q, Lanes) { store(values + q * kBatch, at.u.shearRate()); });
        } else {
          sampled.sampleScalarValues(E(cells, batch), solution, argument);
          std::memcpy(values, sampled.scalar(argument), E::Q * sizeof(Lanes));
        }
      }
    });
  });
}

std::array<double, 4> squaredNorms(const Cells& cells, Threads& threads, const double* solution) {
  std::vector<std::array<double, 4>> parts(threads.size());
  withElement(cells, [&]<class E>() {
    threads.split(cells.batches.size(), kBatchGrain, [&](size_t begin, size_t end, int member) {
      Sampled<E> sampled(cells);
      Lanes sums[4] = {};
      for (size_t batch = begin; batch < end; batch++) {
        sampled.template sampleVelocity<E::D + 1>(E(cells, batch), solution);
        addSquaredNorms(cells, batch, sampled.samples(), sums);
      }
      for (int i = 0; i < 4; i++) parts[member][i] = sumOfLanes(sums[i]);
    });
  });
  std::array<double, 4> total{};
  for (const auto& part : parts)
    for (int i = 0; i < 4; i++) total[i] += part[i];
  return total;
}

void addLumpedMass(const Cells& cells, double* out) {
  std::vector<double> fractions;
  for (int field = 0; field < cells.fieldCount(); field++) {
    const Table* table = field == 1 ? &cells.pressureTable : &cells.velocityTable;
    const int nodes = field == 1 ? cells.cellPressures : cells.cellNodes;
    std::vector<double> diagonal(nodes);
    double trace = 0;
    for (int i = 0; i < nodes; i++) {
      for (int q = 0; q < cells.points; q++)
        diagonal[i] += cells.weights[q] * table->byPoint[q * nodes + i] * table->byPoint[q * nodes + i];
      trace += diagonal[i];
    }
    for (double entry : diagonal) fractions.push_back(entry / trace);
  }
  const int factors = cells.dimension * cells.dimension + 1;
  for (size_t index = 0; index < cells.batches.size(); index++) {
    const Batch& batch = cells.batches[index];
    Lanes volume = {};
    for (int q = 0; q < cells.points; q++) {
      const Lanes planar = cells.weights[q] * cells.geometry[batch.geometry + (batch.curved ? q + 1 : 1) * factors - 1];
      volume += cells.isAxisymmetric() ? planar * kFullTurn * cells.radii[index * cells.points + q] : planar;
    }
    for (int lane = 0; lane < batch.size; lane++) {
      for (int i = 0; i < cells.cellSites(); i++) {
        const int site = cells.sitesOf(batch.cells[lane])[i];
        for (int c = 0; c < cells.widthOf(site); c++) out[cells.unknownOf(site) + c] += fractions[i] * volume[lane];
      }
    }
  }
}

}  // namespace eddy
