#include "matrix.hpp"

#include <algorithm>

namespace eddy {

template <class Offset>
void requireSymmetricRows(const std::vector<Offset>& start, std::span<const int> columns, bool diagonal) {
  require(!start.empty() && start[0] == 0 && std::is_sorted(start.begin(), start.end()) &&
              size_t(start.back()) == columns.size(),
          "the rows' starts must rise from 0 to the number of entries");
  const size_t size = start.size() - 1;
  std::vector<Offset> mirrors(start);
  for (size_t i = 0; i < size; i++) {
    bool found = false;
    for (Offset entry = start[i]; entry < start[i + 1]; entry++) {
      const size_t j = size_t(columns[entry]);
      require(j < size, "a column is out of range");
      require(entry == start[i] || columns[entry - 1] < columns[entry], "the columns of a row must rise");
      const Offset mirror = mirrors[j]++;
      require(mirror < start[j + 1] && size_t(columns[mirror]) == i, "the pattern is not symmetric");
      found |= j == i;
    }
    require(found == diagonal, diagonal ? "the pattern lacks a diagonal entry" : "the graph has a loop");
  }
}

template void requireSymmetricRows(const std::vector<int>&, std::span<const int>, bool);
template void requireSymmetricRows(const std::vector<size_t>&, std::span<const int>, bool);

}  // namespace eddy
