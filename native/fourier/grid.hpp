// Real transforms between the modes of a box and values on a uniform grid, with x varying fastest.
#pragma once

#include <memory>

#include "box.hpp"

namespace eddy::fourier {

class Grid final : public Object {
 public:
  // `shape` has at least as many points as there are modes along each axis.
  Grid(std::shared_ptr<const Box> box, const double* shape, const Threads& threads);

  // A component, or its derivative along an axis from 0 up.
  void toValues(Threads& threads, const Doubles& field, int component, int derivative, Doubles& values);
  // Drops the modes that the box does not have.
  void toModes(Threads& threads, const Doubles& values, Doubles& field, int component);

 private:
  struct Direction {
    Transform transform;
    std::vector<int> pointAt;
    int count() const { return transform.length(); }
    int wrap(int k) const { return k < 0 ? k + count() : k; }
  };
  struct Scratch {
    Packs line, modes;
  };

  int check(const Doubles& field, int component, const Doubles& values) const;
  int teamIn(const Threads& threads) const { return std::min(threads.size(), int(scratch_.size())); }
  template <class Visit>
  void visitModes(Threads& threads, const Visit& visit);
  template <class Visit>
  void visitValues(size_t group, const Visit& visit) const;
  void transformAcross(Threads& threads, int axis, bool toPoints);

  std::shared_ptr<const Box> box_;
  std::vector<Direction> directions_;
  // Lines along x.
  size_t lines_ = 1, groups_, stride_;
  // By block of kx, then line.
  Packs work_;
  std::vector<Scratch> scratch_;
};

}  // namespace eddy::fourier
