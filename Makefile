# A thin front for CMake. The default, web, demo, test, fuzz and bench targets install what they lack.
JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure --no-tests=error --timeout 1500 -j $(JOBS) --test-dir

# For `make install`, which also honours DESTDIR.
PREFIX ?= /usr/local

# For `make fuzz`: how long each target runs, and which. Default: all.
SECONDS = 600
TARGET =

# $(call build,FOLDER,OPTIONS[,TARGETS])
build = cmake -S . -B $(1) -G Ninja $(2) >/dev/null && cmake --build $(1) -- --quiet $(3)

# $(call run_tests,FOLDER,SELECTION) also lists the tests that were skipped for lack of data.
run_tests = $(CTEST) $(1) $(2) && grep -h '^skipped:' $(1)/Testing/Temporary/LastTest.log | sort -u

.PHONY: all demo test check sanitize fuzz fuzz-short fuzzers lint bench docs clean
.PHONY: web setup-web install deb check-packages check-docs check-slow build-tests setup-build setup-test
.NOTPARALLEL:

# The tests share this build. Once they have been turned on in it, they stay on.
all: setup-build
	@$(call build,build,$(if $(wildcard build/build.ninja),,-DCRTMCU_TESTS=OFF) $(WERROR),product)

web: setup-web all
	@cmake --build build --target web -- --quiet

demo: all
	@scripts/demo.sh

# Not every shell expands the ~ in PREFIX=~/x. A manifest that root owns would stop later installs.
install: web
	@DESTDIR="$(DESTDIR)" cmake --install build --prefix "$(PREFIX:~/%=$(HOME)/%)"
	@rm -f build/install_manifest.txt

deb: web
	@cd build && cpack

# docs/testing.md describes the stages. With -Werror from the first, nothing is compiled twice.
test: WERROR = -DCRTMCU_WERROR=ON
test: setup-test all check check-slow check-docs check-packages sanitize fuzz-short lint

build-tests:
	@$(call build,build,-DCRTMCU_TESTS=ON -DCRTMCU_WERROR=ON)

check: build-tests
	@$(call run_tests,build,-LE slow)

check-slow: build-tests web
	@$(call run_tests,build,-L slow)

check-docs: all
	@python3 -B tests/docs/test_checks.py -q
	@python3 -B tests/docs/links.py
	@python3 -B tests/docs/commands.py

check-packages: all
	@tests/packages/check.sh

# This build also takes the CPU's plain-C dispatch, which other compilers get.
sanitize:
	@$(call build,build-sanitize,-DCRTMCU_WERROR=ON -DCRTMCU_SANITIZE=ON \
		-DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS='-O1 -DCRTMCU_PLAIN_SWITCH' \
		-DCMAKE_C_FLAGS_DEBUG=-g1)
	@$(call run_tests,build-sanitize,-LE unsanitized)

fuzzers:
	@$(call build,build-fuzz,-DCRTMCU_FUZZ=ON -DCRTMCU_TESTS=OFF -DCMAKE_C_COMPILER=clang \
		-DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS='-O1 -DCRTMCU_PLAIN_SWITCH')

fuzz: setup-test fuzzers
	@scripts/fuzz.sh $(SECONDS) $(TARGET)

fuzz-short: fuzzers
	@scripts/fuzz.sh short $(TARGET)

lint: build-tests
	@scripts/lint.sh
	@scripts/docs.sh --check

bench: setup-test build-tests
	@build/bench/bench
	@build/bench/step_back
	@build/bench/system_calls

docs: all
	@scripts/docs.sh

clean:
	rm -rf build build-sanitize build-fuzz

setup-build setup-web setup-test:
	@scripts/setup.sh $(@:setup-%=%)
