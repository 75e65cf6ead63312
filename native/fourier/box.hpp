// The modes of a periodic box, and how a field holds them.
//
// A field is real, so only kx >= 0 is kept, in the lanes of a pack. A pencil is the line of modes along the last axis
// for one block of kx and, in 3D, one ky. Fields are stored by pencil, then component, then row of the pencil.
#pragma once

#include <algorithm>
#include <array>

#include "../core/threads.hpp"
#include "transform.hpp"

namespace eddy::fourier {

struct Axis {
  Axis(int modes, double size);
  int highest() const { return padded.highest(); }
  // Row j holds k = j - centre().
  int centre() const { return padded.third(); }
  int rows() const { return 2 * centre(); }
  // 1 in the highest fifth of the modes, and else 0.
  double inTail(int k) const { return 5 * std::abs(k) > 4 * highest(); }

  // exp(i k unit position) for each row, valid until the next call
  const std::vector<Phase>& phasesAt(double position);

  int modes;
  // The wavenumber of k = 1.
  double unit;
  PaddedTransform padded;

 private:
  std::vector<Phase> phases_;
};

struct Pencil {
  int block;
  // The integer ky in 3D, and 0 in 2D.
  int middle;
  Lanes kx;
  double ky;
  // How many modes of the whole spectrum a lane stands for.
  Lanes weight;
  Lanes inTail;
};

class Box final : public Object {
 public:
  Box(int dimension, const double* modes, const double* size);

  int dimension() const { return int(axes.size()); }
  const Axis& last() const { return axes.back(); }
  int rows() const { return last().rows(); }
  size_t packs(int components) const { return pencils.size() * components * rows(); }
  size_t doubles(int components) const { return packs(components) * 2 * kWidth; }
  size_t paddedPoints() const;
  // Where k = 0 of a pencil's component is.
  size_t centreOf(size_t pencil, int component, int components) const {
    return (pencil * components + component) * rows() + last().centre();
  }

  // 1 for a scalar field, and the dimension for a vector field.
  int componentsOf(const Doubles& field) const;
  const Pack* read(const Doubles& field, int components) const;
  Pack* write(Doubles& field, int components) const { return const_cast<Pack*>(read(field, components)); }

  int teamIn(const Threads& threads) const { return threads.teamFor(paddedPoints(), kPointsPerThread); }

  std::vector<Axis> axes;
  // Of kx, and the pencils in each.
  int blocks, pencilsPerBlock;
  AlignedVector<Pencil> pencils;
  size_t meanPencil;
  // For each row, its wavenumber and Axis::inTail.
  std::vector<double> rowWavenumbers, rowInTail;
  double volume = 1;

 private:
  static constexpr size_t kPointsPerThread = 1 << 15;
};

// Calls job(item, member) for each item below `count`, in equal shares.
template <class Job>
void share(Threads& threads, int team, size_t count, const Job& job) {
  threads.run(team, [&](int member) {
    const size_t begin = uint64_t(count) * member / team, end = uint64_t(count) * (member + 1) / team;
    for (size_t item = begin; item < end; item++) job(item, member);
  });
}

// The wave vector of one pack.
template <int D>
struct Wave {
  EDDY_INLINE Wave(const Pencil& pencil, double alongPencil) {
    k[0] = pencil.kx;
    k[1] = broadcast(pencil.ky);
    k[D - 1] = broadcast(alongPencil);
    squared = pencil.kx * pencil.kx + pencil.ky * pencil.ky + alongPencil * alongPencil;
  }

  EDDY_INLINE Pack dot(const Pack (&vector)[D]) const {
    Pack sum = k[0] * vector[0];
    unroll<D - 1>([&](int i) EDDY_UNROLLED { sum += k[i + 1] * vector[i + 1]; });
    return sum;
  }

  // k . vector / |k|^2, and 0 for the mean
  EDDY_INLINE Pack potential(const Pack (&vector)[D]) const { return (1.0 / (squared + 1e-300)) * dot(vector); }

  EDDY_INLINE void project(Pack (&vector)[D]) const {
    const Pack along = potential(vector);
    unroll<D>([&](int i) EDDY_UNROLLED { vector[i] = vector[i] - k[i] * along; });
  }

  Lanes k[D], squared;
};

// The array of a list of modes that is the same for every SIMD width: by component, kz, ky, kx >= 0, then (re, im).
size_t listedDoubles(const Box& box, int components);
void listModes(const Box& box, const Doubles& field, Doubles& list);
void placeModes(const Box& box, const Doubles& list, Doubles& field);

// The trigonometric series of a component at a point.
double evaluate(Box& box, const Doubles& field, int component, double x, double y, double z);

}  // namespace eddy::fourier
