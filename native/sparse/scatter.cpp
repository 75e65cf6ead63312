#include "scatter.hpp"

namespace eddy {
namespace {

// Fills the pairs, with positions in place of rows. Columns rise, so each row meets its mirror entries in turn.
void pairEntries(const SparseMatrix& pattern, const std::vector<int>& positionOf, ScatterMaps& maps) {
  const int size = pattern.size();
  maps.pairStart.assign(size + 1, 0);
  for (int i = 0; i < size; i++) {
    uint32_t later = 0;
    for (int j : pattern.columnsOf(i)) later += positionOf[j] >= positionOf[i];
    maps.pairStart[positionOf[i] + 1] = later;
  }
  for (int position = 0; position < size; position++) maps.pairStart[position + 1] += maps.pairStart[position];
  maps.pairs.resize(maps.pairStart[size]);

  std::vector<size_t> mirrors(pattern.rowStart);
  for (int i = 0; i < size; i++) {
    EntryPair* diagonal = maps.pairs.data() + maps.pairStart[positionOf[i]];
    EntryPair* next = diagonal + 1;
    for (size_t entry = pattern.rowStart[i]; entry < pattern.rowStart[i + 1]; entry++) {
      const int j = pattern.columns[entry];
      const EntryPair pair{uint32_t(entry), uint32_t(mirrors[j]++), positionOf[j]};
      if (positionOf[j] >= positionOf[i]) *(j == i ? diagonal : next++) = pair;
    }
  }
}

}  // namespace

ScatterMaps::ScatterMaps(const SparseMatrix& pattern, const SupernodeTree& tree) : rowsInParent(tree.rows.size()) {
  if (uint64_t(pattern.columns.size()) >> 32) throw std::bad_alloc();
  requireValidPattern(pattern);
  pairEntries(pattern, inversePermutation(tree.order), *this);

  std::vector<int> rowOf(tree.order.size(), 0);
  for (const Supernode& node : tree.supernodes) {
    const auto rows = tree.rowsOf(node);
    for (int row = 0; row < node.size(); row++) rowOf[rows[row]] = row;
    for (uint32_t p = pairStart[node.first]; p < pairStart[node.first + node.pivots]; p++) {
      const int position = pairs[p].row, row = pairs[p].row = rowOf[position];
      require(row < node.size() && rows[row] == position, "the matrix has another pattern than the one analysed");
    }
    for (int c = node.firstChild; c >= 0; c = tree.supernodes[c].nextSibling) {
      const Supernode& child = tree.supernodes[c];
      for (size_t at = child.rowsAt + child.pivots; at < child.rowsAt + child.size(); at++)
        rowsInParent[at] = rowOf[tree.rows[at]];
    }
  }
}

double ScatterMaps::bytes(double matrixEntries, const SupernodeTree& tree) {
  const double size = double(tree.order.size());
  return (matrixEntries + size) / 2 * sizeof(EntryPair) + (size + double(tree.rows.size())) * sizeof(int);
}

}  // namespace eddy
