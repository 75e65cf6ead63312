// The symbolic phase: the tree of supernodes and the rows of their fronts.
#pragma once

#include <span>

#include "matrix.hpp"

namespace eddy {

// Unknowns that are eliminated together, in one dense front. A "position" is a place in the order of elimination.
struct Supernode {
  int first;   // the position of the first pivot
  int pivots;  // how many rows of the front are eliminated
  int border;  // how many follow them, and are passed to the parent
  int parent = -1, firstChild = -1, nextSibling = -1;
  size_t rowsAt = 0;

  int size() const { return pivots + border; }
  double entries() const { return double(pivots) * (size() + border); }
  double flops() const { return 2.0 / 3 * (double(size()) * size() * size() - double(border) * border * border); }
};

struct SupernodeTree {
  std::vector<int> order;             // the unknown at each position
  std::vector<Supernode> supernodes;  // in postorder
  std::vector<int> rows;              // of each front, as rising positions
  double nonzeros = 0;                // of L and U, without the zeros that merged supernodes store

  std::span<const int> rowsOf(const Supernode& node) const { return {rows.data() + node.rowsAt, size_t(node.size())}; }
  double entries() const {
    double sum = 0;
    for (const Supernode& node : supernodes) sum += node.entries();
    return sum;
  }
};

SupernodeTree analyse(const SparseMatrix& pattern, const std::vector<int>& order);

std::vector<int> inversePermutation(const std::vector<int>& order);

}  // namespace eddy
