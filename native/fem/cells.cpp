#include "cells.hpp"

#include <climits>
#include <cmath>
#include <numeric>
#include <utility>

namespace eddy {
namespace {

Table readTable(const double*& from, int rows, int nodes) {
  Table table{{from, from + rows * nodes}, std::vector<double>(rows * nodes)};
  for (int row = 0; row < rows; row++)
    for (int node = 0; node < nodes; node++) table.byNode[node * rows + row] = from[row * nodes + node];
  from += rows * nodes;
  return table;
}

// Whether any point of the cell's map lies off the affine map through its vertices.
bool isCurved(const CellsInput& input, const int* shape, int shapeNodes, const double* barycentric) {
  const int d = input.dimension;
  for (int node = d + 1; node < shapeNodes; node++) {
    double bulge = 0, size = 0;
    for (int axis = 0; axis < d; axis++) {
      const auto at = [&](int local) { return input.coordinates[size_t(shape[local]) * d + axis]; };
      double affine = 0;
      for (int corner = 0; corner <= d; corner++) affine += barycentric[node * (d + 1) + corner] * at(corner);
      bulge += std::abs(at(node) - affine);
      size += std::abs(at(1) - at(0));
    }
    if (bulge > 1e-12 * size) return true;
  }
  return false;
}

// Writes the inverse by rows and then the determinant into one lane.
void invert(const double (&jacobian)[3][3], int dimension, Lanes* out, int lane) {
  const auto cofactor = [&](int i, int j) {
    const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
    return jacobian[i1][j1] * jacobian[i2][j2] - jacobian[i1][j2] * jacobian[i2][j1];
  };
  double determinant = 0;
  for (int j = 0; j < 3; j++) determinant += jacobian[0][j] * cofactor(0, j);
  require(determinant > 0, "a cell is inverted or flat");
  for (int i = 0; i < dimension; i++)
    for (int j = 0; j < dimension; j++) out[i * dimension + j][lane] = cofactor(j, i) / determinant;
  out[dimension * dimension][lane] = determinant;
}

}  // namespace

Cells::Cells(const CellsInput& input)
    : dimension(input.dimension),
      degree(input.degree),
      nodeCount(input.nodeCount),
      pressureCount(input.pressureCount),
      scalarCount(input.scalarCount),
      hasSwirl(input.symmetry == Symmetry::kAxialWithSwirl),
      sites(input.sites.begin(), input.sites.end()),
      supports(input.supports.begin(), input.supports.end()) {
  require((dimension == 2 || dimension == 3) && degree >= 2 && degree <= 6 - dimension, "no such element");
  require(nodeCount > 0 && pressureCount > 0 && scalarCount >= int(hasSwirl) &&
              (double(dimension) + scalarCount) * nodeCount + pressureCount < INT_MAX,
          "the number of unknowns is out of range");
  require(dimension == 2 || input.symmetry == Symmetry::kNone, "only a plane mesh has an axis");
  cellNodes = lagrangeNodes(dimension, degree);
  cellPressures = lagrangeNodes(dimension, degree - 1);
  points = quadraturePoints(dimension, degree);
  const int flowSites = cellNodes + cellPressures;
  require(!sites.empty() && sites.size() % flowSites == 0 && int(supports.size()) == flowSites, "bad cell sizes");
  for (size_t i = 0; i < sites.size(); i++) {
    const int first = int(i % flowSites) < cellNodes ? 0 : nodeCount;
    require(sites[i] >= first && sites[i] < first + (first == 0 ? nodeCount : pressureCount), "no such node");
  }
  addScalarSites();
  const int shapeNodes = int(input.shapes.size() / count()), rows = (dimension + 1) * points;
  const int scalarEntries = scalarCount > 0 ? (scalarRows(dimension) * points - rows) * cellNodes : 0;
  require(shapeNodes > dimension && shapeNodes <= lagrangeNodes(dimension, 4), "bad cell shapes");
  require(int(input.tables.size()) ==
              points + rows * (flowSites + shapeNodes) + shapeNodes * (dimension + 1) + scalarEntries,
          "bad basis tables");
  requireIndices(input.shapes, 0, input.coordinates.size() / dimension, "a cell names no point");
  requireIndices(supports, 1, 2 << dimension, "a site lies on no part of its cell");

  const double* tables = input.tables.data() + points;
  weights.assign(input.tables.data(), tables);
  velocityTable = readTable(tables, rows, cellNodes);
  pressureTable = readTable(tables, rows, cellPressures);
  const Table shapeTable = readTable(tables, rows, shapeNodes);
  const double* barycentric = tables;
  scalarTable.assign(barycentric + shapeNodes * (dimension + 1), input.tables.end());

  for (size_t first = 0; first < count(); first += kChunkCells) {
    std::vector<int> byShape[2];
    for (size_t cell = first; cell < std::min(count(), first + kChunkCells); cell++)
      byShape[isCurved(input, &input.shapes[cell * shapeNodes], shapeNodes, barycentric)].push_back(int(cell));
    for (bool curved : {false, true}) {
      const int size = int(byShape[curved].size());
      for (int i = 0; i < size; i += kBatch)
        addBatch(input, shapeTable, &byShape[curved][i], std::min(kBatch, size - i), curved);
    }
    chunkStart_.push_back(batches.size());
  }
  unknowns.shrink_to_fit();
  geometry.shrink_to_fit();
}

void Cells::addScalarSites() {
  if (scalarCount == 0) return;
  const int flowSites = cellNodes + cellPressures;
  std::vector<int> all;
  for (size_t first = 0; first < sites.size(); first += flowSites) {
    all.insert(all.end(), &sites[first], &sites[first] + flowSites);
    for (int s = 0; s < scalarCount; s++)
      for (int i = 0; i < cellNodes; i++) all.push_back((1 + s) * nodeCount + pressureCount + sites[first + i]);
  }
  sites = std::move(all);
  for (int i = 0; i < scalarCount * cellNodes; i++) supports.push_back(int(supports[i % cellNodes]));
}

void Cells::addBatch(const CellsInput& input, const Table& shapeTable, const int* cells, int size, bool curved) {
  Batch batch{{}, size, curved, geometry.size()};
  for (int lane = 0; lane < kBatch; lane++) batch.cells[lane] = cells[lane < size ? lane : 0];
  batches.push_back(batch);
  for (int local = 0; local < cellSites(); local++)
    for (int cell : batch.cells) unknowns.push_back(unknownOf(sitesOf(cell)[local]));

  const size_t shapeNodes = input.shapes.size() / count(), factors = dimension * dimension + 1;
  geometry.resize(geometry.size() + factors * (curved ? points : 1));
  for (int lane = 0; lane < size; lane++) {
    const int* shape = &input.shapes[cells[lane] * shapeNodes];
    for (int point = 0; point < (curved ? points : 1); point++) {
      double jacobian[3][3] = {{}, {}, {0, 0, double(dimension == 2)}};
      for (int axis = 0; axis < dimension; axis++) {
        const auto offset = [&](size_t node) {
          return input.coordinates[size_t(shape[node]) * dimension + axis] -
                 input.coordinates[size_t(shape[0]) * dimension + axis];
        };
        for (int along = 0; along < dimension; along++) {
          const double* slopes = &shapeTable.byPoint[((along + 1) * points + point) * shapeNodes];
          if (!curved) jacobian[axis][along] = offset(along + 1);
          for (size_t node = 1; curved && node < shapeNodes; node++)
            jacobian[axis][along] += slopes[node] * offset(node);
        }
      }
      invert(jacobian, dimension, &geometry[batch.geometry + point * factors], lane);
    }
  }

  Lanes determinant = {};
  for (int point = 0; point < points; point++)
    determinant += weights[point] * geometry[batch.geometry + (curved ? point + 1 : 1) * factors - 1];
  for (int lane = 0; lane < kBatch; lane++)
    determinant[lane] = dimension == 2 ? std::sqrt(2 * determinant[lane]) : std::cbrt(6 * determinant[lane]);
  spacings.push_back(determinant / double(degree));

  for (int point = 0; input.symmetry != Symmetry::kNone && point < points; point++) {
    Lanes& radius = radii.emplace_back();
    for (int lane = 0; lane < kBatch; lane++) {
      const int* shape = &input.shapes[batch.cells[lane] * shapeNodes];
      for (size_t node = 0; node < shapeNodes; node++)
        radius[lane] += shapeTable.byPoint[point * shapeNodes + node] * input.coordinates[size_t(shape[node]) * 2 + 1];
      require(radius[lane] > 0, "a cell lies below the axis");
    }
  }
}

const std::vector<Cells::Stage>& Cells::stagesFor(int team) const {
  if (!stages_.empty() && int(stages_[0].size()) == team) return stages_;
  stages_.clear();
  std::vector<size_t> waiting(chunkStart_.size() - 1);
  std::iota(waiting.begin(), waiting.end(), 0);
  while (!waiting.empty()) stages_.push_back(takeStage(waiting, team));
  return stages_;
}

// Each member walks along its own part of the waiting chunks, so that its nodes stay in its own cache, and takes those
// that touch no node of another member. All take a chunk in turn, until one finds none.
Cells::Stage Cells::takeStage(std::vector<size_t>& waiting, int team) const {
  constexpr size_t kTaken = SIZE_MAX;
  Stage stage(team);
  std::vector<int> owners(siteCount(), -1);
  const auto take = [&](size_t& chunk, int member) {
    const int* begin = sitesOf(chunk * kChunkCells);
    const int* end = sites.data() + std::min(count(), (chunk + 1) * kChunkCells) * cellSites();
    if (std::any_of(begin, end, [&](int site) { return owners[site] >= 0 && owners[site] != member; })) return false;
    std::for_each(begin, end, [&](int site) { owners[site] = member; });
    std::vector<BatchRange>& ranges = stage[member];
    if (ranges.empty() || ranges.back().end != chunkStart_[chunk]) ranges.push_back({chunkStart_[chunk], 0});
    ranges.back().end = chunkStart_[std::exchange(chunk, kTaken) + 1];
    return true;
  };
  std::vector<size_t> next(team);
  for (int member = 0; member < team; member++) next[member] = waiting.size() * member / team;
  for (bool allFound = true; allFound;) {
    for (int member = 0; member < team; member++) {
      bool found = false;
      while (!found && next[member] < waiting.size() * (member + 1) / team)
        found = take(waiting[next[member]++], member);
      allFound &= found;
    }
  }
  std::erase(waiting, kTaken);
  return stage;
}

}  // namespace eddy
