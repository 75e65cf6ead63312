// The numeric phase: each front takes its entries and its children's Schur complements, and eliminates its pivots.
#pragma once

#include "factors.hpp"
#include "scaling.hpp"
#include "schedule.hpp"

namespace eddy {

// Who factors each front, and where it lies in the workspace. Each member keeps a stack of Schur complements, with
// the present front on top of it.
struct FactorPlan {
  Schedule schedule;
  std::vector<size_t> frontAt{}, complementAt{};
  double workspace = 0;
};

template <class T>
FactorPlan planFactorization(const SupernodeTree& tree, int threads);

template <class T>
struct Multifrontal {
  const SupernodeTree& tree;
  const ScatterMaps& maps;
  const Scaling& scaling;
  const FactorPlan& plan;
  const double* values;
  T* workspace;
  Factors<T>& factors;

  // Returns how many pivots it replaced.
  int factor(Threads& threads) const;

 private:
  int factorFront(int supernode, const Crew& crew) const;
};

}  // namespace eddy
