// Cycles of a Krylov method for J x = −residual. J and the preconditioner work in single precision, so a cycle gains
// about five digits, and the next starts from the true residual.
#pragma once

#include <cmath>

#include "jacobian.hpp"
#include "preconditioner.hpp"

namespace eddy {

// Follows a cycle, and says when it ends.
class Cycle {
 public:
  // `target` is the error that may be left, and `length` the most iterations.
  Cycle(double residualNorm, double target, int length) : residuals_{residualNorm}, target_(target), length_(length) {}

  // The norm, in the metric, of the preconditioned residual.
  double estimate = 0;

  // Takes the norm of the residual that the method minimizes.
  void record(double residualNorm, double errorEstimate) {
    residuals_.push_back(residualNorm);
    estimate = errorEstimate;
  }

  int iterations() const { return int(residuals_.size()) - 1; }
  double reduction() const { return residuals_.back() / residuals_.front(); }
  // Whether it got as far as it was asked, or as a cycle can.
  bool hasArrived() const { return conditionEstimate() * estimate <= target_ || reduction() <= kDeepest; }
  bool isOver() const { return hasArrived() || iterations() >= length_ || !std::isfinite(estimate); }

  // By how much the error may exceed its estimate: the sum of the corrections to come, if they shrink at the recent
  // rate.
  double conditionEstimate() const {
    const auto rateOver = [&](int count) {
      return std::pow(residuals_.back() / residuals_[iterations() - count], 1.0 / count);
    };
    const double rate = std::max(rateOver(iterations()), rateOver(std::min(iterations(), kWindow)));
    return std::min(kLargestCondition, 1 / (1 - std::min(rate, 1.0)));
  }

 private:
  static constexpr double kDeepest = 3e-6, kLargestCondition = 1000;
  // The iterations over which the recent rate is taken.
  static constexpr int kWindow = 5;

  std::vector<double> residuals_;
  double target_;
  int length_;
};

class Krylov : public Object {
 public:
  explicit Krylov(std::shared_ptr<Preconditioner> preconditioner)
      : preconditioner_(std::move(preconditioner)), jacobian_(cells()) {}

  const Cells& cells() const { return *preconditioner_->system->cells; }

  Jacobian& jacobian() { return jacobian_; }

  // Returns the norm, in the metric, of the preconditioned residual: an estimate of the error.
  virtual double start(Threads& threads, const double* residual, const double* metric) = 0;
  // Iterates from the start, and writes the best x. The Jacobian must be linearized for this form.
  virtual Cycle solve(Threads& threads, const Form& form, const double* metric, double target, int length,
                      double* x) = 0;
  // Frees what the next cycle can allocate again, to make room for a new preconditioner.
  virtual void shrink() { jacobian_.shrink(); }

 protected:
  std::shared_ptr<Preconditioner> preconditioner_;
  Jacobian jacobian_;
};

}  // namespace eddy
