#include "schur.hpp"

#include <utility>

#include "../fem/element.hpp"

namespace eddy {
namespace {

constexpr float kRobin = 5;
// The weight of D⁻¹.
constexpr float kLocalWeight = 0.4f;

// −(p w, ∇q), in the pressure's corner of the cell matrices.
template <class E>
void convectionMatrix(const E& element, const double* wind, Lanes* matrix) {
  constexpr int D = E::D, P = E::P, Q = E::Q, kFirst = D * E::N;
  const int size = element.cells.cellUnknowns();
  const Table& table = element.cells.pressureTable;
  typename E::template Samples<D> w;
  element.sample(wind, w);
  Lanes flux[D][Q] = {}, integrand[D + 1][Q] = {};
  for (int k = 0; k < D; k++)
    for (int q = 0; q < Q; q++)
      for (int j = 0; j < D; j++) flux[k][q] -= element.weight(q) * element.geometry(q).inverse[k][j] * w[0][q][j];
  for (int column = 0; column < P; column++) {
    for (int k = 0; k < D; k++)
      for (int q = 0; q < Q; q++) integrand[1 + k][q] = flux[k][q] * table.byPoint[q * P + column];
    element.template test<P, 1, D + 1>(integrand[0], matrix + (kFirst + column) * size + kFirst);
  }
}

}  // namespace

SchurComplement::SchurComplement(const BlockSetting& setting, const Integers& open)
    : system_(setting.system), ranks_(setting.ranks), open_(open.begin(), open.end()), mass_(setting, 1) {
  require(int(open.size()) == system_.cells->pressureCount, "the list of open nodes has the wrong length");
}

CoarseSolver& SchurComplement::solverIn(std::unique_ptr<CoarseSolver>& slot) const {
  if (!slot) slot = ranks_.coarseSolver(mass_.pattern, 1, rows().unknowns(*system_.cells), CoarseKind::kLaplacian);
  return *slot;
}

double SchurComplement::bytes(bool hasMobility, int threads) {
  return (1 + hasMobility) * solverIn(laplacian_).bytes(threads) + mass_.bytes(false, threads) + mass_.matrixBytes();
}

void SchurComplement::assembleConvection(Threads& threads, const double* wind) {
  const Cells& cells = *system_.cells;
  convection_.setZero(threads);
  withElement(cells, [&]<class E>() {
    cells.forEachRange(threads, [&](size_t begin, size_t end, int) {
      AlignedVector<Lanes> matrices(size_t(cells.cellUnknowns()) * cells.cellUnknowns());
      for (size_t batch = begin; batch < end; batch++) {
        convectionMatrix(E(cells, batch), wind, matrices.data());
        forEachLane(cells, batch, matrices.data(), [&](const CellMatrix& cell) { mass_.add(cell, convection_); });
      }
    });
  });
}

void SchurComplement::averageViscosity(Threads& threads, const Form& form) {
  const Cells& cells = *system_.cells;
  const AlignedVector<Lanes> byBatch = normalViscosities(cells, threads, form);
  Quads counts(rows().size());
  viscosity_.assign(rows().size(), Quad{});
  for (size_t batch = 0; batch < byBatch.size(); batch++) {
    for (int lane = 0; lane < cells.batches[batch].size; lane++) {
      for (int i = rows().places.first; i < rows().places.end; i++) {
        const int row = rows().rowOf[cells.sitesOf(cells.batches[batch].cells[lane])[i]];
        if (row < 0) continue;
        viscosity_[row][0] += float(byBatch[batch][lane]);
        counts[row][0]++;
      }
    }
  }
  addUp(viscosity_.data());
  addUp(counts.data());
  for (int row = 0; row < rows().size(); row++) viscosity_[row] /= counts[row][0];
}

// (κ ∇p, ∇q), with κ from the coefficients of the cells, or 1 if there are none.
void SchurComplement::factorLaplacian(Threads& threads, CoarseSolver& solver, const Floats& coefficients) const {
  const Cells& cells = *system_.cells;
  std::vector<double> byPoint(coefficients.empty() ? 0 : cells.paddedPoints());
  for (size_t i = 0; i < byPoint.size(); i++)
    byPoint[i] = coefficients[cells.batches[i / kBatch / cells.points].cells[i % kBatch]];
  const Form form(cells.scalarCount, Diffusion{{{1, byPoint.empty() ? nullptr : byPoint.data()}, {}}});
  BlockMatrix<1> matrix{&mass_.pattern};
  matrix.setZero(threads);
  forEachCellMatrix(cells, threads, form, [&](const CellMatrix& cell) { mass_.add(cell, matrix); });
  // On an open boundary B M⁻¹ Bᵀ has a Robin term of a few times the diagonal. A closed part is tied at one node of
  // one rank, which changes a solution only by a constant.
  std::vector<int> firstRows(system_.closedCount, -1);
  for (int row = rows().size() - 1; row >= 0; row--) {
    const int node = rows().siteOf[row] - cells.nodeCount, part = system_.closedParts[node];
    if (open_[node]) *matrix.at(row, row) *= kRobin;
    if (part >= 0) firstRows[part] = row;
  }
  for (int row : firstRows)
    if (ranks_.isFirstWith(row >= 0)) *matrix.at(row, row) *= kRobin;
  solver.factor(threads, matrix.block(0));
}

void SchurComplement::factorMass(Threads& threads) {
  const Cells& cells = *system_.cells;
  for (double diagonalShift = 0;; diagonalShift = 2 * diagonalShift + 0.01) {
    require(diagonalShift < 10, "the pressure's mass matrix is out of the range of single precision");
    mass_.startAssembly(threads);
    forEachCellMatrix(cells, threads, Form(cells.scalarCount, Storage{1}),
                      [&](const CellMatrix& cell) { mass_.add(cell); });
    if (mass_.factor(threads, {diagonalShift, false})) return;
  }
}

void SchurComplement::prepare(Threads& threads, const Form& form, const Floats& mobility, Quads diagonal) {
  const auto [wind, strength] = form.advectingVelocity();
  hasMobility_ = !mobility.empty();
  local_ = std::move(diagonal);
  for (Quad& entry : local_) entry[0] = entry[0] > 0 && !hasMobility_ ? kLocalWeight / entry[0] : 0;
  massCoefficient_ = hasMobility_ ? 0 : form.massCoefficient();
  // A mobility has felt the convection already, which would otherwise count twice.
  convectionStrength_ = wind ? strength * (hasMobility_ ? 0.5 : 1) : 0;
  if (!std::exchange(isLaplacianFactored_, true)) {
    factorMass(threads);
    factorLaplacian(threads, solverIn(laplacian_), {});
  }
  if (hasMobility_) factorLaplacian(threads, solverIn(darcy_), mobility);
  averageViscosity(threads, form);
  if (convectionStrength_ != 0) assembleConvection(threads, wind);
}

void SchurComplement::solve(Threads& threads, Quad* x) {
  const size_t size = rows().size();
  density_.resize(size);
  potential_.resize(size);
  darcyPressure_.resize(size);
  mass_.solve(threads, x, density_.data());
  threads.split(size, kRowGrain, [&](size_t begin, size_t end, int) {
    for (size_t row = begin; row < end; row++) {
      potential_[row] = massCoefficient_ * x[row][0];
      darcyPressure_[row] = hasMobility_ ? x[row][0] : 0;
      if (convectionStrength_ != 0)
        potential_[row] += convectionStrength_ * convection_.rowTimes(int(row), density_.data())[0];
    }
  });
  if (massCoefficient_ != 0 || convectionStrength_ != 0) laplacian_->solve(threads, potential_.data());
  if (hasMobility_) darcy_->solve(threads, darcyPressure_.data());
  if (!hasMobility_) addUp(x);
  for (size_t row = 0; row < size; row++) {
    const float global = float(potential_[row] + darcyPressure_[row]);
    x[row] = Quad{global + viscosity_[row][0] * density_[row][0] + local_[row][0] * x[row][0]};
  }
}

}  // namespace eddy
