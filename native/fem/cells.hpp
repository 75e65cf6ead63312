// Taylor-Hood cells, packed into batches of one cell for each SIMD lane.
//
// A vector holds the velocity node by node, then the pressure. A "site" is a velocity node or a pressure node,
// numbered in that order.
#pragma once

#include <array>

#include "../core/object.hpp"
#include "../core/simd.hpp"
#include "../core/threads.hpp"

namespace eddy {

using Lanes = Simd<double>;
inline constexpr int kBatch = kLanes<double>;

constexpr int lagrangeNodes(int dimension, int degree) {
  return (degree + 1) * (degree + 2) * (dimension == 3 ? degree + 3 : 3) / 6;
}

// The sizes of the rules of degree 3k − 1 in src/fem/quadrature.ts.
constexpr int quadraturePoints(int dimension, int degree) {
  return dimension == 2 ? (degree == 2 ? 7 : degree == 3 ? 16 : 28) : (degree == 2 ? 14 : 46);
}

// A basis at the quadrature points: row k * points + q has the values (k = 0) or derivatives along axis k − 1.
struct Table {
  std::vector<double> byPoint, byNode;
};

struct Batch {
  // Lanes past `size` repeat the first cell with weight 0.
  std::array<int, kBatch> cells;
  int size;
  bool curved;
  // Where its factors start in Cells::geometry: one set for a straight batch, one for each point of a curved one.
  size_t geometry;
};

struct CellsInput {
  int dimension, degree, nodeCount, pressureCount;
  const Doubles& coordinates;
  // For each cell its vertices, then any mid-edge nodes.
  const Integers& shapes;
  // For each cell its velocity nodes, then its pressure nodes.
  const Integers& sites;
  // The quadrature weights, then the tables of the velocity, the pressure and the shape.
  const Doubles& tables;
  // For each site of a cell, a bit for each vertex of the edge, face or cell that it lies inside.
  const Integers& supports;
};

class Cells : public Object {
 public:
  explicit Cells(const CellsInput& input);

  int dimension, degree, nodeCount, pressureCount;
  int cellNodes, cellPressures, points;
  std::vector<int> sites, supports;
  std::vector<double> weights;
  Table velocityTable, pressureTable;
  std::vector<Batch> batches;
  // [batch][site of the cell][lane]: the index in a vector of the site's first unknown.
  std::vector<int> unknowns;
  // Each set is the inverse Jacobian by rows, then the determinant.
  AlignedVector<Lanes> geometry;

  int cellSites() const { return cellNodes + cellPressures; }
  int cellUnknowns() const { return dimension * cellNodes + cellPressures; }
  size_t count() const { return sites.size() / cellSites(); }
  const int* sitesOf(size_t cell) const { return &sites[cell * cellSites()]; }
  const int* unknownsOf(size_t batch) const { return &unknowns[batch * cellSites() * kBatch]; }
  int siteCount() const { return nodeCount + pressureCount; }
  int widthOf(int site) const { return site < nodeCount ? dimension : 1; }
  int unknownOf(int site) const { return site < nodeCount ? dimension * site : (dimension - 1) * nodeCount + site; }
  size_t size() const { return size_t(dimension) * nodeCount + pressureCount; }

  // Calls job(first batch, end batch, member) until all are done. Ranges that run at once share no node.
  template <class Job>
  void forEachRange(Threads& threads, const Job& job) const {
    const int team = threads.teamFor(batches.size() * cellUnknowns() * points, kGrain);
    if (team == 1) return job(size_t(0), batches.size(), 0);
    for (const std::vector<int>& colour : colours_) {
      threads.run(team, [&](int member) {
        for (size_t i = colour.size() * member / team; i < colour.size() * (member + 1) / team; i++)
          job(chunkStart_[colour[i]], chunkStart_[colour[i] + 1], member);
      });
    }
  }

 private:
  static constexpr size_t kGrain = 400'000;
  static constexpr size_t kChunkCells = 256;

  void addBatch(const CellsInput& input, const Table& shapeTable, const int* cells, int size, bool curved);
  void colourChunks();

  std::vector<size_t> chunkStart_{0};
  std::vector<std::vector<int>> colours_;
};

}  // namespace eddy
