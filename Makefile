# A thin front for CMake. The default, demo, test, fuzz and bench targets install what is missing.
JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure --no-tests=error --timeout 1500 -j $(JOBS) --test-dir

# For `make install`, which also honours DESTDIR.
PREFIX ?= /usr/local

# For `make fuzz`: how long each target runs, and which. Default: all.
SECONDS = 600
TARGET =

# $(call build,FOLDER,OPTIONS)
build = cmake -S . -B $(1) -G Ninja $(2) >/dev/null && cmake --build $(1) -- --quiet

.PHONY: all demo test check sanitize fuzz fuzz-short fuzzers lint bench docs clean
.PHONY: install deb check-packages check-docs setup-build setup-test
.NOTPARALLEL:

all: setup-build
	@$(call build,build,-DCRTMCU_TESTS=OFF)

demo: all
	@scripts/demo.sh

# Not every shell expands the ~ in PREFIX=~/x. A manifest that root owns would stop later installs.
install: all
	@DESTDIR="$(DESTDIR)" cmake --install build --prefix "$(PREFIX:~/%=$(HOME)/%)"
	@rm -f build/install_manifest.txt

deb: all
	@cd build && cpack

test: setup-test all check check-docs check-packages sanitize fuzz-short lint

check:
	@$(call build,build-check,-DCRTMCU_WERROR=ON)
	$(CTEST) build-check
	@grep -h '^skipped:' build-check/Testing/Temporary/LastTest.log | sort -u

check-docs: all
	@python3 -B tests/docs/test_checks.py -q
	@python3 -B tests/docs/links.py
	@python3 -B tests/docs/commands.py

check-packages: all
	@tests/packages/check.sh

# This build also takes the CPU's plain-C dispatch, which other compilers get.
sanitize:
	@$(call build,build-sanitize,-DCRTMCU_WERROR=ON -DCRTMCU_SANITIZE=ON \
		-DCMAKE_C_FLAGS=-DCRTMCU_PLAIN_SWITCH)
	$(CTEST) build-sanitize

fuzzers:
	@$(call build,build-fuzz,-DCRTMCU_FUZZ=ON -DCRTMCU_TESTS=OFF -DCMAKE_C_COMPILER=clang \
		-DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS='-O1 -DCRTMCU_PLAIN_SWITCH')

fuzz: setup-test fuzzers
	@scripts/fuzz.sh $(SECONDS) $(TARGET)

fuzz-short: fuzzers
	@scripts/fuzz.sh short $(TARGET)

lint: all
	@$(call build,build-check,-DCRTMCU_WERROR=ON)
	@scripts/lint.sh
	@scripts/docs.sh --check

bench: setup-test
	@$(call build,build-check,-DCRTMCU_WERROR=ON)
	@build-check/bench/bench
	@build-check/bench/step_back

docs: all
	@scripts/docs.sh

clean:
	rm -rf build build-check build-sanitize build-fuzz

setup-build setup-test:
	@scripts/setup.sh $(@:setup-%=%)
