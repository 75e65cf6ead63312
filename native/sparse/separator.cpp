#include "separator.hpp"

namespace eddy {
namespace {

constexpr int kCoarsest = 30;
constexpr int kInitialCuts = 3;

class Search {
 public:
  Search(int totalWeight, SeparatorRefiner& refiner, RandomSequence& random)
      : totalWeight_(totalWeight), refiner_(refiner), random_(random) {}

  Bisection throughLevels(const WeightedGraph& graph) {
    const Coarsening coarse = coarsen(graph, 2 + 2 * (totalWeight_ / kCoarsest), random_);
    const int size = coarse.graph.size();
    const bool stalled = size >= graph.size() - graph.size() / 8;
    const Bisection rough = stalled || size <= kCoarsest ? bestCut(coarse.graph) : throughLevels(coarse.graph);
    std::vector<uint8_t> sides(graph.size());
    for (int v = 0; v < graph.size(); v++) sides[v] = rough.sides[coarse.coarseOf[v]];
    return refined(graph, std::move(sides));
  }

 private:
  Bisection bestCut(const WeightedGraph& graph) {
    Bisection best = grow(graph);
    for (int cut = 1; cut < kInitialCuts; cut++)
      if (Bisection other = grow(graph); other.cost() < best.cost()) best = std::move(other);
    return best;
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
  return Search(graph.size(), refiner, random).throughLevels(graph);
}

}  // namespace eddy
