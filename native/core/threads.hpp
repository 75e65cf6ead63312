// A team of threads that all run the same job. Work is split by thread number, so a count gives the same bits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

namespace eddy {

class Threads {
 public:
  Threads();
  ~Threads();
  int size() const { return size_; }
  // WASM keeps one thread whatever is asked.
  void resize(int size);

  // How many threads are worth waking for `work` items, if each should get at least `grain`.
  int teamFor(size_t work, size_t grain) const { return int(std::clamp<size_t>(work / grain, 1, size_)); }

  // Calls job(member) for each member below `team`, at once, and rethrows the first exception. Not reentrant.
  template <class Job>
  void run(int team, const Job& job) {
    if (team <= 1) return job(0);
    dispatch(team, &job, [](const void* erased, int member) { (*static_cast<const Job*>(erased))(member); });
  }

  // Calls job(begin, end, member) on equal shares of [0, count).
  template <class Job>
  void split(size_t count, size_t grain, const Job& job) {
    const int team = teamFor(count, grain);
    run(team, [&](int member) { job(count * member / team, count * (member + 1) / team, member); });
  }

  // Adds up job(begin, end) over equal shares of [0, count), in their order.
  template <class Job>
  double sum(size_t count, size_t grain, const Job& job) {
    double shares[kMost], total = 0;
    split(count, grain, [&](size_t begin, size_t end, int member) { shares[member] = job(begin, end); });
    for (int member = 0; member < teamFor(count, grain); member++) total += shares[member];
    return total;
  }

 private:
  static constexpr int kMost = 1024;
  struct Pool;
  void dispatch(int team, const void* job, void (*invoke)(const void*, int));
  int size_ = 1;
  std::unique_ptr<Pool> pool_;
};

}  // namespace eddy
