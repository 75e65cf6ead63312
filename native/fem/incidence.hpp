// The cells around each site.
#pragma once

#include <numeric>

#include "cells.hpp"

namespace eddy {

class Incidence {
 public:
  explicit Incidence(const Cells& cells) : start_(cells.siteCount() + 2), entries_(cells.sites.size()) {
    for (int site : cells.sites) start_[site + 2]++;
    std::partial_sum(start_.begin(), start_.end(), start_.begin());
    for (size_t entry = 0; entry < cells.sites.size(); entry++) entries_[start_[cells.sites[entry] + 1]++] = entry;
  }

  // Calls visit(entry) for each place of the site in Cells::sites.
  template <class Visit>
  void around(int site, const Visit& visit) const {
    for (size_t i = start_[site]; i < start_[site + 1]; i++) visit(entries_[i]);
  }

 private:
  std::vector<size_t> start_, entries_;
};

}  // namespace eddy
