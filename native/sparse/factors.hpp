// The factors, laid out as a solve reads them.
//
// A supernode is eliminated in panels. With P a panel's diagonal block, B the rows below it and R the columns on its
// right, the forward sweep reads B P⁻¹ and the backward sweep reads R and then P⁻¹. Each sweep has one stream of its
// own, without padding, in which all are tiles stored by columns.
#pragma once

#include "blocks.hpp"
#include "buffer.hpp"
#include "half.hpp"
#include "symbolic.hpp"

namespace eddy {

struct Panel {
  int first, width;  // the positions of its pivots
  int height;        // how many rows of the front follow them
  size_t rowsAt;     // those rows, in the tree's list
  size_t forwardAt, backwardAt;
};

template <class T>
struct Factors {
  // A tile's last vector may reach past its end.
  static constexpr size_t kSlack = kLanes<T>;

  explicit Factors(const SupernodeTree& tree) : values(tree.entries() + kSlack) {
    const size_t total = values.size() - kSlack;
    size_t forward = 0, backward = total;
    for (const Supernode& node : tree.supernodes) {
      firstPanel.push_back(int(panels.size()));
      // The narrow panel comes first, so that the others start at whole vectors from the border.
      for (int begin = 0, end = (node.pivots - 1) % kPanel<T> + 1; begin < node.pivots; begin = end, end += kPanel<T>) {
        const int width = end - begin, height = node.size() - end;
        backward -= size_t(width) * (width + height);
        panels.push_back({node.first + begin, width, height, node.rowsAt + end, forward, backward});
        forward += size_t(width) * height;
      }
    }
    firstPanel.push_back(int(panels.size()));
    std::fill_n(values.data() + total, kSlack, T(0));
  }

  // Calls job(entries), with a pointer of the type that they are kept in.
  template <class Job>
  EDDY_INLINE void withEntries(const Job& job) const {
    if constexpr (kHasHalf && std::is_same_v<T, float>) {
      if (isHalf) return job(reinterpret_cast<Half*>(values.data()));
    }
    job(values.data());
  }

  // Whether the first half of `values` holds the entries in half precision.
  bool isHalf = false;
  std::vector<Panel> panels;
  std::vector<int> firstPanel;  // of each supernode
  Buffer<T> values;
};

}  // namespace eddy
