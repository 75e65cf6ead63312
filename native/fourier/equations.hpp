// The Navier-Stokes equations on the modes of a box.
#pragma once

#include <memory>

#include "products.hpp"

namespace eddy::fourier {

// Integrals over the box, in the order in which they are reported.
enum Moment {
  kSquare,        // |u|^2
  kGradient,      // |grad u|^2
  kLaplacian,     // |laplace u|^2
  kTail,          // |grad u|^2 of the modes in the tail of any axis
  kMean,          // |mean u|^2
  kDivergence,    // (div u)^2; a step leaves it out
  kWork,          // f . u
  kGradientWork,  // grad f : grad u
  kMoments
};

// Earlier levels. The velocity of each is its mean plus `damping` times the rest.
struct Levels {
  static constexpr int kMost = 12;
  int count = 0;
  const Pack* modes[kMost];
  double damping[kMost];
  // Of the velocities, and of the levels as they are.
  double velocityWeights[kMost], pastWeights[kMost];
};

class Equations final : public Object {
 public:
  Equations(std::shared_ptr<const Box> box, const Threads& threads);
  const Box& box() const { return *box_; }

  // (shift - viscosity laplace) u = P(force - w . grad w - past), with w the weighted velocities. `force` may be null.
  void step(Threads& threads, const Levels& levels, const Pack* force, double shift, double viscosity, Pack* u,
            double* moments);
  // The weighted velocities.
  void blend(Threads& threads, const Levels& levels, Pack* out) const;
  // -laplace p = div(u . grad u - force), with mean 0
  void pressure(Threads& threads, const Pack* u, const Pack* force, Pack* p);
  void project(Threads& threads, Pack* u) const;
  void measure(Threads& threads, const Pack* u, double* moments);

 private:
  void total(const Pack* u, double* moments) const;

  std::shared_ptr<const Box> box_;
  Products products_;
  // Summed in the order of the pencils, so that the number of threads changes no bit.
  std::vector<std::array<double, kMoments>> shares_;
};

}  // namespace eddy::fourier
