// Graphs with weights, and their coarsening by heavy-edge matching.
#pragma once

#include <cstdint>

#include "dissection.hpp"

namespace eddy {

// The standard library's distributions differ between platforms; this sequence does not.
class RandomSequence {
 public:
  int below(int limit) {
    state_ = state_ * 6364136223846793005u + 1442695040888963407u;
    return int((state_ >> 32) * uint64_t(limit) >> 32);
  }

 private:
  uint64_t state_ = 1;
};

struct WeightedGraph : Graph {
  std::vector<int> vertexWeights;
  std::vector<int> edgeWeights;
};

struct Coarsening {
  WeightedGraph graph;
  std::vector<int> coarseOf;
};

// Merges pairs of neighbours that together weigh at most `heaviest`.
Coarsening coarsen(const WeightedGraph& fine, int heaviest, RandomSequence& random);

}  // namespace eddy
