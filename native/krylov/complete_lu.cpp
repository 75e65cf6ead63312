#include "complete_lu.hpp"

namespace eddy {

CompleteLU::CompleteLU(const BlockPattern& pattern, int width) : pattern_(pattern), width_(width) {
  if (pattern.size == 0) return;
  Graph graph;
  for (int row = 0; row < pattern.size; row++) {
    pattern.forEachIn(row, [&](int, int column) {
      if (column != row) graph.neighbours.push_back(column);
    });
    graph.start.push_back(int(graph.neighbours.size()));
  }
  std::vector<int> order;
  for (int row : nestedDissection(graph))
    for (int c = 0; c < width; c++) order.push_back(row * width + c);
  lu_.emplace(expand(nullptr), order);
}

SparseMatrix CompleteLU::expand(const float* blocks) const {
  SparseMatrix matrix;
  matrix.columns.reserve(pattern_.entries() * width_ * width_);
  if (blocks) matrix.values.reserve(matrix.columns.capacity());
  for (int row = 0; row < pattern_.size; row++) {
    for (int a = 0; a < width_; a++) {
      pattern_.forEachIn(row, [&](size_t entry, int column) {
        for (int b = 0; b < width_; b++) {
          matrix.columns.push_back(column * width_ + b);
          if (blocks) matrix.values.push_back(blocks[(entry * width_ + b) * width_ + a]);
        }
      });
      matrix.rowStart.push_back(matrix.columns.size());
    }
  }
  return matrix;
}

void CompleteLU::factor(Threads& threads, const float* blocks) {
  if (lu_) lu_->factor(expand(blocks), Precision::kSingle, threads);
}

void CompleteLU::solve(Threads& threads, double* x) {
  if (lu_) lu_->solve(x, threads);
}

double CompleteLU::bytes(int threads) const {
  const double expanded = (sizeof(int) + sizeof(double)) * double(pattern_.entries()) * width_ * width_;
  return lu_ ? lu_->bytes(Precision::kSingle, threads) + expanded : 0;
}

std::unique_ptr<CoarseSolver> Decomposition::coarseSolver(const BlockPattern& pattern, int width,
                                                          const std::vector<int>&, CoarseKind) const {
  return std::make_unique<CompleteLU>(pattern, width);
}

}  // namespace eddy
