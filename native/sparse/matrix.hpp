// A square matrix by compressed rows. Its pattern is symmetric, holds the diagonal, and has rising columns.
#pragma once

#include "../core/object.hpp"

namespace eddy {

struct SparseMatrix : Object {
  std::vector<size_t> rowStart{0};
  std::vector<int> columns;
  std::vector<double> values;

  int size() const { return int(rowStart.size()) - 1; }
};

}  // namespace eddy
