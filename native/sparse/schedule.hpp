// Shares the tree among threads: whole subtrees for each, and a top on which they work together.
#pragma once

#include "symbolic.hpp"

namespace eddy {

// The supernodes from `begin` up to `end`.
struct Stretch {
  int begin, end;
};

struct Schedule {
  // `costs` has one number for each supernode. A thread is used only if it gets about `grain` of them.
  Schedule(const SupernodeTree& tree, const std::vector<double>& costs, int threads, double grain);
  int team() const { return int(subtrees.size()); }

  std::vector<std::vector<Stretch>> subtrees;  // of each member, rising
  std::vector<int> top;                        // rising
};

}  // namespace eddy
