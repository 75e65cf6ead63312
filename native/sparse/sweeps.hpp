// The forward and backward sweeps through the factors.
#pragma once

#include "factors.hpp"
#include "schedule.hpp"

namespace eddy {

template <class T>
class Sweeps {
 public:
  Sweeps(const SupernodeTree& tree, const Factors<T>& factors, int threads);
  int team() const { return schedule_.team(); }

  // Solves in place for `count` vectors that lie one after the other, each indexed by position.
  void solve(T* x, int count, Threads& threads);

 private:
  template <bool Uncached, class Entry>
  void sweep(const Entry* entries, T* x, int count, Threads& threads);
  template <bool Uncached, class Entry>
  void forwardSubtree(const Entry* entries, Stretch subtree, T* x, int count, T* spills) const;
  template <bool Uncached, class Entry>
  void backwardSubtree(const Entry* entries, Stretch subtree, T* x, int count) const;
  template <class Entry>
  void forwardTop(const Entry* entries, const Panel& panel, T* x, const Crew& crew) const;
  template <class Entry>
  void backwardTop(const Entry* entries, const Panel& panel, T* x, const Crew& crew);
  void addSpills(T* x, int count);

  const SupernodeTree& tree_;
  const Factors<T>& factors_;
  size_t size_;
  Schedule schedule_;
  std::vector<Panel> topPanels_;
  // The subtrees would race for the top's rows, so each member sums its updates of them in slots of its own.
  std::vector<int> topPositions_, slotOf_;
  std::vector<T> spills_;
  AlignedVector<T> partialSums_;
};

}  // namespace eddy
