// What a handle can name, and the arrays that TypeScript reads and writes in place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <stdexcept>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace eddy {

inline void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

inline constexpr size_t kHugePage = 1 << 21;

// Huge pages spare most page faults, and the misses of the TLB that would interrupt a stream.
template <class T>
T* withHugePages(T* memory, [[maybe_unused]] size_t count) {
#ifdef __linux__
  const uintptr_t first = (uintptr_t(memory) + kHugePage - 1) / kHugePage, end = uintptr_t(memory + count) / kHugePage;
  if (first < end) madvise(reinterpret_cast<void*>(first * kHugePage), (end - first) * kHugePage, MADV_HUGEPAGE);
#endif
  return memory;
}

template <class T>
struct CacheAligned {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};
  CacheAligned() = default;
  template <class U>
  CacheAligned(const CacheAligned<U>&) {}
  T* allocate(size_t count) {
    return withHugePages(static_cast<T*>(::operator new(count * sizeof(T), kAlignment)), count);
  }
  void deallocate(T* memory, size_t) { ::operator delete(memory, kAlignment); }
  bool operator==(const CacheAligned&) const { return true; }
};

template <class T>
using AlignedVector = std::vector<T, CacheAligned<T>>;

struct Memory {
  void* data = nullptr;
  size_t bytes = 0;
};

struct Object {
  virtual ~Object() = default;
  virtual Memory memory() { return {}; }
};

// Zeroed at first and never resized, since TypeScript holds views of it.
template <class T>
class Array final : public Object {
 public:
  explicit Array(size_t size) : size_(size), items_(size + 1) {}
  size_t size() const { return size_; }
  T* data() { return items_.data(); }
  const T* data() const { return items_.data(); }
  T& operator[](size_t index) { return items_[index]; }
  const T& operator[](size_t index) const { return items_[index]; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  Memory memory() override { return {data(), size_ * sizeof(T)}; }

 private:
  size_t size_;
  AlignedVector<T> items_;
};

using Doubles = Array<double>;
using Integers = Array<int32_t>;

template <class Range>
void requireIndices(const Range& indices, int64_t lowest, int64_t limit, const char* message) {
  for (auto index : indices) require(index >= lowest && index < limit, message);
}

}  // namespace eddy
