# The addon of the PETSc back end: the kernel's finite elements and this folder, for one instruction set.
# scripts/build-petsc.mjs runs it from the project's root, and sets INSTRUCTIONS, VECTOR_FLAGS, INCLUDES, PETSC_FLAGS
# and PETSC_LIBRARIES. SERIAL, if set, is a folder with the serial addon's objects.
OUT := build/petsc
UNITS := $(addprefix native/units/,fem.cpp krylov.cpp sparse.cpp)
IN_UNITS := $(patsubst ../%,native/%,$(shell cut -s -d'"' -f2 $(UNITS)))
# The binding is linked first and has no vector flags, so that on an older processor it can say what is wrong.
FOLDERS := $(addprefix native/,addon petsc krylov fem sparse core)
SOURCES := $(filter-out $(IN_UNITS),$(wildcard $(FOLDERS:%=%/*.cpp))) $(UNITS)
REUSED := $(if $(SERIAL),$(filter-out native/addon/% native/petsc/% native/core/interface.cpp,$(SOURCES)))
OBJECTS := $(patsubst %.cpp,$(OUT)/%.o,$(filter-out $(REUSED),$(SOURCES)))
LINKED := $(OBJECTS) $(REUSED:%.cpp=$(SERIAL)/%.o)
# As in binding.gyp.
NAMESPACE := $(if $(filter baseline,$(INSTRUCTIONS)),,-Deddy=eddy_$(INSTRUCTIONS))
COMPILE := $(CXX) -std=c++20 -O3 -fPIC -fvisibility=hidden -fno-math-errno -ffp-contract=fast \
	-Wall -Wextra $(EDDYLINE_CXXFLAGS) $(INCLUDES) $(PETSC_FLAGS) -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX \
	-DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DEDDY_PETSC -DEDDY_INSTRUCTIONS=$(INSTRUCTIONS) -DEDDY_HAS_$(INSTRUCTIONS) \
	$(NAMESPACE)

$(OUT)/eddyline.node: $(LINKED)
	$(CXX) -shared $(LINKED) $(PETSC_LIBRARIES) -pthread -o $@

$(OUT)/%.o: %.cpp $(OUT)/COMPILE
	@mkdir -p $(@D)
	@echo "  CXX(petsc) $<"
	$(COMPILE) $(if $(filter native/addon/%,$<),,$(VECTOR_FLAGS)) -MMD -MP -c $< -o $@

# It holds the command and is touched only when that changes, so that new flags build again.
$(OUT)/COMPILE: always
	@mkdir -p $(@D)
	@echo '$(COMPILE)' | cmp -s - $@ || echo '$(COMPILE)' > $@

count:
	@echo $(words $(OBJECTS))

.PHONY: always count
-include $(OBJECTS:.o=.d)
