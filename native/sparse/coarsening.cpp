#include "coarsening.hpp"

#include <algorithm>

namespace eddy {
namespace {

// Visits are shuffled only within a window, which keeps them in the cache.
constexpr int kWindow = 256;

std::vector<int> visitingOrder(int size, RandomSequence& random) {
  std::vector<int> visits(size);
  for (int v = 0; v < size; v++) {
    const int other = v - random.below(v % kWindow + 1);
    visits[v] = visits[other];
    visits[other] = v;
  }
  return visits;
}

// Each vertex's mate, or itself.
std::vector<int> matchHeavyEdges(const WeightedGraph& graph, int heaviest, RandomSequence& random) {
  std::vector<int> mates(graph.size(), -1);
  for (int v : visitingOrder(graph.size(), random)) {
    if (mates[v] >= 0) continue;
    const int room = heaviest - graph.vertexWeights[v];
    int best = v, bestWeight = 0;
    for (int e = graph.start[v]; e < graph.start[v + 1]; e++) {
      const int u = graph.neighbours[e];
      const int weight = graph.edgeWeights[e] & -(int(mates[u] < 0) & int(graph.vertexWeights[u] <= room));
      best = weight > bestWeight ? u : best;
      bestWeight = std::max(weight, bestWeight);
    }
    mates[v] = best;
    mates[best] = v;
  }
  return mates;
}

WeightedGraph contract(const WeightedGraph& fine, const std::vector<int>& mates, const std::vector<int>& coarseOf,
                       int size) {
  WeightedGraph coarse;
  coarse.start.resize(size + 1);
  coarse.vertexWeights.resize(size);
  const int discard = int(fine.neighbours.size());  // the slot that takes a pair's own edge
  coarse.neighbours.resize(discard + 1);
  coarse.edgeWeights.resize(discard + 1);
  std::vector<int> slots(size, -1);
  int used = 0;
  for (int v = 0; v < fine.size(); v++) {
    if (mates[v] < v) continue;
    const int c = coarseOf[v], first = used;
    slots[c] = discard;
    for (int member = v;; member = mates[v]) {
      coarse.vertexWeights[c] += fine.vertexWeights[member];
      for (int e = fine.start[member], end = fine.start[member + 1]; e < end; e++) {
        const int u = coarseOf[fine.neighbours[e]], isNew = slots[u] < first;
        const int slot = slots[u] += (used - slots[u]) & -isNew;
        used += isNew;
        coarse.neighbours[slot] = u;
        coarse.edgeWeights[slot] += fine.edgeWeights[e];
      }
      if (member == mates[v]) break;
    }
    slots[c] = -1;
    coarse.start[c + 1] = used;
  }
  coarse.neighbours.resize(used);
  coarse.edgeWeights.resize(used);
  return coarse;
}

}  // namespace

Coarsening coarsen(const WeightedGraph& fine, int heaviest, RandomSequence& random) {
  const std::vector<int> mates = matchHeavyEdges(fine, heaviest, random);
  std::vector<int> coarseOf(fine.size());
  int size = 0;
  for (int v = 0; v < fine.size(); v++)
    if (mates[v] >= v) coarseOf[v] = coarseOf[mates[v]] = size++;
  return {contract(fine, mates, coarseOf, size), std::move(coarseOf)};
}

}  // namespace eddy
