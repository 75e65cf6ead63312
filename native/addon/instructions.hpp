// Chooses among the copies of the kernel that this addon holds, by what the processor can run.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "../kernel.h"

namespace instructions {

// From the narrowest to the widest.
enum Set { kBaseline, kAvx2, kAvx512, kSets };
inline constexpr const char* kNames[kSets] = {"baseline", "avx2", "avx512"};

#ifdef __x86_64__
struct Registers {
  uint32_t eax, ebx, ecx, edx;
};

// Not __builtin_cpu_supports, since clang-cl does not link the runtime behind it.
inline Registers cpuid(uint32_t leaf) {
  Registers out;
  asm("cpuid" : "=a"(out.eax), "=b"(out.ebx), "=c"(out.ecx), "=d"(out.edx) : "a"(leaf), "c"(0));
  return out;
}

// The processor must have the instructions, and the operating system must save their registers.
inline Set widestRunnable() {
  constexpr uint32_t kFmaXsaveAvxF16c = 1u << 12 | 1u << 27 | 1u << 28 | 1u << 29, kAvx2Bit = 1u << 5;
  constexpr uint32_t kAvx512FDqBwVl = 1u << 16 | 1u << 17 | 1u << 30 | 1u << 31;
  constexpr uint32_t kSavesYmm = 0x06, kSavesZmm = 0xe6;
  const auto has = [](uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; };
  if (cpuid(0).eax < 7 || !has(cpuid(1).ecx, kFmaXsaveAvxF16c)) return kBaseline;
  uint32_t saved;
  asm volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
  const uint32_t extended = cpuid(7).ebx;
  if (!has(saved, kSavesYmm) || !has(extended, kAvx2Bit)) return kBaseline;
  return has(saved, kSavesZmm) && has(extended, kAvx512FDqBwVl) ? kAvx512 : kAvx2;
}
#else
inline Set widestRunnable() { return kBaseline; }
#endif

using Entry = const EddyInterface* (*)();

// Null for a copy that was not built.
inline Entry entryOf([[maybe_unused]] int set) {
#ifdef EDDY_HAS_baseline
  if (set == kBaseline) return eddy_interface_baseline;
#endif
#ifdef EDDY_HAS_avx2
  if (set == kAvx2) return eddy_interface_avx2;
#endif
#ifdef EDDY_HAS_avx512
  if (set == kAvx512) return eddy_interface_avx512;
#endif
  return nullptr;
}

// The widest copy that the processor can run and that is no wider than `limit`, the value of EDDYLINE_INSTRUCTIONS.
inline const EddyInterface* choose(const std::string& limit) {
  int allowed = limit.empty() || limit == "all" ? kSets - 1 : -1;
  for (int set = 0; set < kSets; set++)
    if (limit == kNames[set]) allowed = set;
  if (allowed < 0)
    throw std::invalid_argument("EDDYLINE_INSTRUCTIONS must be baseline, avx2, avx512 or all, not \"" + limit + "\"");
  const int runnable = widestRunnable(), widest = allowed < runnable ? allowed : runnable;
  for (int set = widest; set >= 0; set--)
    if (entryOf(set)) return entryOf(set)();
  int built = widest;
  while (built + 1 < kSets && !entryOf(built)) built++;
  throw std::runtime_error(std::string("it was built for ") + kNames[built] + ", which " +
                           (built > runnable ? "this processor lacks" : "EDDYLINE_INSTRUCTIONS rules out") +
                           " (build it again with EDDYLINE_INSTRUCTIONS=" + kNames[widest] + ")");
}

}  // namespace instructions
