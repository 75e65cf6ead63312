#include "schur.hpp"

#include <utility>

#include "../fem/cell_matrices.hpp"
#include "../fem/element.hpp"

namespace eddy {
namespace {

constexpr float kRobin = 5;
// Tetrahedra hold less of a pressure's gradient than triangles do, so that L overstates B M⁻¹ Bᵀ by about this.
constexpr double kExcessIn3D = 1.5;

// −(p w, ∇q), in the pressure's corner of the cell matrices.
template <class E>
void convectionMatrix(const E& element, const double* wind, Lanes* matrix) {
  constexpr int D = E::D, P = E::P, Q = E::Q, kFirst = D * E::N, kSize = kFirst + P;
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
    contract<P, (D + 1) * Q, 1>(table.byNode, integrand[0], matrix + (kFirst + column) * kSize + kFirst);
  }
}

}  // namespace

SchurComplement::SchurComplement(const System& system, const Incidence& incidence, const Integers& open, int threads)
    : rows(*system.cells, system.held, {system.cells->cellNodes, system.cells->cellSites()}, threads),
      system_(system),
      open_(open.begin(), open.end()),
      pattern_(rows.couplings(*system.cells, incidence, rows)),
      laplacian_(pattern_, 1),
      mass_(rows, pattern_),
      convection_{&pattern_},
      density_(rows.size()),
      potential_(rows.size()) {
  require(int(open.size()) == system.cells->pressureCount, "the list of open nodes has the wrong length");
}

double SchurComplement::bytes(int threads) const {
  return laplacian_.bytes(threads) + (sizeof(int) + 2 * sizeof(float)) * double(pattern_.entries());
}

template <class Fill>
void SchurComplement::assemble(Threads& threads, BlockMatrix<1>& matrix, const Fill& fill) const {
  const Cells& cells = *system_.cells;
  const int offset = (cells.dimension - 1) * cells.cellNodes;
  matrix.setZero();
  forEachCellMatrix(cells, threads, fill, [&](const CellMatrix& cell) {
    for (int i = rows.places.first; i < rows.places.end; i++) {
      for (int j = rows.places.first; j < rows.places.end; j++) {
        const int row = rows.rowOf[cell.sites[i]], column = rows.rowOf[cell.sites[j]];
        if (row >= 0 && column >= 0) *matrix.at(row, column) += float(cell(offset + i, offset + j));
      }
    }
  });
}

void SchurComplement::assemble(Threads& threads, BlockMatrix<1>& matrix, double Form::*coefficient) const {
  Form form{};
  form.*coefficient = 1;
  assemble(threads, matrix, [&](size_t batch, Lanes* out) { batchMatrix(*system_.cells, batch, form, nullptr, out); });
}

void SchurComplement::factorConstantParts(Threads& threads) {
  const Cells& cells = *system_.cells;
  BlockMatrix<1> laplacian{&pattern_};
  assemble(threads, laplacian, &Form::pressureStiffness);
  // On an open boundary B M⁻¹ Bᵀ has a Robin term of a few times the diagonal. A closed part is tied at one node,
  // which changes a solution only by a constant.
  std::vector<char> tied(system_.closedCount);
  for (int row = 0; row < rows.size(); row++) {
    const int node = rows.siteOf[row] - cells.nodeCount, part = system_.closedParts[node];
    if (open_[node] || (part >= 0 && !std::exchange(tied[part], true))) *laplacian.at(row, row) *= kRobin;
  }
  laplacian_.factor(threads, laplacian.values);
  for (double boost = 0;; boost = 2 * boost + 0.01) {
    require(boost < 10, "the pressure's mass matrix is out of the range of single precision");
    assemble(threads, mass_.matrix, &Form::pressureMass);
    if (mass_.factor(threads, boost)) return;
  }
}

void SchurComplement::prepare(Threads& threads, const Form& form, const double* wind) {
  if (mass_.matrix.values.empty()) factorConstantParts(threads);
  form_ = form;
  if (form.wu == 0) return;
  const Cells& cells = *system_.cells;
  withElement(cells, [&]<class E>() {
    assemble(threads, convection_, [&](size_t batch, Lanes* out) { convectionMatrix(E(cells, batch), wind, out); });
  });
}

void SchurComplement::solve(Threads& threads, float* x) {
  const int size = rows.size();
  mass_.solve(threads, x, density_.data());
  const float inertia = float(form_.shift * (system_.cells->dimension == 3 ? kExcessIn3D : 1));
  for (int row = 0; row < size; row++) x[row] *= inertia;
  if (form_.wu != 0) convection_.multiplyAdd(threads, x, float(form_.wu), density_.data(), x);
  std::copy_n(x, size, potential_.begin());
  if (form_.shift != 0 || form_.wu != 0) laplacian_.solve(threads, potential_.data());
  const double viscous = form_.viscosity + form_.gradDiv;
  for (int row = 0; row < size; row++) x[row] = float(potential_[row] + viscous * density_[row]);
}

}  // namespace eddy
