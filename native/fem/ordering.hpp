// An order of elimination in which a Taylor-Hood matrix needs no pivot search.
#pragma once

#include "../sparse/dissection.hpp"
#include "cells.hpp"

namespace eddy {

// The graph of the cells' vertices, and for each site its vertex in that graph or −1.
struct VertexGraph {
  Graph graph;
  std::vector<int> vertexOf;
};

VertexGraph vertexGraph(const Cells& cells);

// Each site goes with its earliest vertex, and a vertex's pressures follow its velocities.
// `rowOf` has each site's first row, or −1.
std::vector<int> expandOrder(const Cells& cells, const VertexGraph& vertices, const std::vector<int>& vertexOrder,
                             const std::vector<int>& rowOf);

}  // namespace eddy
