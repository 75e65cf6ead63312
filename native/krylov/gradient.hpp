// Bᵀ, the block that takes a pressure to the momentum equations, and its transpose.
#pragma once

#include "../fem/cell_matrices.hpp"
#include "../fem/system.hpp"
#include "block_matrix.hpp"

namespace eddy {

template <int D>
class Gradient {
 public:
  Gradient(const System& system, const Incidence& incidence, const Rows& velocities, const Rows& pressures)
      : system_(system),
        velocities_(velocities),
        pressures_(pressures),
        pattern_(velocities.couplings(*system.cells, incidence, pressures)) {}

  double bytes() const { return (sizeof(int) + D * sizeof(float)) * double(pattern_.neighbours.size()); }
  bool isAssembled() const { return !values_.empty(); }
  void setZero() { values_.assign(pattern_.neighbours.size() * D + kSlack, 0); }

  void add(const CellMatrix& cell) {
    const int nodes = velocities_.places.end;
    for (int i = 0; i < nodes; i++) {
      for (int j = nodes; j < pressures_.places.end; j++) {
        const int row = velocities_.rowOf[cell.sites[i]], column = pressures_.rowOf[cell.sites[j]];
        if (row < 0 || column < 0) continue;
        float* entry = &values_[size_t(findEntry(pattern_, row, column)) * D];
        for (int c = 0; c < D; c++) entry[c] += float(cell(i * D + c, (D - 1) * nodes + j));
      }
    }
  }

  void finishAssembly() {
    for (size_t slip = 0; slip < system_.slipNodes.size(); slip++) {
      forEachIn(velocities_.rowOf[system_.slipNodes[slip]],
                [&](size_t at, int) { system_.projectSlip(slip, &values_[at]); });
    }
  }

  // The diagonal of B diag(f)⁻¹ Bᵀ.
  std::vector<double> schurDiagonal(const Floats& f) const {
    std::vector<double> diagonal(pressures_.size());
    for (int row = 0; row < velocities_.size(); row++) {
      forEachIn(row, [&](size_t at, int column) {
        for (int c = 0; c < D; c++) diagonal[column] += double(values_[at + c]) * values_[at + c] / f[row];
      });
    }
    return diagonal;
  }

  // u −= Bᵀ p
  void subtract(Threads& threads, const float* p, float* u) const {
    threads.split(velocities_.size(), kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t row = begin; row < end; row++) {
        Quad sum = {};
        forEachIn(int(row), [&](size_t at, int column) { sum += loadQuad(&values_[at]) * p[column]; });
        storeNode<D>(u + row * D, loadNode<D>(u + row * D) - sum);
      }
    });
  }

  // p ← B u − p
  void divergenceLess(Threads& threads, const float* u, float* p) {
    const size_t size = pressures_.size();
    shares_.resize(threads.teamFor(velocities_.size(), kRowGrain));
    threads.split(velocities_.size(), kRowGrain, [&](size_t begin, size_t end, int member) {
      shares_[member].assign(size, Quad{});
      Quad* sums = shares_[member].data();
      for (size_t row = begin; row < end; row++) {
        const Quad velocity = loadNode<D>(u + row * D);
        forEachIn(int(row), [&](size_t at, int column) { sums[column] += loadQuad(&values_[at]) * velocity; });
      }
    });
    threads.split(size, kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t i = begin; i < end; i++) {
        Quad sum = {-p[i]};
        for (const std::vector<Quad>& share : shares_) sum += share[i];
        p[i] = sum[0] + sum[1] + (D == 3 ? sum[2] : 0);
      }
    });
  }

 private:
  // Calls visit(place in values_, column).
  template <class Visit>
  EDDY_INLINE void forEachIn(int row, const Visit& visit) const {
    for (int entry = pattern_.start[row], end = pattern_.start[row + 1]; entry < end; entry++)
      visit(size_t(entry) * D, pattern_.neighbours[entry]);
  }

  const System& system_;
  const Rows &velocities_, &pressures_;
  Graph pattern_;
  Floats values_;
  std::vector<std::vector<Quad>> shares_;
};

}  // namespace eddy
