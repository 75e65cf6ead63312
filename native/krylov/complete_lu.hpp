// The sparse LU of a small block matrix.
#pragma once

#include <optional>

#include "../sparse/lu.hpp"
#include "decomposition.hpp"

namespace eddy {

class CompleteLU final : public CoarseSolver {
 public:
  // Orders and analyses the pattern, of blocks with `width` rows.
  CompleteLU(const BlockPattern& pattern, int width);

  void factor(Threads& threads, const float* blocks) override;
  void solve(Threads& threads, double* x) override;
  double bytes(int threads) const override;
  double entries() const { return lu_ ? lu_->entries() : 0; }
  double flops() const { return lu_ ? lu_->flops() : 0; }

 private:
  SparseMatrix expand(const float* blocks) const;

  const BlockPattern& pattern_;
  int width_;
  // Absent if there are no rows.
  std::optional<SparseLU> lu_;
};

}  // namespace eddy
