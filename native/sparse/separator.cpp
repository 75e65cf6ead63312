#include "separator.hpp"

#include <algorithm>

namespace eddy {
namespace {

constexpr int kCoarsest = 60;
constexpr int kInitialCuts = 4;

template <class Attempt>
Bisection bestOf(int attempts, const Attempt& attempt) {
  Bisection best = attempt();
  while (--attempts > 0) {
    Bisection other = attempt();
    if (other.cost() < best.cost()) best = std::move(other);
  }
  return best;
}

class Search {
 public:
  Search(int totalWeight, SeparatorRefiner& refiner, RandomSequence& random)
      : totalWeight_(totalWeight), refiner_(refiner), random_(random) {}

  // Coarsens to `size` vertices, or until matching stalls, and refines the bisection that `cut` finds there.
  template <class Cut>
  Bisection throughLevels(const WeightedGraph& graph, int size, const Cut& cut) {
    if (graph.size() <= size) return cut(graph);
    const Coarsening coarse = coarsen(graph, 2 + 2 * (totalWeight_ / kCoarsest), random_);
    const bool stalled = coarse.graph.size() > graph.size() - graph.size() / 8;
    const Bisection rough = stalled ? cut(coarse.graph) : throughLevels(coarse.graph, size, cut);
    std::vector<uint8_t> sides(graph.size());
    for (int v = 0; v < graph.size(); v++) sides[v] = rough.sides[coarse.coarseOf[v]];
    return refined(graph, std::move(sides));
  }

  // Side 0 grows breadth first from a random vertex, with the queue as the separator.
  Bisection grow(const WeightedGraph& graph) {
    std::vector<uint8_t> sides(graph.size(), 1);
    std::vector<int> queue{random_.below(graph.size())};
    queue.reserve(graph.size());
    int grown = 0, unreached = totalWeight_ - graph.vertexWeights[queue[0]];
    for (size_t head = 0; head < queue.size() && (head == 0 || grown < unreached); head++) {
      sides[queue[head]] = 0;
      grown += graph.vertexWeights[queue[head]];
      for (int u : graph.around(queue[head])) {
        if (sides[u] != 1) continue;
        sides[u] = kSeparator;
        unreached -= graph.vertexWeights[u];
        queue.push_back(u);
      }
    }
    return refined(graph, std::move(sides));
  }

 private:
  Bisection refined(const WeightedGraph& graph, std::vector<uint8_t> sides) {
    Bisection bisection(graph, std::move(sides));
    refiner_.refine(graph, bisection);
    return bisection;
  }

  int totalWeight_;
  SeparatorRefiner& refiner_;
  RandomSequence& random_;
};

}  // namespace

Bisection findSeparator(const WeightedGraph& graph, SeparatorRefiner& refiner, RandomSequence& random) {
  Search search(graph.size(), refiner, random);
  const auto cutCoarsest = [&](const WeightedGraph& coarsest) {
    return bestOf(kInitialCuts, [&] { return search.grow(coarsest); });
  };
  // A large graph repays several runs through its coarser levels.
  const int runs = graph.size() > 2000 ? 3 : 1;
  return search.throughLevels(graph, std::max(kCoarsest, graph.size() / 8), [&](const WeightedGraph& middle) {
    return bestOf(runs, [&] { return search.throughLevels(middle, kCoarsest, cutCoarsest); });
  });
}

}  // namespace eddy
