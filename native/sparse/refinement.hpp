// Improves a vertex separator by Fiduccia-Mattheyses passes, each of which moves vertices toward one side.
#pragma once

#include "coarsening.hpp"

namespace eddy {

inline constexpr uint8_t kSeparator = 2;

// No edge joins side 0 to side 1.
struct Bisection {
  std::vector<uint8_t> sides;
  std::vector<int> separator;
  int weights[3] = {};

  Bisection(const WeightedGraph& graph, std::vector<uint8_t> sideOfVertex);
  // Lower is better: a small separator between large sides.
  double cost() const;
};

class SeparatorRefiner {
 public:
  explicit SeparatorRefiner(int mostVertices) : gains_(mostVertices) {}
  void refine(const WeightedGraph& graph, Bisection& bisection);

 private:
  struct Change {
    int vertex;
    uint8_t from;
  };

  bool pass(const WeightedGraph& graph, Bisection& bisection, uint8_t to);
  void move(const WeightedGraph& graph, Bisection& bisection, int vertex, uint8_t to);
  void enqueue(int vertex);
  int takeBest(const Bisection& bisection);

  std::vector<int> gains_;
  // A heap of (gain, index into queued_). No two keys are equal, so every platform pops them alike.
  std::vector<int64_t> heap_;
  std::vector<int> queued_;
  std::vector<Change> changes_;
};

}  // namespace eddy
