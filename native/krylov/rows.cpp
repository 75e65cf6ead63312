#include "rows.hpp"

#include <climits>

namespace eddy {
namespace {

// A thread has so many regions, unless they would be smaller than this. They take turns of so many rows.
constexpr size_t kMostRegions = 12, kRegionRows = 500, kTurnRows = 32;

}  // namespace

Rows::Rows(const Cells& cells, const std::vector<char>& constrained, LocalSites places, int threads)
    : places(places), rowOf(cells.siteCount(), -1) {
  // A site comes once all its cells have been met, and before those with more cells. Such an order makes little fill,
  // so incomplete factors drop less.
  std::vector<int> cellCounts(cells.siteCount()), waiting;
  for (size_t cell = 0; cell < cells.count(); cell++)
    for (int i = places.first; i < places.end; i++) cellCounts[cells.sitesOf(cell)[i]]++;
  std::vector<int> unmet = cellCounts;
  for (size_t cell = 0; cell < cells.count(); cell++) {
    const size_t first = waiting.size();
    for (int i = places.first; i < places.end; i++) {
      const int site = cells.sitesOf(cell)[i];
      if (--unmet[site] > 0 || constrained[site]) continue;
      size_t at = waiting.size();
      for (waiting.push_back(site); at > first && cellCounts[waiting[at - 1]] > cellCounts[site]; at--)
        std::swap(waiting[at], waiting[at - 1]);
    }
  }
  while (!waiting.empty())
    waiting = addStage(cells, waiting, int(std::clamp<size_t>(waiting.size() / kRowGrain, 1, threads)));
}

// Cuts the waiting sites into equal regions, several for each member of the team. Those that touch an earlier region
// are returned, to wait for a later stage. A member's regions take turns, so its sweep always has rows that are ready.
std::vector<int> Rows::addStage(const Cells& cells, const std::vector<int>& waiting, int team) {
  const size_t each = std::clamp<size_t>(waiting.size() / team / kRegionRows, 1, kMostRegions), count = each * team;
  std::vector<int> regionOf(cells.siteCount(), INT_MAX), left;
  std::vector<char> touches(cells.siteCount());
  for (size_t i = 0; i < waiting.size(); i++) regionOf[waiting[i]] = int(uint64_t(i) * count / waiting.size());
  for (size_t cell = 0; count > 1 && cell < cells.count(); cell++) {
    const int* sites = cells.sitesOf(cell);
    int least = INT_MAX;
    for (int i = places.first; i < places.end; i++) least = std::min(least, regionOf[sites[i]]);
    for (int i = places.first; i < places.end; i++) touches[sites[i]] |= regionOf[sites[i]] > least;
  }
  std::vector<std::vector<int>> regions(count);
  for (int site : waiting) (touches[site] ? left : regions[regionOf[site]]).push_back(site);
  std::vector<int> bounds{size()};
  for (int member = 0; member < team; member++) {
    for (size_t from = 0; from <= waiting.size() / count; from += kTurnRows) {
      // The regions are dealt out in turn, since rows in some parts of the flow keep far more blocks than others.
      for (size_t own = member; own < count; own += team) {
        const std::vector<int>& region = regions[own];
        for (size_t i = from; i < std::min(region.size(), from + kTurnRows); i++) {
          rowOf[region[i]] = size();
          siteOf.push_back(region[i]);
        }
      }
    }
    bounds.push_back(size());
  }
  firstRanges_.push_back(firstRanges_.back() + team);
  stages_.push_back(std::move(bounds));
  return left;
}

std::vector<int> Rows::unknowns(const Cells& cells) const {
  std::vector<int> firsts;
  for (int site : siteOf) firsts.push_back(cells.unknownOf(site));
  return firsts;
}

Graph Rows::couplings(const Cells& cells, const Incidence& incidence, const Rows& columns) const {
  Graph graph;
  std::vector<int> seenBy(columns.size(), -1);
  for (int row = 0; row < size(); row++) {
    incidence.around(siteOf[row], [&](size_t entry) {
      const int* sites = cells.sitesOf(entry / cells.cellSites());
      for (int i = columns.places.first; i < columns.places.end; i++) {
        const int column = columns.rowOf[sites[i]];
        if (column < 0 || seenBy[column] == row) continue;
        seenBy[column] = row;
        graph.neighbours.push_back(column);
      }
    });
    std::sort(graph.neighbours.begin() + graph.start.back(), graph.neighbours.end());
    require(graph.neighbours.size() < INT_MAX, "the mesh is too large for one process");
    graph.start.push_back(int(graph.neighbours.size()));
  }
  graph.neighbours.shrink_to_fit();
  return graph;
}

}  // namespace eddy
