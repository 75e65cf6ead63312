#include "equations.hpp"

namespace eddy::fourier {
namespace {

// Calls body with the dimension as a constant.
template <class Body>
void inDimension(const Box& box, const Body& body) {
  if (box.dimension() == 2) return body(std::integral_constant<int, 2>{});
  body(std::integral_constant<int, 3>{});
}

size_t startOf(const Box& box, size_t pencil) { return pencil * box.dimension() * box.rows(); }

template <int D>
EDDY_INLINE void gather(const Pack* at, int rows, Pack (&vector)[D]) {
  unroll<D>([&](int i) EDDY_UNROLLED { vector[i] = at[i * rows]; });
}

template <int D>
EDDY_INLINE void scatter(const Pack (&vector)[D], Pack* at, int rows) {
  unroll<D>([&](int i) EDDY_UNROLLED { at[i * rows] = vector[i]; });
}

template <int D>
EDDY_INLINE Lanes innerProduct(const Pack (&a)[D], const Pack (&b)[D]) {
  Lanes sum = dot(a[0], b[0]);
  unroll<D - 1>([&](int i) EDDY_UNROLLED { sum += dot(a[i + 1], b[i + 1]); });
  return sum;
}

// The moments of one pencil.
struct Sums {
  Lanes square = {}, gradient = {}, laplacian = {}, tail = {}, divergence = {}, work = {}, gradientWork = {};

  template <int D>
  EDDY_INLINE void add(const Wave<D>& wave, const Pack (&u)[D], double inTail) {
    const Lanes own = innerProduct(u, u), ownGradient = wave.squared * own;
    square += own;
    gradient += ownGradient;
    laplacian += wave.squared * ownGradient;
    tail += inTail * ownGradient;
  }

  EDDY_INLINE std::array<double, kMoments> of(const Pencil& pencil) const {
    const auto sum = [&](Lanes lanes) EDDY_UNROLLED { return sumOfLanes(pencil.weight * lanes); };
    const Lanes anyTail = pencil.inTail * gradient + (1.0 - pencil.inTail) * tail;
    return {sum(square), sum(gradient), sum(laplacian), sum(anyTail), 0, sum(divergence), sum(work), sum(gradientWork)};
  }
};

// One reading of the levels gives both combinations of a pencil.
template <bool WithPast>
void combine(const Box& box, const Levels& levels, size_t pencil, Pack* __restrict velocity, Pack* __restrict past) {
  const size_t start = startOf(box, pencil), count = box.dimension() * box.rows();
  double damped[Levels::kMost];
  for (int j = 0; j < levels.count; j++) damped[j] = levels.velocityWeights[j] * levels.damping[j];
  for (size_t i = 0; i < count; i += 2) {
    Pack velocities[2] = {}, pasts[2] = {};
    for (int j = 0; j < levels.count; j++) {
      unroll<2>([&](int k) EDDY_UNROLLED {
        const Pack modes = levels.modes[j][start + i + k];
        velocities[k] += damped[j] * modes;
        if constexpr (WithPast) pasts[k] += levels.pastWeights[j] * modes;
      });
    }
    scatter(velocities, velocity + i, 1);
    if constexpr (WithPast) scatter(pasts, past + i, 1);
  }
  if (pencil != box.meanPencil) return;
  for (size_t i = box.last().centre(); i < count; i += box.rows()) {
    double mean = 0;
    for (int j = 0; j < levels.count; j++) mean += levels.velocityWeights[j] * levels.modes[j][start + i].re[0];
    velocity[i].re[0] = mean;
  }
}

struct Coefficients {
  double shift, viscosity, scale;
};

// `u` holds the past on entry.
template <int D, bool Forced>
std::array<double, kMoments> solvePencil(const Box& box, const Pencil pencil, const Coefficients given,
                                         const Pack* __restrict products, const Pack* __restrict force,
                                         Pack* __restrict u) {
  const int rows = box.rows();
  Sums sums;
  for (int row = 0; row < rows; row++) {
    const Wave<D> wave(pencil, box.rowWavenumbers[row]);
    Pack right[D], f[D];
    Stress<D>::contract(wave, products + row, rows, right);
    if constexpr (Forced) gather(force + row, rows, f);
    unroll<D>([&](int i) EDDY_UNROLLED {
      right[i] = timesI<-1>(given.scale * right[i]) - u[i * rows + row];
      if constexpr (Forced) right[i] += f[i];
    });
    wave.project(right);
    const Lanes inverse = 1.0 / (given.shift + given.viscosity * wave.squared);
    unroll<D>([&](int i) EDDY_UNROLLED { right[i] = inverse * right[i]; });
    scatter(right, u + row, rows);
    sums.add(wave, right, box.rowInTail[row]);
    if constexpr (Forced) {
      const Lanes work = innerProduct(f, right);
      sums.work += work;
      sums.gradientWork += wave.squared * work;
    }
  }
  return sums.of(pencil);
}

// p = -k . (k . S + i force) / |k|^2 - q
template <int D>
void pressurePencil(const Box& box, const Pencil& pencil, double scale, const Pack* products, const Pack* force,
                    Pack* p) {
  const int rows = box.rows();
  for (int row = 0; row < rows; row++) {
    const Wave<D> wave(pencil, box.rowWavenumbers[row]);
    Pack source[D];
    Stress<D>::contract(wave, products + row, rows, source);
    for (int i = 0; i < D; i++) source[i] = scale * source[i] + (force ? timesI(force[i * rows + row]) : Pack{});
    p[row] = -scale * products[Stress<D>::kSquare * rows + row] - wave.potential(source);
  }
}

}  // namespace

Equations::Equations(std::shared_ptr<const Box> box, const Threads& threads)
    : box_(std::move(box)), products_(*box_, box_->teamIn(threads)), shares_(box_->pencils.size()) {}

void Equations::step(Threads& threads, const Levels& levels, const Pack* force, double shift, double viscosity, Pack* u,
                     double* moments) {
  const Box& box = *box_;
  const Coefficients given{shift, viscosity, products_.scale()};
  const auto solve = box.dimension() == 2 ? (force ? solvePencil<2, true> : solvePencil<2, false>)
                                          : (force ? solvePencil<3, true> : solvePencil<3, false>);
  products_.compute(
      threads, box.dimension() == 2 ? Stress<2>::kEntries : Stress<3>::kEntries,
      [&](size_t pencil, Pack* buffer) {
        combine<true>(box, levels, pencil, buffer, u + startOf(box, pencil));
        return buffer;
      },
      [&](size_t pencil, const Pack* products) {
        const size_t start = startOf(box, pencil);
        shares_[pencil] = solve(box, box.pencils[pencil], given, products, force ? force + start : nullptr, u + start);
      });
  total(u, moments);
}

void Equations::blend(Threads& threads, const Levels& levels, Pack* out) const {
  share(threads, box_->teamIn(threads), box_->pencils.size(),
        [&](size_t pencil, int) { combine<false>(*box_, levels, pencil, out + startOf(*box_, pencil), nullptr); });
}

void Equations::pressure(Threads& threads, const Pack* u, const Pack* force, Pack* p) {
  const Box& box = *box_;
  const auto solve = box.dimension() == 2 ? pressurePencil<2> : pressurePencil<3>;
  products_.compute(
      threads, 1 + (box.dimension() == 2 ? Stress<2>::kSquare : Stress<3>::kSquare),
      [&](size_t pencil, Pack*) { return u + startOf(box, pencil); },
      [&](size_t pencil, const Pack* products) {
        const Pack* ownForce = force ? force + startOf(box, pencil) : nullptr;
        solve(box, box.pencils[pencil], products_.scale(), products, ownForce, p + pencil * box.rows());
      });
  Pack& mean = p[box.centreOf(box.meanPencil, 0, 1)];
  mean.re[0] = mean.im[0] = 0;
}

void Equations::project(Threads& threads, Pack* u) const {
  const Box& box = *box_;
  inDimension(box, [&](auto dimension) {
    constexpr int D = decltype(dimension)::value;
    share(threads, box.teamIn(threads), box.pencils.size(), [&](size_t pencil, int) {
      for (int row = 0; row < box.rows(); row++) {
        Pack vector[D];
        gather(u + startOf(box, pencil) + row, box.rows(), vector);
        Wave<D>(box.pencils[pencil], box.rowWavenumbers[row]).project(vector);
        scatter(vector, u + startOf(box, pencil) + row, box.rows());
      }
    });
  });
}

void Equations::measure(Threads& threads, const Pack* u, double* moments) {
  const Box& box = *box_;
  inDimension(box, [&](auto dimension) {
    constexpr int D = decltype(dimension)::value;
    share(threads, box.teamIn(threads), box.pencils.size(), [&](size_t pencil, int) {
      Sums sums;
      for (int row = 0; row < box.rows(); row++) {
        const Wave<D> wave(box.pencils[pencil], box.rowWavenumbers[row]);
        Pack vector[D];
        gather(u + startOf(box, pencil) + row, box.rows(), vector);
        sums.add(wave, vector, box.rowInTail[row]);
        sums.divergence += dot(wave.dot(vector), wave.dot(vector));
      }
      shares_[pencil] = sums.of(box.pencils[pencil]);
    });
  });
  total(u, moments);
}

void Equations::total(const Pack* u, double* moments) const {
  std::array<double, kMoments> sums = {};
  for (const auto& own : shares_)
    for (int moment = 0; moment < kMoments; moment++) sums[moment] += own[moment];
  for (int i = 0; i < box_->dimension(); i++) {
    const double mean = u[box_->centreOf(box_->meanPencil, i, box_->dimension())].re[0];
    sums[kMean] += mean * mean;
  }
  for (int moment = 0; moment < kMoments; moment++) moments[moment] = box_->volume * sums[moment];
}

}  // namespace eddy::fourier
