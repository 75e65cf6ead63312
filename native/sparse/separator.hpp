// A small vertex separator: cut a coarsened graph in several ways, and refine the best cut level by level.
#pragma once

#include "refinement.hpp"

namespace eddy {

// The graph is connected, and its weights are all 1.
Bisection findSeparator(const WeightedGraph& graph, SeparatorRefiner& refiner, RandomSequence& random);

}  // namespace eddy
