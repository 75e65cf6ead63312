// The objects and threads of one simulation.
#pragma once

#include <memory>
#include <string>

#include "../kernel.h"
#include "object.hpp"
#include "threads.hpp"

namespace eddy {

class Context {
 public:
  Threads threads;
  double arguments[EDDY_MAX_ARGUMENTS] = {};
  std::string message;

  // Handle 0 stands for "none".
  int adopt(std::shared_ptr<Object> object) {
    if (unused_.empty()) {
      objects_.push_back(std::move(object));
      return int(objects_.size());
    }
    const int handle = unused_.back();
    unused_.pop_back();
    objects_[handle - 1] = std::move(object);
    return handle;
  }

  void release(double handle) {
    require(find(handle), "released an object that does not exist");
    objects_[size_t(handle) - 1].reset();
    unused_.push_back(int(handle));
  }

  Object* find(double handle) const {
    return handle >= 1 && handle <= double(objects_.size()) ? objects_[size_t(handle) - 1].get() : nullptr;
  }

  template <class T>
  T& get(double handle) const {
    T* object = dynamic_cast<T*>(find(handle));
    require(object, "a handle names no object of the expected kind");
    return *object;
  }

  template <class T>
  std::shared_ptr<T> share(double handle) const {
    T* object = &get<T>(handle);
    return {objects_[size_t(handle) - 1], object};
  }

 private:
  std::vector<std::shared_ptr<Object>> objects_;
  std::vector<int> unused_;
};

}  // namespace eddy
