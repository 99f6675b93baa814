# make run | test | build | lint | format | package | clean
# DEBUG=1 builds in build-debug/, against deal.II's own assertions. JOBS=N sets the number of compilers.

DEBUG ?= 0
BUILD := $(if $(filter-out 0,$(DEBUG)),build-debug,build)
TYPE := $(if $(filter-out 0,$(DEBUG)),Debug,Release)
# One a core, as far as there are 2 GB of memory for each.
JOBS ?= $(shell awk -v cores="$$(nproc)" '/^MemTotal/ { n = int($$2 / 1900000); \
          print (n < 1 ? 1 : n < cores ? n : cores) }' /proc/meminfo 2>/dev/null || echo 2)
PROVIDE := sh plugin/cmake/provide.sh

# Open MPI otherwise refuses to run as root, or with more ranks than cores.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OMPI_MCA_rmaps_base_oversubscribe := 1

.PHONY: build run test lint format package clean configure
.NOTPARALLEL:

build: configure
	cmake --build $(BUILD) -j $(JOBS) --target socle_program

run: build
	mpirun -np 2 $(BUILD)/bin/socle run examples/tower-on-raft.toml

test: configure
	cmake --build $(BUILD) -j $(JOBS)
	ctest --test-dir $(BUILD) --output-on-failure --no-tests=error

lint: configure
	@$(PROVIDE) lint
	.ci/lint $(BUILD)

format:
	@$(PROVIDE) lint
	.ci/lint --fix $(BUILD)

package: build
	@$(PROVIDE) package
	cd $(BUILD) && cpack

clean:
	rm -rf build build-debug

configure:
	@$(PROVIDE) build
	@test -f $(BUILD)/build.ninja || cmake -S . -B $(BUILD) -G Ninja -DCMAKE_BUILD_TYPE=$(TYPE)
