// Sizes and small tools that the dense kernels share.
#pragma once

#include <algorithm>
#include <type_traits>

#include "../core/threads.hpp"
#include "denormals.hpp"

#define EDDY_UNROLL _Pragma("GCC unroll 16")

namespace eddy {

// The most pivots that are inverted together. A column of that height fits in eight registers.
template <class T>
inline constexpr int kPanel = std::min(32, 8 * kLanes<T>);

constexpr int roundUp(int value, int multiple) { return (value + multiple - 1) / multiple * multiple; }

template <class T>
constexpr int vectorsFor(int count) {
  return int(unsigned(count + kLanes<T> - 1) / kLanes<T>);
}

// Part of a matrix that is stored by columns.
template <class T>
struct Block {
  T* data;
  size_t stride;

  T* column(int j) const { return data + j * stride; }
  Block from(int i, int j) const { return {column(j) + i, stride}; }
};

// Calls body(n) with n = min(count, Most) as a compile-time constant. `count` is at least 1.
template <int Most, class Body>
EDDY_INLINE void withConstant(int count, const Body& body) {
  if constexpr (Most > 1) {
    if (count < Most) return withConstant<Most - 1>(count, body);
  }
  body(std::integral_constant<int, Most>{});
}

// The threads that work on one front: all of them at the top of the tree, one in a subtree.
struct Crew {
  Threads& threads;
  int firstMember, size;

  // Calls job(begin, end, member) on shares of [0, count) that start at multiples of `unit`, and returns how many.
  template <class Job>
  EDDY_INLINE int split(int count, int unit, double shares, const Job& job) const {
    if (size == 1 || shares < 2) {
      job(0, count, firstMember);
      return 1;
    }
    const int team = int(std::min<double>(size, shares));
    const auto edge = [&](int member) { return std::min(count, roundUp(int(int64_t(count) * member / team), unit)); };
    threads.run(team, [&](int member) {
      const FlushDenormals flush;
      job(edge(member), edge(member + 1), member);
    });
    return team;
  }
};

}  // namespace eddy
