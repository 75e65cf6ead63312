// How terms are read from TypeScript, and kept.
#pragma once

#include <list>
#include <optional>
#include <string_view>
#include <tuple>

#include "../../core/context.hpp"
#include "../coefficient.hpp"

namespace eddy {

// Names cross the C interface as their FNV-1a hashes.
constexpr uint32_t hashOf(std::string_view name) {
  uint32_t hash = 0x811c9dc5;
  for (char letter : name) hash = (hash ^ uint8_t(letter)) * 0x01000193;
  return hash;
}

using Dependences = std::list<std::vector<Coefficient::Dependence>>;

// Reads and checks the numbers that src/kernel/form.ts wrote.
class TermReader {
 public:
  // A coefficient may depend on `scalars` fields, and points into `dependences`.
  TermReader(const Context& context, std::span<const double> numbers, int scalars, Dependences& dependences)
      : context_(context), numbers_(numbers), scalars_(scalars), dependences_(dependences) {}

  // Sets the number of values that the next coefficients must have.
  TermReader& forPoints(size_t points) {
    points_ = points;
    return *this;
  }

  bool isAtEnd() const { return used_ == numbers_.size(); }

  double number() {
    require(!isAtEnd(), "a term has too few arguments");
    return numbers_[used_++];
  }

  int integer(int lowest, int limit) {
    const double value = number();
    require(value >= lowest && value < limit, "a term's argument is out of range");
    return int(value);
  }

  // The entries of an array of at least that length, or null for none.
  const double* array(size_t length) {
    const double handle = number();
    if (handle == 0) return nullptr;
    const Doubles& values = context_.get<Doubles>(handle);
    require(values.size() >= length, "an array is too short for its form");
    return values.data();
  }

  Coefficient coefficient() {
    const PointValues base = pointValues();
    const int count = integer(0, scalars_ + 2);
    if (count == 0) return {base, {}};
    auto& list = dependences_.emplace_back();
    for (int i = 0; i < count; i++) list.push_back({integer(Coefficient::kShearRate, scalars_), pointValues()});
    return {base, list};
  }

 private:
  PointValues pointValues() { return {number(), array(points_)}; }

  const Context& context_;
  std::span<const double> numbers_;
  size_t points_ = 0, used_ = 0;
  int scalars_;
  Dependences& dependences_;
};

template <class... Optionals>
struct TermsOnCell {
  std::tuple<Optionals...> terms;

  template <class Visit>
  EDDY_INLINE void forEach(const Visit& visit) const {
    [&]<size_t... I>(std::index_sequence<I...>) EDDY_INLINE_LAMBDA {
      ((std::get<I>(terms) ? visit(*std::get<I>(terms)) : void()), ...);
    }
    (std::index_sequence_for<Optionals...>{});
  }
};

// At most one of each kind of term. The kinds are known at compile time, so all fuse into one loop over the points.
template <class... Terms>
class TermList {
 public:
  template <class Term>
  void set(const Term& term) {
    std::get<std::optional<Term>>(terms_) = term;
  }

  // False if no kind has that name.
  bool read(double name, TermReader& in) { return (readIfNamed<Terms>(name, in) || ...); }

  bool isEmpty() const { return !(find<Terms>() || ...); }

  template <class... Some>
  bool hasOnly() const {
    return (int(bool(find<Terms>())) + ...) == (int(bool(find<Some>())) + ...);
  }

  template <class Term>
  const std::optional<Term>& find() const {
    return std::get<std::optional<Term>>(terms_);
  }

  // Calls visit(term) for each that is present, in the order of the kinds.
  template <class Visit>
  EDDY_INLINE void forEach(const Visit& visit) const {
    ((find<Terms>() ? visit(*find<Terms>()) : void()), ...);
  }

  // A term with a method `onCell` is replaced by the term that this returns. The result refers to the others.
  template <class Cell>
  EDDY_INLINE auto onCell(const Cell& cell) const {
    return TermsOnCell<decltype(bind(find<Terms>(), cell))...>{{bind(find<Terms>(), cell)...}};
  }

 private:
  template <class Term, class Cell>
  EDDY_INLINE static decltype(auto) bind(const std::optional<Term>& term, const Cell& cell) {
    if constexpr (requires { term->onCell(cell); }) {
      return term ? std::optional(term->onCell(cell)) : std::nullopt;
    } else {
      return term;
    }
  }

  template <class Term>
  bool readIfNamed(double name, TermReader& in) {
    if (name != std::integral_constant<uint32_t, hashOf(Term::kName)>::value) return false;
    require(!find<Term>(), "a form has a term twice");
    set(Term::read(in));
    return true;
  }

  std::tuple<std::optional<Terms>...> terms_;
};

}  // namespace eddy
