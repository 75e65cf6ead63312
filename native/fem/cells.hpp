// Taylor-Hood cells, packed into batches of one cell for each SIMD lane.
//
// A vector holds the velocity node by node, then the pressure, then each scalar field on the velocity's nodes. A "site"
// is a node of one of these fields, and the sites are numbered in that order.
#pragma once

#include <array>

#include "../core/object.hpp"
#include "../core/threads.hpp"
#include "dual.hpp"

namespace eddy {

inline constexpr double kFullTurn = 6.283185307179586;

constexpr int lagrangeNodes(int dimension, int degree) {
  return (degree + 1) * (degree + 2) * (dimension == 3 ? degree + 3 : 3) / 6;
}

// The sizes of the rules of degree 3k − 1 in src/fem/space/quadrature.ts.
constexpr int quadraturePoints(int dimension, int degree) {
  return dimension == 2 ? (degree == 2 ? 7 : degree == 3 ? 16 : 28) : (degree == 2 ? 14 : 46);
}

// A scalar is sampled in rows: its value, its gradient, its fluctuation, and the lower triangle of its Hessian.
constexpr int scalarRows(int dimension) { return 2 + dimension + dimension * (dimension + 1) / 2; }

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

// With swirl, the first scalar field is the velocity's third component.
enum class Symmetry { kNone, kAxial, kAxialWithSwirl };

struct CellsInput {
  int dimension, degree, nodeCount, pressureCount, scalarCount;
  Symmetry symmetry;
  const Doubles& coordinates;
  // For each cell the points of its map, of any degree, with the vertices first.
  const Integers& shapes;
  // For each cell its velocity nodes, then its pressure nodes.
  const Integers& sites;
  // The quadrature weights; the tables of the velocity, the pressure and the shape; the barycentric coordinates of the
  // shape's points; and, if there are scalars, the rows of their table that follow the gradient.
  const Doubles& tables;
  // For each of those sites of a cell, a bit for each vertex of the edge, face or cell that it lies inside.
  const Integers& supports;
};

// The sites of one field among those of a cell.
struct LocalSites {
  int first, end;
};

class Cells : public Object {
 public:
  explicit Cells(const CellsInput& input);

  int dimension, degree, nodeCount, pressureCount, scalarCount;
  bool hasSwirl;
  int cellNodes, cellPressures, points;
  std::vector<int> sites, supports;
  std::vector<double> weights;
  Table velocityTable, pressureTable;
  // The rows of a scalar after its gradient, by point.
  std::vector<double> scalarTable;
  std::vector<Batch> batches;
  // [batch][site of the cell][lane]: the index in a vector of the site's first unknown.
  std::vector<int> unknowns;
  // Each set is the inverse Jacobian by rows, then the determinant.
  AlignedVector<Lanes> geometry;
  // For each batch, the distance between its cells' nodes.
  AlignedVector<Lanes> spacings;
  // [batch][point]: the distance from the axis, if there is one.
  AlignedVector<Lanes> radii;

  bool isAxisymmetric() const { return !radii.empty(); }
  int cellSites() const { return (1 + scalarCount) * cellNodes + cellPressures; }
  int cellUnknowns() const { return cellSites() + (dimension - 1) * cellNodes; }
  // Field 0 is the velocity, 1 the pressure, and 2 + s the scalar s.
  int fieldCount() const { return 2 + scalarCount; }
  LocalSites localSites(int field) const {
    const int first = field < 2 ? field * cellNodes : (field - 1) * cellNodes + cellPressures;
    return {first, first + (field == 1 ? cellPressures : cellNodes)};
  }
  // The first unknown of a cell's site, in a cell's matrix.
  int localUnknownOf(int site) const { return site + (dimension - 1) * std::min(site, cellNodes); }
  // The number of quadrature points, with those of the lanes that pad a batch.
  size_t paddedPoints() const { return batches.size() * points * kBatch; }
  size_t count() const { return sites.size() / cellSites(); }
  const int* sitesOf(size_t cell) const { return &sites[cell * cellSites()]; }
  const int* unknownsOf(size_t batch) const { return &unknowns[batch * cellSites() * kBatch]; }
  int siteCount() const { return (1 + scalarCount) * nodeCount + pressureCount; }
  int widthOf(int site) const { return site < nodeCount ? dimension : 1; }
  int unknownOf(int site) const { return site < nodeCount ? dimension * site : (dimension - 1) * nodeCount + site; }
  size_t size() const { return size_t(dimension + scalarCount) * nodeCount + pressureCount; }

  // Calls job(first batch, end batch, member) until all are done. Ranges that run at once share no node.
  template <class Job>
  void forEachRange(Threads& threads, const Job& job) const {
    const int team = threads.teamFor(batches.size() * cellUnknowns() * points, kGrain);
    if (team == 1) return job(size_t(0), batches.size(), 0);
    for (const Stage& stage : stagesFor(team)) {
      threads.run(team, [&](int member) {
        for (const auto [begin, end] : stage[member]) job(begin, end, member);
      });
    }
  }

 private:
  static constexpr size_t kGrain = 400'000;
  static constexpr size_t kChunkCells = 256;

  struct BatchRange {
    size_t begin, end;
  };
  // The work of each member of a team between two meetings.
  using Stage = std::vector<std::vector<BatchRange>>;

  void addScalarSites();
  void addBatch(const CellsInput& input, const Table& shapeTable, const int* cells, int size, bool curved);
  const std::vector<Stage>& stagesFor(int team) const;
  Stage takeStage(std::vector<size_t>& waiting, int team) const;

  std::vector<size_t> chunkStart_{0};
  // For the last size of a team.
  mutable std::vector<Stage> stages_;
};

}  // namespace eddy
