// The sparse LU of a small block matrix.
#pragma once

#include <optional>

#include "../sparse/lu.hpp"
#include "block_matrix.hpp"

namespace eddy {

class CompleteLU {
 public:
  // Orders and analyses the pattern, of blocks with `width` rows.
  CompleteLU(const BlockPattern& pattern, int width);

  // `blocks` are the values of a BlockMatrix.
  void factor(Threads& threads, const Floats& blocks);
  void solve(Threads& threads, double* x);
  // What `factor` will allocate.
  double bytes(int threads) const;
  double entries() const { return lu_ ? lu_->entries() : 0; }
  double flops() const { return lu_ ? lu_->flops() : 0; }

 private:
  SparseMatrix expand(const Floats* blocks) const;

  const BlockPattern& pattern_;
  int width_;
  // Absent if there are no rows.
  std::optional<SparseLU> lu_;
};

}  // namespace eddy
