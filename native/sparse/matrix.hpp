// A square matrix by compressed rows. Its pattern is symmetric, holds the diagonal, and has rising columns.
#pragma once

#include <span>

#include "../core/object.hpp"

namespace eddy {

struct SparseMatrix : Object {
  std::vector<size_t> rowStart{0};
  AlignedVector<int> columns;
  AlignedVector<double> values;

  int size() const { return int(rowStart.size()) - 1; }
  std::span<const int> columnsOf(int row) const {
    return {columns.data() + rowStart[row], rowStart[row + 1] - rowStart[row]};
  }
};

// Throws unless the rows are symmetric lists of rising indices, all with their diagonal or all without.
template <class Offset>
void requireSymmetricRows(const std::vector<Offset>& start, std::span<const int> columns, bool diagonal);

inline void requireValidPattern(const SparseMatrix& matrix) {
  requireSymmetricRows(matrix.rowStart, matrix.columns, true);
}

}  // namespace eddy
