// C, the block that takes the velocity to the equation of the pressure or of a scalar. It is stored by velocity nodes.
#pragma once

#include "field_block.hpp"

namespace eddy {

template <int D>
class Coupling {
 public:
  Coupling(const BlockSetting& setting, const Rows& velocities, const Rows& equations)
      : system_(setting.system),
        velocities_(velocities),
        equations_(equations),
        pattern_(velocities.couplings(*system_.cells, setting.incidence, equations)) {}

  double bytes() const { return (sizeof(int) + D * sizeof(float)) * double(pattern_.neighbours.size()); }
  bool isAssembled() const { return !values_.empty(); }
  void startAssembly() { values_.assign(pattern_.neighbours.size() * D + kSlack, 0); }

  void add(const auto& cell) {
    for (int i = 0; i < velocities_.places.end; i++) {
      for (int j = equations_.places.first; j < equations_.places.end; j++) {
        const int node = velocities_.rowOf[cell.sites[i]], equation = equations_.rowOf[cell.sites[j]];
        if (node < 0 || equation < 0) continue;
        float* entry = &values_[size_t(findEntry(pattern_, node, equation)) * D];
        for (int c = 0; c < D; c++) entry[c] += float(cell(system_.cells->localUnknownOf(j), i * D + c));
      }
    }
  }

  void finishAssembly() {
    for (size_t slip = 0; slip < system_.slipNodes.size(); slip++) {
      forEachOf(velocities_.rowOf[system_.slipNodes[slip]],
                [&](size_t at, int) { system_.projectSlip(slip, &values_[at]); });
    }
  }

  // The diagonal of C diag(scales)² Cᵀ, in the first lanes.
  Quads schurDiagonal(const Floats& scales) const {
    Quads diagonal(equations_.size());
    for (int node = 0; node < velocities_.size(); node++) {
      forEachOf(node, [&](size_t at, int equation) {
        const Quad scaled = loadQuad(&values_[at]) * scales[node];
        diagonal[equation][0] += sumOfNode<D>(scaled * scaled);
      });
    }
    return diagonal;
  }

  // u −= Cᵀ p
  void subtractTransposed(Threads& threads, const Quad* p, Quad* u) const {
    threads.split(velocities_.size(), kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t node = begin; node < end; node++) {
        QuadSum sum;
        forEachOf(int(node), [&](size_t at, int equation) { sum.add(loadQuad(&values_[at]) * p[equation][0]); });
        u[node] -= sum.total();
      }
    });
  }

  // p −= C u
  void subtract(Threads& threads, const Quad* u, Quad* p) {
    const size_t size = equations_.size();
    parts_.resize(threads.teamFor(velocities_.size(), kRowGrain));
    threads.split(velocities_.size(), kRowGrain, [&](size_t begin, size_t end, int member) {
      parts_[member].assign(size, Quad{});
      Quad* sums = parts_[member].data();
      for (size_t node = begin; node < end; node++) {
        const Quad velocity = u[node];
        forEachOf(int(node), [&](size_t at, int equation) { sums[equation] += loadQuad(&values_[at]) * velocity; });
      }
    });
    threads.split(size, kRowGrain, [&](size_t begin, size_t end, int) {
      for (size_t i = begin; i < end; i++)
        for (const Quads& part : parts_) p[i][0] -= sumOfNode<D>(part[i]);
    });
  }

 private:
  // Calls visit(place in values_, equation).
  template <class Visit>
  EDDY_INLINE void forEachOf(int node, const Visit& visit) const {
    for (int entry = pattern_.start[node], end = pattern_.start[node + 1]; entry < end; entry++)
      visit(size_t(entry) * D, pattern_.neighbours[entry]);
  }

  const System& system_;
  const Rows &velocities_, &equations_;
  Graph pattern_;
  Floats values_;
  // Each thread's part of a product.
  std::vector<Quads> parts_;
};

}  // namespace eddy
