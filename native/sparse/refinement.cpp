#include "refinement.hpp"

#include <algorithm>

namespace eddy {
namespace {

constexpr int kMostPasses = 20;
constexpr int kMostIdleMoves = 300;
constexpr double kLargestShare = 0.7;

void assign(const WeightedGraph& graph, Bisection& bisection, int vertex, uint8_t side) {
  bisection.weights[bisection.sides[vertex]] -= graph.vertexWeights[vertex];
  bisection.weights[side] += graph.vertexWeights[vertex];
  bisection.sides[vertex] = side;
}

}  // namespace

Bisection::Bisection(const WeightedGraph& graph, std::vector<uint8_t> sideOfVertex) : sides(std::move(sideOfVertex)) {
  for (int v = 0; v < graph.size(); v++) {
    weights[sides[v]] += graph.vertexWeights[v];
    if (sides[v] == kSeparator) separator.push_back(v);
  }
}

// No product is added to anything, so that a fused multiply-add cannot change the order.
double Bisection::cost() const { return weights[kSeparator] / ((weights[0] + 1e-3) * (weights[1] + 1e-3)); }

void SeparatorRefiner::refine(const WeightedGraph& graph, Bisection& bisection) {
  uint8_t to = bisection.weights[1] < bisection.weights[0];
  for (int passes = 0, failures = 0; passes < kMostPasses && failures < 2; passes++, to ^= 1)
    failures = pass(graph, bisection, to) ? 0 : failures + 1;
}

void SeparatorRefiner::enqueue(int vertex) {
  heap_.push_back(int64_t(gains_[vertex]) << 32 | int64_t(queued_.size()));
  queued_.push_back(vertex);
  std::push_heap(heap_.begin(), heap_.end());
}

// Gains only rise during a pass, so a vertex's outdated entries come up after it has left the separator.
int SeparatorRefiner::takeBest(const Bisection& bisection) {
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end());
    const int vertex = queued_[uint32_t(heap_.back())];
    heap_.pop_back();
    if (bisection.sides[vertex] == kSeparator) return vertex;
  }
  return -1;
}

// The vertex leaves the separator, and its neighbours on the far side enter it.
void SeparatorRefiner::move(const WeightedGraph& graph, Bisection& bisection, int vertex, uint8_t to) {
  const uint8_t far = to ^ 1;
  changes_.push_back({vertex, kSeparator});
  assign(graph, bisection, vertex, to);
  for (int pulled : graph.around(vertex)) {
    if (bisection.sides[pulled] != far) continue;
    changes_.push_back({pulled, far});
    assign(graph, bisection, pulled, kSeparator);
    int gain = graph.vertexWeights[pulled];
    for (int u : graph.around(pulled)) {
      gain -= graph.vertexWeights[u] & -int(bisection.sides[u] == far);
      if (bisection.sides[u] != kSeparator) continue;
      gains_[u] += graph.vertexWeights[pulled];
      enqueue(u);
    }
    gains_[pulled] = gain;
    enqueue(pulled);
  }
}

bool SeparatorRefiner::pass(const WeightedGraph& graph, Bisection& bisection, uint8_t to) {
  heap_.clear();
  queued_.clear();
  changes_.clear();
  for (int v : bisection.separator) {
    int gain = graph.vertexWeights[v];
    for (int u : graph.around(v)) gain -= graph.vertexWeights[u] & -int(bisection.sides[u] == (to ^ 1));
    gains_[v] = gain;
    enqueue(v);
  }

  const int* weights = bisection.weights;
  const int largest = int(kLargestShare * (weights[0] + weights[1] + weights[kSeparator]));
  const int patience = std::min(kMostIdleMoves, 3 * int(bisection.separator.size()));
  double bestCost = bisection.cost();
  size_t kept = 0;
  for (int idle = 0; idle < patience; idle++) {
    const int vertex = takeBest(bisection);
    if (vertex < 0 || weights[to] + graph.vertexWeights[vertex] > largest) break;
    move(graph, bisection, vertex, to);
    if (bisection.cost() < bestCost) {
      bestCost = bisection.cost();
      kept = changes_.size();
      idle = -1;
    }
  }

  for (; changes_.size() > kept; changes_.pop_back())
    assign(graph, bisection, changes_.back().vertex, changes_.back().from);
  for (const Change& change : changes_)
    if (change.from != kSeparator) bisection.separator.push_back(change.vertex);
  std::erase_if(bisection.separator, [&](int v) { return bisection.sides[v] != kSeparator; });
  return kept > 0;
}

}  // namespace eddy
