#include "sweeps.hpp"

#include <climits>

namespace eddy {
namespace {

constexpr double kEntriesPerSupernode = 400;
constexpr double kEntriesPerThread = 1e6;
constexpr double kEntriesPerShare = 1 << 14;

// The factors are prefetched. Those that no cache can hold are marked as read once, so as not to evict the solution.
constexpr size_t kLargestCache = 1 << 27;
constexpr int kPrefetchBytes = 4096;
#ifdef __wasm__
constexpr bool kCanPrefetch = false;
#else
constexpr bool kCanPrefetch = true;
#endif

// out = tile * (factor(0), factor(1), ...), for a tile whose columns of `height` numbers follow without gaps.
// The lanes past `height` get values of no use.
template <bool Uncached, class T, int Vectors, class Entry, class Factor>
EDDY_INLINE void multiplyTile(const Entry* tile, int height, int columns, const Factor& factor, T* out) {
  // Independent sums hide the latency of an addition.
  constexpr int kChains = std::max(1, (kSimdBytes == 64 ? 4 : 2) / ((Vectors + 1) / 2));
  Simd<T> sums[kChains][Vectors] = {};
  const auto add = [&](int chain, int j) __attribute__((always_inline)) {
    const Simd<T> value = broadcast(factor(j));
    EDDY_UNROLL
    for (int v = 0; v < Vectors; v++) sums[chain][v] += loadEntries(tile + v * kLanes<T>) * value;
    if constexpr (kCanPrefetch) {
      EDDY_UNROLL
      for (int byte = 0; byte < Vectors * kLanes<T> * int(sizeof(Entry)); byte += 64)
        __builtin_prefetch(reinterpret_cast<const char*>(tile) + kPrefetchBytes + byte, 0, Uncached ? 0 : 3);
    }
    tile += height;
  };
  int j = 0;
  for (; j + kChains <= columns; j += kChains) {
    EDDY_UNROLL
    for (int chain = 0; chain < kChains; chain++) add(chain, j + chain);
  }
  EDDY_UNROLL
  for (int chain = 0; chain < kChains - 1; chain++)
    if (j + chain < columns) add(chain, j + chain);
  EDDY_UNROLL
  for (int v = 0; v < Vectors; v++) {
    Simd<T> sum = sums[0][v];
    if constexpr (kChains > 1) sum += sums[1][v];
    if constexpr (kChains > 2) sum += sums[2][v] + sums[3][v];
    store(out + v * kLanes<T>, sum);
  }
}

template <bool Uncached, class T, class Entry, class Factor>
EDDY_INLINE void multiply(const Entry* tile, int height, int columns, const Factor& factor, T* out) {
  withConstant<kPanel<T> / kLanes<T>>(
      vectorsFor<T>(height), [&](auto n) __attribute__((always_inline)) {
        multiplyTile<Uncached, T, n>(tile, height, columns, factor, out);
      });
}

// One panel's part in the sweeps.
template <class T, class Entry, bool Uncached = false>
struct PanelSweep {
  const Panel& panel;
  const Entry* values;
  const int* rows;

  PanelSweep(const Panel& panel, const SupernodeTree& tree, const Entry* values)
      : panel(panel), values(values), rows(tree.rows.data() + panel.rowsAt) {}

  EDDY_INLINE void dropTinyPivots(T* x) const {
    if constexpr (kDropsTiny)
      for (int j = panel.first; j < panel.first + panel.width; j++) x[j] = dropTiny(x[j]);
  }

  // x(rows) -= B P⁻¹ x(pivots), for the rows from `begin` to `end`. Positions from `limit` on go to spill().
  template <class Spill>
  EDDY_INLINE void forward(T* x, int begin, int end, int limit, const Spill& spill) const {
    const T* pivots = x + panel.first;
    for (int first = begin; first < end; first += kPanel<T>) {
      const int height = std::min(kPanel<T>, end - first);
      const int* targets = rows + first;
      alignas(64) T product[kPanel<T>];
      multiply<Uncached>(
          values + panel.forwardAt + size_t(first) * panel.width, height, panel.width, [&](int j) { return pivots[j]; },
          product);
      int inside = height;
      for (; inside > 0 && targets[inside - 1] >= limit; inside--) spill(targets[inside - 1]) -= product[inside - 1];
      int i = 0;
      for (; i + 4 <= inside; i += 4) {
        EDDY_UNROLL
        for (int k = 0; k < 4; k++) x[targets[i + k]] -= product[i + k];
      }
      for (; i < inside; i++) x[targets[i]] -= product[i];
    }
  }

  // sums = R x(rows), over the rows from `begin` to `end`
  EDDY_INLINE void gather(const T* x, int begin, int end, T* sums) const {
    const int* sources = rows + begin;
    multiply<Uncached>(
        values + panel.backwardAt + size_t(begin) * panel.width, panel.width, end - begin,
        [&](int j) { return x[sources[j]]; }, sums);
  }

  // x(pivots) = P⁻¹ (x(pivots) - sums)
  EDDY_INLINE void finish(T* x, T* sums) const {
    T* pivots = x + panel.first;
    multiply<Uncached>(
        values + panel.backwardAt + size_t(panel.height) * panel.width, panel.width, panel.width,
        [&](int j) { return dropTiny(pivots[j] - sums[j]); }, sums);
    for (int j = 0; j < panel.width; j++) pivots[j] = dropTiny(sums[j]);
  }
};

std::vector<double> sweepCosts(const SupernodeTree& tree) {
  std::vector<double> costs;
  for (const Supernode& node : tree.supernodes) costs.push_back(node.entries() + kEntriesPerSupernode);
  return costs;
}

}  // namespace

template <class T>
Sweeps<T>::Sweeps(const SupernodeTree& tree, const Factors<T>& factors, int threads)
    : tree_(tree),
      factors_(factors),
      size_(tree.order.size()),
      schedule_(tree, sweepCosts(tree), threads, kEntriesPerThread),
      slotOf_(schedule_.top.empty() ? 0 : size_),
      partialSums_(team() * kPanel<T>) {
  for (int s : schedule_.top) {
    const Supernode& node = tree.supernodes[s];
    topPanels_.insert(topPanels_.end(), factors.panels.begin() + factors.firstPanel[s],
                      factors.panels.begin() + factors.firstPanel[s + 1]);
    for (int position = node.first; position < node.first + node.pivots; position++) {
      slotOf_[position] = int(topPositions_.size());
      topPositions_.push_back(position);
    }
  }
}

template <class T>
template <bool Uncached, class Entry>
void Sweeps<T>::forwardSubtree(const Entry* entries, Stretch subtree, T* x, int count, T* spills) const {
  const Supernode& root = tree_.supernodes[subtree.end - 1];
  for (int p = factors_.firstPanel[subtree.begin], end = factors_.firstPanel[subtree.end]; p < end; p++) {
    const PanelSweep<T, Entry, Uncached> sweep(factors_.panels[p], tree_, entries);
    for (int c = 0; c < count; c++) {
      sweep.dropTinyPivots(x + c * size_);
      sweep.forward(x + c * size_, 0, sweep.panel.height, root.first + root.pivots,
                    [&](int position) -> T& { return spills[c * topPositions_.size() + slotOf_[position]]; });
    }
  }
}

template <class T>
template <bool Uncached, class Entry>
void Sweeps<T>::backwardSubtree(const Entry* entries, Stretch subtree, T* x, int count) const {
  for (int p = factors_.firstPanel[subtree.end] - 1, first = factors_.firstPanel[subtree.begin]; p >= first; p--) {
    const PanelSweep<T, Entry, Uncached> sweep(factors_.panels[p], tree_, entries);
    for (int c = 0; c < count; c++) {
      alignas(64) T sums[kPanel<T>];
      sweep.gather(x + c * size_, 0, sweep.panel.height, sums);
      sweep.finish(x + c * size_, sums);
    }
  }
}

template <class T>
template <class Entry>
void Sweeps<T>::forwardTop(const Entry* entries, const Panel& panel, T* x, const Crew& crew) const {
  const PanelSweep<T, Entry> sweep(panel, tree_, entries);
  sweep.dropTinyPivots(x);
  crew.split(panel.height, kPanel<T>, double(panel.height) * panel.width / kEntriesPerShare,
             [&](int begin, int end, int) {
               sweep.forward(x, begin, end, INT_MAX, [&](int position) -> T& { return x[position]; });
             });
}

template <class T>
template <class Entry>
void Sweeps<T>::backwardTop(const Entry* entries, const Panel& panel, T* x, const Crew& crew) {
  const PanelSweep<T, Entry> sweep(panel, tree_, entries);
  T* sums = partialSums_.data();
  const int shares =
      crew.split(panel.height, 1, double(panel.height) * panel.width / kEntriesPerShare,
                 [&](int begin, int end, int member) { sweep.gather(x, begin, end, sums + member * kPanel<T>); });
  for (int member = 1; member < shares; member++)
    for (int j = 0; j < panel.width; j++) sums[j] += sums[member * kPanel<T> + j];
  sweep.finish(x, sums);
}

template <class T>
void Sweeps<T>::addSpills(T* x, int count) {
  const T* spill = spills_.data();
  for (int member = 0; member < team(); member++)
    for (int c = 0; c < count; c++)
      for (int position : topPositions_) x[c * size_ + position] += *spill++;
}

template <class T>
template <bool Uncached, class Entry>
void Sweeps<T>::sweep(const Entry* entries, T* x, int count, Threads& threads) {
  const FlushDenormals flush;
  const size_t slots = count * topPositions_.size();
  spills_.assign(team() * slots, 0);
  threads.run(team(), [&](int member) {
    const FlushDenormals flushHere;
    for (Stretch subtree : schedule_.subtrees[member])
      forwardSubtree<Uncached>(entries, subtree, x, count, spills_.data() + member * slots);
  });
  addSpills(x, count);

  const Crew crew{threads, 0, team()};
  for (const Panel& panel : topPanels_)
    for (int c = 0; c < count; c++) forwardTop(entries, panel, x + c * size_, crew);
  for (auto panel = topPanels_.rbegin(); panel != topPanels_.rend(); ++panel)
    for (int c = 0; c < count; c++) backwardTop(entries, *panel, x + c * size_, crew);

  threads.run(team(), [&](int member) {
    const FlushDenormals flushHere;
    const auto& own = schedule_.subtrees[member];
    for (auto subtree = own.rbegin(); subtree != own.rend(); ++subtree)
      backwardSubtree<Uncached>(entries, *subtree, x, count);
  });
}

template <class T>
void Sweeps<T>::solve(T* x, int count, Threads& threads) {
  factors_.withEntries([&](const auto* entries) {
    if constexpr (kCanPrefetch) {
      if (factors_.values.size() * sizeof *entries > kLargestCache) return sweep<true>(entries, x, count, threads);
    }
    sweep<false>(entries, x, count, threads);
  });
}

template class Sweeps<float>;
template class Sweeps<double>;

}  // namespace eddy
