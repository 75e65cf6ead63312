#include "multifrontal.hpp"

#include <atomic>

#include "front.hpp"

namespace eddy {
namespace {

// Assembling an entry of a front takes about as long as this many flops.
constexpr double kFlopsPerEntry = 40;
constexpr double kFlopsPerThread = 5e7;

template <class T>
void addEntries(const Front<T>& front, const Supernode& node, const Multifrontal<T>& source) {
  const int* rows = source.tree.rowsOf(node).data();
  const double *rowScales = source.scaling.rows.data(), *columnScales = source.scaling.columns.data();
  for (int i = 0; i < node.pivots; i++) {
    const double rowScale = rowScales[rows[i]], columnScale = columnScales[rows[i]];
    for (const EntryPair& pair : source.maps.pairsOf(rows[i])) {
      front(i, pair.row) = T(source.values[pair.upper] * rowScale * columnScales[rows[pair.row]]);
      front(pair.row, i) = T(source.values[pair.lower] * columnScale * rowScales[rows[pair.row]]);
    }
  }
}

}  // namespace

template <class T>
FactorPlan planFactorization(const SupernodeTree& tree, int threads) {
  const auto& nodes = tree.supernodes;
  std::vector<double> costs;
  for (const Supernode& node : nodes) costs.push_back(node.flops() + kFlopsPerEntry * node.size() * node.size());
  FactorPlan plan{Schedule(tree, costs, threads, kFlopsPerThread)};
  plan.frontAt.resize(nodes.size());
  plan.complementAt.resize(nodes.size());

  // The workspace starts with each member's packed block.
  double height = plan.workspace = double(plan.schedule.team()) * kPackedSize<T>;
  std::vector<int> stack;
  std::vector<double> heights;
  const auto place = [&](int s) {
    const FrontShape<T> shape(nodes[s]);
    plan.frontAt[s] = size_t(std::min<double>(height, double(PTRDIFF_MAX / 2)));
    plan.workspace = std::max(plan.workspace, height + double(shape.stride) * shape.columns + 2 * kLanes<T>);
    for (; !stack.empty() && nodes[stack.back()].parent == s; stack.pop_back(), heights.pop_back())
      height = heights.back();
    stack.push_back(s);
    heights.push_back(height);
    plan.complementAt[s] = size_t(std::min<double>(height, double(PTRDIFF_MAX / 2)));
    height += double(shape.borderStride) * nodes[s].border;
  };
  for (const auto& own : plan.schedule.subtrees) {
    height = plan.workspace += kLanes<T>;  // masked loads reach a little beyond a complement
    stack.clear();
    heights.clear();
    for (const Stretch& subtree : own)
      for (int s = subtree.begin; s < subtree.end; s++) place(s);
  }
  for (int s : plan.schedule.top) place(s);
  return plan;
}

template <class T>
int Multifrontal<T>::factorFront(int supernode, const Crew& crew) const {
  const Supernode& node = tree.supernodes[supernode];
  const Front<T> front(node, workspace + plan.frontAt[supernode], crew, workspace);
  front.clear();
  addEntries(front, node, *this);
  for (int c = node.firstChild; c >= 0; c = tree.supernodes[c].nextSibling) {
    const Supernode& child = tree.supernodes[c];
    front.extendAdd({workspace + plan.complementAt[c], size_t(FrontShape<T>(child).borderStride)},
                    maps.rowsInParent.data() + child.rowsAt + child.pivots, child.border);
  }
  const int first = factors.firstPanel[supernode], end = factors.firstPanel[supernode + 1];
  const int replaced = front.eliminate({factors.panels.data() + first, size_t(end - first)}, factors);
  front.moveSchurComplement(workspace + plan.complementAt[supernode]);
  return replaced;
}

template <class T>
int Multifrontal<T>::factor(Threads& threads) const {
  const Schedule& schedule = plan.schedule;
  std::atomic<int> replaced = 0;
  threads.run(schedule.team(), [&](int member) {
    const FlushDenormals flush;
    int own = 0;
    for (const Stretch& subtree : schedule.subtrees[member])
      for (int s = subtree.begin; s < subtree.end; s++) own += factorFront(s, {threads, member, 1});
    replaced += own;
  });
  const FlushDenormals flush;
  for (int s : schedule.top) replaced += factorFront(s, {threads, 0, schedule.team()});
  return replaced;
}

template FactorPlan planFactorization<float>(const SupernodeTree&, int);
template FactorPlan planFactorization<double>(const SupernodeTree&, int);
template struct Multifrontal<float>;
template struct Multifrontal<double>;

}  // namespace eddy
