#include "scaling.hpp"

#include <algorithm>
#include <cmath>

namespace eddy {
namespace {

constexpr double kLargestEntry = 64;
constexpr int kMostSweeps = 30;

// Calls visit(position, its pairs off the diagonal, the rows of its front) in the order of elimination.
template <class Visit>
void forEachPivot(const SupernodeTree& tree, const ScatterMaps& maps, const Visit& visit) {
  for (const Supernode& node : tree.supernodes)
    for (int i = node.first; i < node.first + node.pivots; i++)
      visit(i, maps.pairsOf(i).subspan(1), tree.rows.data() + node.rowsAt);
}

}  // namespace

void Scaling::equilibrate(const double* values, const SupernodeTree& tree, const ScatterMaps& maps) {
  bool balanced = scaleByPivots(values, tree, maps);
  for (int sweep = 0; sweep < kMostSweeps && !balanced; sweep++) balanced = balance(values, tree, maps);
}

// Pivot j is about d(j) = max(|a(j, j)|, |a(j, i) a(i, j)| / d(i) for i before j), whatever the units of the
// unknowns. Both scales become 1 / sqrt(d). Returns whether that leaves no large entry.
bool Scaling::scaleByPivots(const double* values, const SupernodeTree& tree, const ScatterMaps& maps) {
  std::vector<double>&pivots = columns, &largest = largestInRow_;
  for (size_t i = 0; i < pivots.size(); i++) pivots[i] = std::abs(values[maps.pairsOf(int(i))[0].upper]);
  std::fill(largest.begin(), largest.end(), 0);
  bool balanced = true;
  forEachPivot(tree, maps, [&](int i, std::span<const EntryPair> pairs, const int* front) {
    double pivot = pivots[i];
    if (pivot == 0) {  // it will be replaced, so let the later neighbours set its size
      for (const EntryPair& pair : pairs)
        if (const double later = pivots[front[pair.row]]; later > 0)
          pivot = std::max(pivot, std::abs(values[pair.upper] / later * values[pair.lower]));
    }
    const double scale = rows[i] = columns[i] = pivot > 0 && std::isfinite(pivot) ? 1 / std::sqrt(pivot) : 1;
    balanced &= largest[i] * scale <= kLargestEntry;
    for (const EntryPair& pair : pairs) {
      const int j = front[pair.row];
      const double upper = std::abs(values[pair.upper]) * scale, lower = std::abs(values[pair.lower]) * scale;
      pivots[j] = std::max(pivots[j], upper * lower);
      largest[j] = std::max(largest[j], std::max(upper, lower));
    }
  });
  return balanced;
}

// One sweep of Osborne's balancing, for rows in other units than their columns. It leaves the pivots as they are.
bool Scaling::balance(const double* values, const SupernodeTree& tree, const ScatterMaps& maps) {
  std::fill(largestInRow_.begin(), largestInRow_.end(), 0);
  std::fill(largestInColumn_.begin(), largestInColumn_.end(), 0);
  bool balanced = true;
  forEachPivot(tree, maps, [&](int i, std::span<const EntryPair> pairs, const int* front) {
    double inRow = largestInRow_[i], inColumn = largestInColumn_[i];
    for (const EntryPair& pair : pairs) {
      inRow = std::max(inRow, std::abs(values[pair.upper]) * columns[front[pair.row]]);
      inColumn = std::max(inColumn, std::abs(values[pair.lower]) * rows[front[pair.row]]);
    }
    inRow = std::max(1.0, inRow * rows[i]);
    inColumn = std::max(1.0, inColumn * columns[i]);
    if (const double factor = std::sqrt(inColumn / inRow); std::isnormal(factor)) {
      balanced &= std::max(inRow, inColumn) <= kLargestEntry;
      rows[i] *= factor;
      columns[i] /= factor;
    }
    for (const EntryPair& pair : pairs) {
      const int j = front[pair.row];
      largestInRow_[j] = std::max(largestInRow_[j], std::abs(values[pair.lower]) * columns[i]);
      largestInColumn_[j] = std::max(largestInColumn_[j], std::abs(values[pair.upper]) * rows[i]);
    }
  });
  return balanced;
}

}  // namespace eddy
