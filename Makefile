# make run | test | build | python | lint | format | docs | package | bench | fuzz | clean
# DEBUG=1 builds in build-debug/, against deal.II's own assertions. SANITIZE=1 builds in build-sanitize/, with the
# address and undefined-behaviour sanitizers. JOBS=N sets the number of compilers.

DEBUG ?= 0
SANITIZE ?= 0
BUILD := build$(if $(filter-out 0,$(DEBUG)),-debug)$(if $(filter-out 0,$(SANITIZE)),-sanitize)
TYPE := $(if $(filter-out 0,$(DEBUG)),Debug,Release)
# One a core, as far as there are 2 GB of memory for each.
JOBS ?= $(shell awk -v cores="$$(nproc)" '/^MemTotal/ { n = int($$2 / 1900000); \
          print (n < 1 ? 1 : n < cores ? n : cores) }' /proc/meminfo 2>/dev/null || echo 2)
PROVIDE := sh plugin/cmake/provide.sh

# Open MPI otherwise refuses to run as root, or with more ranks than cores. Version 5 has a new name for the latter.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OMPI_MCA_rmaps_base_oversubscribe := 1
export PRTE_MCA_rmaps_default_mapping_policy := :oversubscribe

.PHONY: build python with-python run test lint format docs package bench fuzz clean configure
.NOTPARALLEL:

build: configure
	cmake --build $(BUILD) -j $(JOBS) --target socle_program

run: build
	mpirun -np 2 $(BUILD)/bin/socle run examples/building.toml

# The package in $(BUILD)/python, for the interpreter PYTHON. The tests and the .deb take the system's own.
SYSTEM_PYTHON := $(firstword $(wildcard /usr/bin/python3) python3)
PYTHON ?= python3
python: with-python
	cmake --build $(BUILD) -j $(JOBS) --target socle_python

# The sanitizers' runtime cannot be loaded into a running interpreter.
test package lint bench: PYTHON = $(SYSTEM_PYTHON)
with-python: configure
	@$(PROVIDE) python
	@cmake -S . -B $(BUILD) -DSOCLE_PYTHON_MODULE=$(if $(filter 0,$(SANITIZE)),ON,OFF) \
	  -DSOCLE_PYTHON="$$($(PYTHON) -c 'import sys; print(sys.executable)')" >/dev/null

test: with-python
	@$(PROVIDE) test
	cmake --build $(BUILD) -j $(JOBS)
	ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --no-tests=error

lint: with-python
	@$(PROVIDE) lint
	.ci/lint $(BUILD)

format:
	@$(PROVIDE) lint
	.ci/lint --fix $(BUILD)

# The pages that are made from the reader's declarations, the verification cases and the public headers.
docs: build
	$(BUILD)/bin/socle schema >docs/socle.schema.json
	$(BUILD)/bin/socle schema --markdown >docs/keys.md
	$(BUILD)/bin/socle verify --markdown >docs/verification.md
	python3 plugin/package/api_reference.py >docs/api.md

package: with-python
	@$(PROVIDE) package
	cmake --build $(BUILD) -j $(JOBS) --target socle_program socle_regions socle_python
	cd $(BUILD) && cpack

# The last release, which the benchmarks run beside this build. RELEASED may name one that is built already.
RELEASE := ddf1b79
RELEASED ?= $(BUILD)/$(RELEASE)/build/bin/socle
$(BUILD)/$(RELEASE)/build/bin/socle:
	mkdir -p $(BUILD)/$(RELEASE)
	git archive $(RELEASE) | tar -x -C $(BUILD)/$(RELEASE)
	$(MAKE) -C $(BUILD)/$(RELEASE) build DEBUG=0 SANITIZE=0

# ROWS picks some of the benchmarks. The peers are installed in the build folder.
bench: build python $(if $(filter piles buildings release,$(ROWS)),$(RELEASED))
	@$(PROVIDE) bench
	test -d $(BUILD)/peers || /usr/bin/python3 -m venv --system-site-packages $(BUILD)/peers
	$(BUILD)/peers/bin/pip install -q -r verification/benchmarks/peers/requirements.txt
	PYTHONPATH=$(abspath $(BUILD))/python $(BUILD)/peers/bin/python verification/benchmarks/bench.py $(BUILD)/bin/socle $(RELEASED) $(ROWS)

# READERS picks some of them, and FUZZ_SECONDS is the time for each.
READERS ?= model expression csv dxf mesh
FUZZ_SECONDS ?= 600
fuzz:
	@$(PROVIDE) build && $(PROVIDE) fuzz
	cmake -S tests/fuzz -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER=clang++
	cmake --build build-fuzz -j $(JOBS)
	tests/fuzz/run build-fuzz $(FUZZ_SECONDS) $(READERS)

clean:
	rm -rf build build-debug build-sanitize build-debug-sanitize build-fuzz

configure:
	@$(PROVIDE) build
	@test -f $(BUILD)/build.ninja || cmake -S . -B $(BUILD) -G Ninja -DCMAKE_BUILD_TYPE=$(TYPE) -DSOCLE_SANITIZE=$(SANITIZE)
