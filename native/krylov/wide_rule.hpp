// A quadrature rule in single precision, with the bases and the geometry of each pair of batches at its points.
#pragma once

#include "wide_element.hpp"

namespace eddy {

// So many points are sampled at a time, which keeps their samples in the first cache.
constexpr int pointGroup(int points) { return points <= 16 ? points : points % 14 == 0 ? 14 : 12; }

// Fewer points than the cells' own. `fromCells` is [point][the cells' point]: it carries a polynomial of the
// velocity's degree from one rule to the other.
struct CoarserRule {
  std::vector<double> weights, fromCells;
};

class WideRule {
 public:
  // Without weights in `other` it is the cells' own rule.
  WideRule(const Cells& cells, const CoarserRule& other)
      : cells_(cells), other_(other), given_(isOwn() ? cells.points : int(other.weights.size())) {
    const int group = pointGroup(cells.points);
    points = (given_ + group - 1) / group * group;
    for (int q = 0; q < points; q++) {
      weights.push_back(q < given_ ? float(isOwn() ? cells.weights[q] : other.weights[q]) : 0);
      for (int k = 0; k <= cells.dimension; k++) addRow(cells.velocityTable, cells.cellNodes, k, q, velocityTable);
      addRow(cells.pressureTable, cells.cellPressures, 0, q, pressureTable);
    }
    for (size_t pair = 0; pair < pairCount(cells); pair++) {
      const auto batches = batchesOfPair(cells, pair);
      const Batch &low = cells.batches[batches[0]], &high = cells.batches[batches[1]];
      for (int q = 0; q < (low.curved || high.curved ? points : 1); q++) {
        const Factors lowFactors = factorsAt(low, q), highFactors = factorsAt(high, q);
        for (int i = 0; i < factorCount_; i++) geometry_.push_back(narrow(lowFactors[i], highFactors[i]));
      }
      geometryStart_.push_back(geometry_.size());
    }
    geometry_.shrink_to_fit();
  }

  // With points of weight 0 that fill the last group.
  int points;
  // The bases are [point][value, derivatives][node] and [point][node].
  Floats weights, velocityTable, pressureTable;

  // The inverse Jacobian by rows, then the determinant: once for a straight pair, and at each point of a curved one.
  const Wide* geometryOf(size_t pair) const { return &geometry_[geometryStart_[pair]]; }
  bool isCurved(size_t pair) const { return geometryStart_[pair + 1] - geometryStart_[pair] > size_t(factorCount_); }

 private:
  struct Factors {
    Lanes values[10] = {};
    Lanes& operator[](int i) { return values[i]; }
    Lanes operator[](int i) const { return values[i]; }
  };

  bool isOwn() const { return other_.weights.empty(); }

  // The part that the cells' point has in point q.
  double weightOf(int own, int q) const {
    q = std::min(q, given_ - 1);
    return isOwn() ? own == q : other_.fromCells[q * cells_.points + own];
  }

  void addRow(const Table& table, int nodes, int derivative, int q, Floats& out) const {
    for (int node = 0; node < nodes; node++) {
      double sum = 0;
      for (int own = 0; own < cells_.points; own++)
        sum += weightOf(own, q) * table.byPoint[(derivative * cells_.points + own) * nodes + node];
      out.push_back(float(sum));
    }
  }

  // The determinant and the cofactors are carried over, since they are polynomials.
  Factors factorsAt(const Batch& batch, int q) const {
    const int last = factorCount_ - 1;
    const Lanes* factors = &cells_.geometry[batch.geometry];
    Factors sum;
    if (!batch.curved || isOwn()) {
      std::copy_n(factors + (batch.curved ? std::min(q, given_ - 1) * factorCount_ : 0), factorCount_, sum.values);
      return sum;
    }
    for (int own = 0; own < cells_.points; own++, factors += factorCount_) {
      const Lanes determinant = weightOf(own, q) * factors[last];
      for (int i = 0; i < last; i++) sum[i] += determinant * factors[i];
      sum[last] += determinant;
    }
    for (int i = 0; i < last; i++) sum[i] *= reciprocal(sum[last]);
    return sum;
  }

  const Cells& cells_;
  const CoarserRule other_;
  const int given_, factorCount_ = cells_.dimension * cells_.dimension + 1;
  AlignedVector<Wide> geometry_;
  std::vector<size_t> geometryStart_{0};
};

}  // namespace eddy
