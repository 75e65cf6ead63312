# A standalone module, since the JavaScript glue of Debian's Emscripten fails under Node 20.
SOURCES := $(shell cd .. && node scripts/kernel-sources.mjs) wasm/entry.cpp wasm/allocate.cpp
OBJECTS := $(SOURCES:%.cpp=build/%.o)
FLAGS := -O3 -msimd128 -fwasm-exceptions
COMPILE := em++ -std=c++20 $(FLAGS) -Wall -Wextra $(EDDYLINE_CXXFLAGS) -DEDDY_INSTRUCTIONS=baseline
# Newer versions of Emscripten give a stack of 64 kB, and one element kernel takes more.
LINK := em++ $(FLAGS) -sTOTAL_STACK=5MB --no-entry -sSTANDALONE_WASM=1 -sALLOW_MEMORY_GROWTH=1 -sMAXIMUM_MEMORY=4GB -sABORTING_MALLOC=0

../dist/browser/eddyline.wasm: $(OBJECTS) build/LINK
	@mkdir -p $(@D)
	$(LINK) $(OBJECTS) -o $@

# These spell out their SIMD or need none. Compiled for size, they keep the browser's first download under 500 kB.
SMALL := units/fem units/krylov krylov/jacobian
$(SMALL:%=build/native/%.o): OWN_FLAGS := -O2 -fno-vectorize -mllvm -unroll-runtime=false -mllvm -unroll-allow-partial=false
# Unless the integrands' small loops are unrolled early, their tensors stay in memory and a residual takes 40% longer.
build/native/fem/integrands.o: OWN_FLAGS := -mllvm -unroll-threshold=2000 -mllvm -inline-threshold=3000
$(SMALL:%=build/native/%.o) build/native/fem/integrands.o: Makefile

build/%.o: ../%.cpp build/COMPILE
	@mkdir -p $(@D)
	@echo "  CXX(wasm) $*.cpp"
	$(COMPILE) $(OWN_FLAGS) -MMD -MP -c $< -o $@

# Each holds its command and is touched only when that changes, so that new flags build again.
build/COMPILE build/LINK: always
	@mkdir -p $(@D)
	@echo '$($(@F))' | cmp -s - $@ || echo '$($(@F))' > $@

.PHONY: always
-include $(OBJECTS:.o=.d)
