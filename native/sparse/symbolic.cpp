#include "symbolic.hpp"

#include <algorithm>

namespace eddy {
namespace {

// What a supernode costs a solve beside its entries, counted in entries: once, and for each row of its border.
constexpr double kSupernodeCost = 64;
constexpr double kBorderRowCost = 2;

// Consecutive positions whose columns of L have nested patterns.
struct Chain {
  int first, length;
  std::vector<int> border{};
  int parent = -1;
  int pivots = 0;       // with those of the chains merged into it
  bool merged = false;  // into its parent
};

// One pass in the order of elimination: a column's pattern is its row's, joined with its children's borders.
class ChainFinder {
 public:
  ChainFinder(const SparseMatrix& pattern, const std::vector<int>& order)
      : pattern_(pattern),
        order_(order),
        positionOf_(inversePermutation(order)),
        marks_(order.size(), -1),
        firstWaiting_(order.size(), -1) {}

  std::vector<Chain> find() {
    const int size = pattern_.size();
    for (int first = 0, end; first < size; first = end) {
      const int id = int(chains_.size());
      members_.clear();
      visitColumn(first, [&](int row) {
        if (row > first && marks_[row] != id) members_.push_back(row);
        marks_[row] = id;
      });
      marks_[first] = id;
      for (end = first + 1; end < size && marks_[end] == id && addsNoRow(end, id);) end++;
      close(first, end);
    }
    return std::move(chains_);
  }

 private:
  template <class Visit>
  void visitColumn(int position, const Visit& visit) const {
    for (int column : pattern_.columnsOf(order_[position])) visit(positionOf_[column]);
    for (int child = firstWaiting_[position]; child >= 0; child = nextWaiting_[child])
      for (int row : chains_[child].border) visit(row);
  }

  bool addsNoRow(int position, int id) const {
    const auto row = pattern_.columnsOf(order_[position]), before = pattern_.columnsOf(order_[position - 1]);
    if (firstWaiting_[position] < 0 && std::equal(row.begin(), row.end(), before.begin(), before.end())) return true;
    bool adds = false;
    visitColumn(position, [&](int other) { adds |= (other > position) & (marks_[other] != id); });
    return !adds;
  }

  void close(int first, int end) {
    const int id = int(chains_.size());
    for (int position = first; position < end; position++)
      for (int child = firstWaiting_[position]; child >= 0; child = nextWaiting_[child]) chains_[child].parent = id;
    std::erase_if(members_, [&](int row) { return row < end; });
    chains_.push_back({first, end - first, members_});
    nextWaiting_.push_back(-1);
    if (!members_.empty())
      std::swap(nextWaiting_[id] = id, firstWaiting_[*std::min_element(members_.begin(), members_.end())]);
  }

  const SparseMatrix& pattern_;
  const std::vector<int>& order_;
  std::vector<int> positionOf_, marks_, members_;
  std::vector<int> firstWaiting_, nextWaiting_;  // lists of the chains whose border starts at a position
  std::vector<Chain> chains_;
};

// Merges a chain into its parent where the zeros that this stores cost less than a supernode of its own.
void relax(std::vector<Chain>& chains) {
  for (Chain& chain : chains) chain.pivots = chain.length;
  for (Chain& child : chains) {
    if (child.parent < 0) continue;
    Chain& parent = chains[child.parent];
    const double border = double(child.border.size());
    const double zeros = 2.0 * child.pivots * (parent.pivots + double(parent.border.size()) - border);
    if (zeros > kSupernodeCost + kBorderRowCost * border + border * border / 64) continue;
    child.merged = true;
    child.border = {};
    parent.pivots += child.pivots;
  }
}

// The chain that heads each chain's supernode.
std::vector<int> findHeads(const std::vector<Chain>& chains) {
  std::vector<int> heads(chains.size());
  for (int c = int(chains.size()) - 1; c >= 0; c--) heads[c] = chains[c].merged ? heads[chains[c].parent] : c;
  return heads;
}

// Each head's place in a postorder that keeps siblings as they came. Returns how many there are.
int numberInPostorder(const std::vector<Chain>& chains, const std::vector<int>& heads, std::vector<int>& places) {
  const int count = int(chains.size());
  const auto above = [&](int c) { return chains[c].parent < 0 ? count : heads[chains[c].parent]; };
  std::vector<int> descendants(count + 1, 0), freeEnd(count + 1);
  for (int c = 0; c < count; c++)
    if (!chains[c].merged) descendants[above(c)] += descendants[c] + 1;
  freeEnd[count] = descendants[count];
  places.assign(count, -1);
  for (int c = count - 1; c >= 0; c--) {
    if (chains[c].merged) continue;
    places[c] = freeEnd[c] = freeEnd[above(c)] - 1;
    freeEnd[above(c)] -= descendants[c] + 1;
  }
  return descendants[count];
}

// Gives the supernodes their positions, their room in `rows`, and their lists of children.
void layOut(SupernodeTree& tree) {
  size_t rows = 0;
  int position = 0;
  for (Supernode& node : tree.supernodes) {
    node.first = position;
    node.rowsAt = rows;
    position += node.pivots;
    rows += node.size();
  }
  tree.order.resize(position);
  tree.rows.resize(rows);
  for (int s = int(tree.supernodes.size()) - 1; s >= 0; s--) {
    Supernode& node = tree.supernodes[s];
    if (node.parent >= 0) std::swap(node.nextSibling = s, tree.supernodes[node.parent].firstChild);
  }
}

}  // namespace

std::vector<int> inversePermutation(const std::vector<int>& order) {
  std::vector<int> positionOf(order.size(), -1);
  for (size_t position = 0; position < order.size(); position++) {
    const int unknown = order[position];
    require(size_t(unknown) < order.size() && positionOf[unknown] < 0, "the order is not a permutation");
    positionOf[unknown] = int(position);
  }
  return positionOf;
}

SupernodeTree analyse(const SparseMatrix& pattern, const std::vector<int>& order) {
  require(int(order.size()) == pattern.size(), "the order must list every unknown");
  SupernodeTree tree;
  std::vector<Chain> chains = ChainFinder(pattern, order).find();
  for (const Chain& chain : chains) tree.nonzeros += chain.length * (chain.length + 2.0 * double(chain.border.size()));
  relax(chains);

  const std::vector<int> heads = findHeads(chains);
  std::vector<int> places;
  tree.supernodes.resize(numberInPostorder(chains, heads, places));
  for (size_t c = 0; c < chains.size(); c++) {
    const Chain& chain = chains[c];
    if (chain.merged) continue;
    const int parent = chain.parent < 0 ? -1 : places[heads[chain.parent]];
    tree.supernodes[places[c]] = {0, chain.pivots, int(chain.border.size()), parent};
  }
  layOut(tree);

  std::vector<int> newPosition(order.size()), filled(tree.supernodes.size(), 0);
  for (size_t c = 0; c < chains.size(); c++) {
    const int s = places[heads[c]];
    const Supernode& node = tree.supernodes[s];
    for (int old = chains[c].first; old < chains[c].first + chains[c].length; old++, filled[s]++) {
      newPosition[old] = tree.rows[node.rowsAt + filled[s]] = node.first + filled[s];
      tree.order[newPosition[old]] = order[old];
    }
  }
  for (size_t c = 0; c < chains.size(); c++) {
    if (chains[c].merged) continue;
    const Supernode& node = tree.supernodes[places[c]];
    int* border = tree.rows.data() + node.rowsAt + node.pivots;
    std::transform(chains[c].border.begin(), chains[c].border.end(), border, [&](int old) { return newPosition[old]; });
    std::sort(border, border + node.border);
  }
  return tree;
}

}  // namespace eddy
