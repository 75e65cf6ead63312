// Where the matrix's entries, and each front's border, go in the fronts.
#pragma once

#include "symbolic.hpp"

namespace eddy {

// The entries (i, j) and (j, i), where pivot i is not after j.
struct EntryPair {
  uint32_t upper, lower;  // indices into the matrix's values
  int row;                // of j in the front of i
};

struct ScatterMaps {
  ScatterMaps(const SparseMatrix& pattern, const SupernodeTree& tree);
  static double bytes(double matrixEntries, const SupernodeTree& tree);

  // The diagonal entry comes first.
  std::span<const EntryPair> pairsOf(int position) const {
    return {pairs.data() + pairStart[position], pairStart[position + 1] - pairStart[position]};
  }

  std::vector<uint32_t> pairStart;
  AlignedVector<EntryPair> pairs;
  std::vector<int> rowsInParent;  // beside the borders in the tree's `rows`
};

}  // namespace eddy
