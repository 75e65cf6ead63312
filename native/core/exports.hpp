// Turns a plain C++ function into one that the C interface can call.
//
// Parameters: numbers; `T&` or `std::shared_ptr<T>` for an object; `T*` for an object or none; `Context&` and
// `Threads&`, which take no argument; and, last, `Rest` for all remaining numbers.
// Results: nothing, a number, or a `std::shared_ptr` to a new object, which becomes a handle.
#pragma once

#include <limits>
#include <tuple>
#include <type_traits>

#include "context.hpp"

namespace eddy {

struct Rest {
  const double* values;
  size_t size;
};

class ArgumentReader {
 public:
  ArgumentReader(Context& context, int count) : context_(context), count_(count) {}

  template <class P>
  P read() {
    using Plain = std::remove_cv_t<std::remove_reference_t<P>>;
    if constexpr (std::is_same_v<Plain, Context>) {
      return context_;
    } else if constexpr (std::is_same_v<Plain, Threads>) {
      return context_.threads;
    } else if constexpr (std::is_same_v<Plain, Rest>) {
      const Rest rest{context_.arguments + used_, size_t(count_ - used_)};
      used_ = count_;
      return rest;
    } else if constexpr (std::is_integral_v<Plain>) {
      const double value = next();
      require(value >= double(std::numeric_limits<Plain>::min()) && value <= double(std::numeric_limits<Plain>::max()),
              "an integer argument is out of range");
      return Plain(value);
    } else if constexpr (std::is_floating_point_v<Plain>) {
      return Plain(next());
    } else if constexpr (std::is_pointer_v<Plain>) {
      const double handle = next();
      return handle == 0 ? nullptr : &context_.get<std::remove_pointer_t<Plain>>(handle);
    } else if constexpr (std::is_reference_v<P>) {
      return context_.get<Plain>(next());
    } else {
      return context_.share<typename Plain::element_type>(next());
    }
  }

  void finish() const { require(used_ == count_, "too many arguments"); }

 private:
  double next() {
    require(used_ < count_, "too few arguments");
    return context_.arguments[used_++];
  }

  Context& context_;
  int count_, used_ = 0;
};

class Exports {
 public:
  struct Entry {
    const char* name;
    void (*function)();
    double (*invoke)(void (*)(), Context&, int);
  };
  std::vector<Entry> entries;

  // `function` is a function or a lambda without captures.
  template <class Function>
  void add(const char* name, Function function) {
    addPointer(name, +function);
  }

 private:
  template <class Result, class... Parameters>
  void addPointer(const char* name, Result (*function)(Parameters...)) {
    entries.push_back({name, reinterpret_cast<void (*)()>(function), &invoke<Result, Parameters...>});
  }

  template <class Result, class... Parameters>
  static double invoke(void (*erased)(), Context& context, int count) {
    const auto function = reinterpret_cast<Result (*)(Parameters...)>(erased);
    ArgumentReader reader(context, count);
    std::tuple<Parameters...> arguments{reader.read<Parameters>()...};
    reader.finish();
    if constexpr (std::is_void_v<Result>) {
      std::apply(function, arguments);
      return 0;
    } else if constexpr (std::is_arithmetic_v<Result>) {
      return double(std::apply(function, arguments));
    } else {
      return context.adopt(std::apply(function, arguments));
    }
  }
};

}  // namespace eddy
