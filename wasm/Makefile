# A standalone module, since the JavaScript glue of Debian's Emscripten fails under Node 20.
SOURCES := $(shell cd .. && node scripts/kernel-sources.mjs) wasm/entry.cpp
OBJECTS := $(SOURCES:%.cpp=build/%.o)
FLAGS := -O3 -msimd128 -fwasm-exceptions

build/eddyline.wasm: $(OBJECTS)
	em++ $(FLAGS) --no-entry -sSTANDALONE_WASM=1 -sALLOW_MEMORY_GROWTH=1 -sMAXIMUM_MEMORY=4GB -sABORTING_MALLOC=0 $^ -o $@

build/%.o: ../%.cpp Makefile
	@mkdir -p $(@D)
	em++ -std=c++20 $(FLAGS) -Wall -Wextra $(EDDYLINE_CXXFLAGS) -DEDDY_INSTRUCTIONS=baseline -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
