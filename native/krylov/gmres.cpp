#include "gmres.hpp"

#include <cmath>

#include "../sparse/denormals.hpp"

namespace eddy {
namespace {

// Vectors are padded to whole blocks. A block of each basis vector stays in the cache between its two uses.
constexpr size_t kBlock = 1024, kGrain = 32 * kBlock;
// The cosine between two vectors of the basis that is let pass.
constexpr double kAskew = 1e-5;

double blockDot(const float* a, const float* b) {
  Simd<float> sums[4] = {};
  for (size_t i = 0; i < kBlock; i += 4 * kWide)
    for (int k = 0; k < 4; k++) sums[k] += load(a + i + k * kWide) * load(b + i + k * kWide);
  return sumOfLanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

// Σ term(i), in partial sums that the compiler can keep in SIMD lanes.
template <class Term>
double sumOver(Threads& threads, size_t count, const Term& term) {
  return threads.sum(count, kGrain, [&](size_t i, size_t end) {
    double sums[8] = {}, total = 0;
    for (; i + 8 <= end; i += 8)
      for (int k = 0; k < 8; k++) sums[k] += term(i + k);
    for (; i < end; i++) total += term(i);
    for (double sum : sums) total += sum;
    return total;
  });
}

}  // namespace

double Gmres::start(Threads& threads, const double* residual, const double* metric) {
  require(preconditioner_->weights.size() == size_, "the preconditioner is not prepared");
  direction_.resize(size_);
  error_.assign(size_, 0);
  image_.assign(residual, residual + size_);
  preconditioner_->system->restrictResidual(image_.data());
  const float* weights = preconditioner_->weights.data();
  const double norm = std::sqrt(sumOver(threads, size_, [&](size_t i) { return std::pow(weights[i] * image_[i], 2); }));
  triangle_.clear();
  rotations_.clear();
  rotated_.assign(1, norm);
  if (norm == 0 || !std::isfinite(norm)) return norm;
  weighImage(threads, 0, -1 / norm);
  precondition(threads, 0, 1, {1, 0}, metric);
  return norm * errorRatio_;
}

// The error is estimated with the ratio of the iteration before, which saves the last use of the preconditioner.
Cycle Gmres::solve(Threads& threads, const Form& form, const double* metric, double target, int length, double* x) {
  require(residualNorm() > 0 && triangle_.empty() && !directions_.empty(), "there is nothing to iterate on");
  Cycle cycle(residualNorm(), target, length);
  for (;;) {
    const double norm = extendBasis(threads, form);
    cycle.record(residualNorm(), residualNorm() * errorRatio_);
    if (cycle.isOver()) break;
    precondition(threads, triangle_.size(), norm, rotations_.back(), metric);
  }
  combineDirections(threads, x);
  return cycle;
}

void Gmres::shrink() {
  Krylov::shrink();
  basis_.clear();
  directions_.clear();
}

// Adds the image of the last direction to the basis. Returns its norm, by which it has yet to be divided.
double Gmres::extendBasis(Threads& threads, const Form& form) {
  const size_t next = triangle_.size() + 1;
  jacobian_.apply(threads, form, direction_.data(), image_.data());
  preconditioner_->system->restrictResidual(image_.data());
  weighImage(threads, next, 1);

  // Classical Gram-Schmidt, and once more if that left the vector askew.
  std::vector<double> column = project(threads, next, {});
  const std::vector<double> left = project(threads, next, column);
  column.pop_back();
  double norm = std::sqrt(left.back());
  if (std::any_of(left.begin(), left.end() - 1, [&](double product) { return std::abs(product) > kAskew * norm; })) {
    norm = std::sqrt(project(threads, next, left).back());
    for (size_t i = 0; i < next; i++) column[i] += left[i];
  }

  for (size_t i = 0; i + 1 < next; i++) {
    const auto [cosine, sine] = rotations_[i];
    const double upper = column[i], lower = column[i + 1];
    column[i] = cosine * upper + sine * lower;
    column[i + 1] = cosine * lower - sine * upper;
  }
  // std::hypot would tie the prebuilt addon to glibc 2.35.
  const double length = std::sqrt(column.back() * column.back() + norm * norm);
  const Rotation rotation{column.back() / length, norm / length};
  column.back() = length;
  triangle_.push_back(std::move(column));
  rotations_.push_back(rotation);
  rotated_.push_back(-rotation.sine * rotated_.back());
  rotated_[next - 1] *= rotation.cosine;
  return norm;
}

void Gmres::combineDirections(Threads& threads, double* x) const {
  std::vector<double> coefficients(rotated_.begin(), rotated_.end() - 1);
  for (size_t j = coefficients.size(); j-- > 0;) {
    coefficients[j] /= triangle_[j][j];
    for (size_t i = 0; i < j; i++) coefficients[i] -= triangle_[j][i] * coefficients[j];
  }
  threads.split(size_, kGrain, [&](size_t begin, size_t end, int) {
    for (; begin < end; begin += kBlock) {
      const size_t stop = std::min(end, begin + kBlock);
      std::fill(x + begin, x + stop, 0);
      for (size_t j = 0; j < coefficients.size(); j++) {
        const double coefficient = coefficients[j];
        for (size_t i = begin; i < stop; i++) x[i] += coefficient * directions_[j][i];
      }
    }
  });
  preconditioner_->system->restrictCorrection(x);
}

// basis[index] = scale · weights · image
void Gmres::weighImage(Threads& threads, size_t index, double scale) {
  if (basis_.size() == index) basis_.emplace_back((size_ + kBlock - 1) / kBlock * kBlock);
  float* out = basis_[index].data();
  const float* weights = preconditioner_->weights.data();
  threads.split(size_, kGrain, [&, scale](size_t begin, size_t end, int) {
    for (size_t i = begin; i < end; i++) out[i] = float(scale * weights[i] * image_[i]);
  });
}

// Takes those multiples of the earlier vectors from basis[index]. Returns its products with them and with itself.
std::vector<double> Gmres::project(Threads& threads, size_t index, const std::vector<double>& coefficients) {
  std::vector<std::vector<double>> sums(threads.size());
  threads.split(basis_[index].size() / kBlock, kGrain / kBlock, [&](size_t begin, size_t end, int member) {
    const FlushDenormals flush;
    std::vector<double> own(index + 1);
    for (size_t first = begin * kBlock; first < end * kBlock; first += kBlock) {
      float* __restrict w = &basis_[index][first];
      for (size_t j = 0; j < index && !coefficients.empty(); j++) {
        const float coefficient = float(coefficients[j]), *v = &basis_[j][first];
        for (size_t i = 0; i < kBlock; i++) w[i] -= coefficient * v[i];
      }
      for (size_t j = 0; j < index; j++) own[j] += blockDot(&basis_[j][first], w);
      own[index] += blockDot(w, w);
    }
    sums[member] = std::move(own);
  });
  for (size_t member = 1; member < sums.size(); member++)
    for (size_t j = 0; j < sums[member].size(); j++) sums[0][j] += sums[member][j];
  return sums[0];
}

// Normalizes basis[index] and finds its direction. The residual's own direction turns toward that basis vector by the
// rotation, so the preconditioned residual follows without another application.
void Gmres::precondition(Threads& threads, size_t index, double norm, Rotation rotation, const double* metric) {
  if (directions_.size() == index) directions_.emplace_back(size_);
  float *v = basis_[index].data(), *z = directions_[index].data();
  threads.split(size_, kGrain, [v, inverse = float(1 / norm)](size_t begin, size_t end, int) {
    for (size_t i = begin; i < end; i++) v[i] *= inverse;
  });
  preconditioner_->apply(threads, v, direction_.data(), index == 0);
  preconditioner_->system->restrictCorrection(direction_.data());
  const float cosine = float(rotation.cosine), sine = float(rotation.sine);
  const double square = sumOver(threads, size_, [=, x = direction_.data(), error = error_.data()](size_t i) {
    const float rounded = z[i] = float(x[i]);
    x[i] = rounded;
    const double turned = error[i] = cosine * rounded - sine * error[i];
    return metric[i] * turned * turned;
  });
  errorRatio_ = std::sqrt(square);
}

}  // namespace eddy
