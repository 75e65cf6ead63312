// Row and column scales that bring the pivots near 1, also where the diagonal is zero.
#pragma once

#include "scatter.hpp"

namespace eddy {

// By position: the matrix that is factored has the entries rows[i] * a(i, j) * columns[j].
class Scaling {
 public:
  explicit Scaling(size_t size) : rows(size), columns(size), largestInRow_(size), largestInColumn_(size) {}
  void equilibrate(const double* values, const SupernodeTree& tree, const ScatterMaps& maps);

  std::vector<double> rows, columns;

 private:
  bool scaleByPivots(const double* values, const SupernodeTree& tree, const ScatterMaps& maps);
  bool balance(const double* values, const SupernodeTree& tree, const ScatterMaps& maps);

  std::vector<double> largestInRow_, largestInColumn_;
};

}  // namespace eddy
