// A large array that starts unwritten, so that the thread that fills a page is the first to use it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include "../core/object.hpp"

namespace eddy {

template <class T>
class Buffer {
 public:
  // A size may be beyond size_t in WASM, so it comes as a double.
  explicit Buffer(double size) {
    if (size >= double((SIZE_MAX - kHugePage) / sizeof(T))) throw std::bad_alloc();
    size_ = size_t(size);
#ifdef __linux__
    if (size_ * sizeof(T) >= kHugePage) alignment_ = std::align_val_t(kHugePage);
#endif
    data_ = withHugePages(static_cast<T*>(::operator new(size_ * sizeof(T), alignment_)), size_);
  }
  Buffer(const Buffer&) = delete;
  ~Buffer() { ::operator delete(data_, alignment_); }

  size_t size() const { return size_; }
  T* data() const { return data_; }

 private:
  std::align_val_t alignment_{64};
  size_t size_;
  T* data_;
};

}  // namespace eddy
