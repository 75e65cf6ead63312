#include "schedule.hpp"

#include <algorithm>
#include <numeric>

namespace eddy {
namespace {

// The share of the other members' speed that the top is taken to gain.
constexpr double kTopEfficiency = 0.4;
constexpr int kSplitsPerMember = 8;
constexpr int kLargestTeam = 64;

// Deals the subtrees, heaviest first, each to the member that has least. Returns the largest load.
template <class OnDealt>
double deal(const std::vector<int>& roots, const std::vector<double>& totals, int team, const OnDealt& onDealt) {
  std::vector<double> loads(team, 0);
  for (int root : roots) {
    const auto least = std::min_element(loads.begin(), loads.end());
    *least += totals[root];
    onDealt(root, int(least - loads.begin()));
  }
  return *std::max_element(loads.begin(), loads.end());
}

}  // namespace

// Geist and Ng's method: move the heaviest subtree's root to the top, and keep the best of those layers.
Schedule::Schedule(const SupernodeTree& tree, const std::vector<double>& costs, int threads, double grain) {
  const auto& nodes = tree.supernodes;
  const int count = int(nodes.size());
  const int team = int(
      std::clamp<double>(std::accumulate(costs.begin(), costs.end(), 0.0) / grain, 1, std::min(threads, kLargestTeam)));
  subtrees.resize(team);
  if (team == 1) {
    if (count > 0) subtrees[0] = {{0, count}};
    return;
  }

  std::vector<double> totals(costs);
  std::vector<int> sizes(count, 1), layer;
  for (int s = 0; s < count; s++) {
    if (nodes[s].parent < 0) {
      layer.push_back(s);
    } else {
      totals[nodes[s].parent] += totals[s];
      sizes[nodes[s].parent] += sizes[s];
    }
  }

  std::vector<int> bestLayer, split;
  double topTime = 0, bestTime = 0;
  while (!layer.empty() && int(split.size()) <= kSplitsPerMember * team) {
    std::stable_sort(layer.begin(), layer.end(), [&](int a, int b) { return totals[a] > totals[b]; });
    const double time = topTime + deal(layer, totals, team, [](int, int) {});
    if (split.empty() || time < bestTime) {
      bestTime = time;
      bestLayer = layer;
      top = split;
    }
    const int root = layer[0];
    layer.erase(layer.begin());
    for (int child = nodes[root].firstChild; child >= 0; child = nodes[child].nextSibling) layer.push_back(child);
    split.push_back(root);
    topTime += costs[root] / (1 + kTopEfficiency * (team - 1));
  }

  deal(bestLayer, totals, team, [&](int root, int member) {
    subtrees[member].push_back({root + 1 - sizes[root], root + 1});
  });
  for (auto& own : subtrees) std::sort(own.begin(), own.end(), [](Stretch a, Stretch b) { return a.begin < b.begin; });
  std::sort(top.begin(), top.end());
}

}  // namespace eddy
