// An approximate inverse of one field's own block, with W unknowns at a node: a coarse solve where that is asked for,
// then incomplete LU. On ranks each factors its own rows, and the solutions are averaged where they meet.
#pragma once

#include "../fem/cell_matrices.hpp"
#include "coarse_level.hpp"
#include "incomplete_lu.hpp"

namespace eddy {

// What all parts of a preconditioner are built from.
struct BlockSetting {
  const System& system;
  const Decomposition& ranks;
  const Incidence& incidence;
  // Of a cell's velocity nodes.
  const std::vector<double>& barycentric;
  int threads;
};

struct BlockOptions {
  // The fraction of each row's magnitudes that is added to its diagonal before the incomplete LU.
  double diagonalShift;
  bool twoLevels;
};

template <int W>
class FieldBlock {
 public:
  FieldBlock(const BlockSetting& setting, int field)
      : rows(*setting.system.cells, setting.system.constrained, setting.system.cells->localSites(field),
             setting.threads),
        pattern(rows.couplings(*setting.system.cells, setting.incidence, rows)),
        shared(setting.ranks, *setting.system.cells, rows),
        field(field),
        system_(setting.system),
        ranks_(setting.ranks),
        barycentric_(setting.barycentric),
        smoother_(rows) {}

  const Rows rows;
  const BlockPattern pattern;
  SharedRows<W> shared;
  const int field;

  // What it holds between solves, and what more while it is prepared.
  double bytes(bool twoLevels, int threads) {
    return sizeof(int) * double(pattern.entries()) + smoother_.bytes(pattern) +
           (twoLevels ? coarse().bytes(threads) : 0);
  }
  double matrixBytes() const { return sizeof(float) * W * W * double(pattern.entries()); }

  // For each row, the inverse root of its diagonal.
  const Floats& scales() const { return smoother_.scales; }

  void startAssembly(Threads& threads) { matrix_.setZero(threads); }
  void add(const auto& cell) { add(cell, matrix_); }

  void add(const auto& cell, BlockMatrix<W>& matrix) const {
    const int first = system_.cells->localUnknownOf(rows.places.first), count = rows.places.end - rows.places.first;
    // In the order of the rows, one pass along a row finds all of the cell's columns.
    std::pair<int, int> sorted[lagrangeNodes(3, 3)];
    int free = 0;
    for (int i = 0; i < count; i++) {
      const int row = rows.rowOf[cell.sites[rows.places.first + i]];
      if (row >= 0) sorted[free++] = {row, first + i * W};
    }
    for (int i = 1; i < free; i++)
      for (int j = i; j > 0 && sorted[j] < sorted[j - 1]; j--) std::swap(sorted[j], sorted[j - 1]);
    for (int i = 0; i < free; i++) {
      const auto [row, localRow] = sorted[i];
      for (int j = 0, entry = pattern.halves.start[row]; j < free; j++) {
        const auto [column, localColumn] = sorted[j];
        if (column == row) entry = pattern.diagonal(row);
        while (pattern.column(entry) != column) entry++;
        float* block = matrix.block(entry);
        for (int b = 0; b < W; b++)
          for (int a = 0; a < W; a++) block[b * W + a] += float(cell(localRow + a, localColumn + b));
      }
    }
  }

  // Of the sum of the cells, which it frees. False if the incomplete factors are unstable on any rank.
  bool factor(Threads& threads, BlockOptions options) {
    twoLevels_ = options.twoLevels;
    if constexpr (W > 1)
      for (size_t slip = 0; slip < system_.slipNodes.size(); slip++) constrainSlip(slip);
    if (twoLevels_) coarse().project(threads, matrix_);
    shared.addUp(matrix_);
    double failures = !smoother_.factor(threads, matrix_, options.diagonalShift);
    matrix_.values.reset();
    system_.halo->sumOverRanks({&failures, 1});
    if (twoLevels_ && failures == 0) coarse_->factor(threads);
    return failures == 0;
  }

  // x ≈ A⁻¹ b. They may be one vector.
  void solve(Threads& threads, const Quad* b, Quad* x) {
    if (twoLevels_) {
      coarse_->solve(threads, b, x);
      b = x;
    } else if (b != x && !shared.isEmpty()) {
      b = static_cast<Quad*>(std::memcpy(x, b, rows.size() * sizeof(Quad)));
    }
    shared.addUp(x);
    smoother_.solve(threads, b, x);
    shared.average(x);
    if (twoLevels_) coarse_->addSolution(threads, x);
  }

 private:
  CoarseLevel<W>& coarse() { return coarse_ ? *coarse_ : coarse_.emplace(system_, ranks_, rows, barycentric_); }

  // With the node's projector Q: Q A Q, and a multiple of I − Q on the diagonal.
  void constrainSlip(size_t slip) {
    const int row = rows.rowOf[system_.slipNodes[slip]];
    const float scale = std::abs(matrix_.trace(pattern.diagonal(row))) / W;
    pattern.forEachIn(row, [&](int entry, int column) {
      for (int c = 0; c < W; c++) system_.projectSlip(slip, matrix_.block(entry) + c * W);
      for (int c = 0; c < W; c++) system_.projectSlip(slip, matrix_.at(column, row) + c, W);
    });
    for (int k = 0; k < W * W; k++)
      matrix_.at(row, row)[k] += scale * float((k % (W + 1) == 0) - system_.projectors[slip * W * W + k]);
  }

  const System& system_;
  const Decomposition& ranks_;
  std::vector<double> barycentric_;
  BlockMatrix<W> matrix_{&pattern};
  IncompleteLU<W> smoother_;
  std::optional<CoarseLevel<W>> coarse_;
  bool twoLevels_ = false;
};

}  // namespace eddy
