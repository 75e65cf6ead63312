#include "dissection.hpp"

#include <numeric>

#include "minimum_degree.hpp"
#include "separator.hpp"

namespace eddy {
namespace {

constexpr size_t kLargestLeaf = 80;

// A connected part of the graph that fills the order from `first` on.
struct Piece {
  WeightedGraph graph;
  std::vector<int> vertices;
  int first;
};

class Dissection {
 public:
  explicit Dissection(const Graph& graph) : order_(graph.size()), leaves_(graph), refiner_(graph.size()) {
    std::vector<int> vertices(graph.size());
    std::iota(vertices.begin(), vertices.end(), 0);
    divide(graph, vertices, std::vector<uint8_t>(graph.size(), 0), 0);
  }

  std::vector<int> finish() {
    while (!pending_.empty()) {
      const Piece piece = std::move(pending_.back());
      pending_.pop_back();
      Bisection bisection = findSeparator(piece.graph, refiner_, random_);
      if (bisection.separator.empty()) bisection.sides.assign(piece.vertices.size(), kSeparator);
      divide(piece.graph, piece.vertices, bisection.sides, piece.first);
    }
    return std::move(order_);
  }

 private:
  // Places each component that the separator leaves, and then the separator.
  void divide(const Graph& graph, const std::vector<int>& vertices, const std::vector<uint8_t>& sides, int first) {
    std::vector<int> localOf(graph.size(), -1);
    for (int seed = 0; seed < graph.size(); seed++) {
      if (sides[seed] == kSeparator || localOf[seed] >= 0) continue;
      Piece piece = component(graph, sides, seed, localOf);
      for (int& v : piece.vertices) v = vertices[v];
      piece.first = first;
      first += int(piece.vertices.size());
      if (piece.vertices.size() <= kLargestLeaf) {
        leaves_.order(piece.vertices, order_.data() + piece.first);
      } else {
        piece.graph.vertexWeights.assign(piece.vertices.size(), 1);
        piece.graph.edgeWeights.assign(piece.graph.neighbours.size(), 1);
        pending_.push_back(std::move(piece));
      }
    }
    for (int v = 0; v < graph.size(); v++)
      if (sides[v] == kSeparator) order_[first++] = vertices[v];
  }

  // Numbered breadth first, so that neighbours lie close in memory.
  static Piece component(const Graph& graph, const std::vector<uint8_t>& sides, int seed, std::vector<int>& localOf) {
    Piece piece{{}, {seed}, 0};
    localOf[seed] = 0;
    for (size_t head = 0; head < piece.vertices.size(); head++) {
      for (int u : graph.around(piece.vertices[head])) {
        if (sides[u] == kSeparator) continue;
        if (localOf[u] < 0) {
          localOf[u] = int(piece.vertices.size());
          piece.vertices.push_back(u);
        }
        piece.graph.neighbours.push_back(localOf[u]);
      }
      piece.graph.start.push_back(int(piece.graph.neighbours.size()));
    }
    return piece;
  }

  std::vector<int> order_;
  std::vector<Piece> pending_;
  MinimumDegree leaves_;
  SeparatorRefiner refiner_;
  RandomSequence random_;
};

}  // namespace

std::vector<int> nestedDissection(const Graph& graph) { return Dissection(graph).finish(); }

}  // namespace eddy
