# `make` builds firmware.bin with cc65, and `make test` runs test.lua against it.
CHIP = @CHIP@
FAMILY = @FAMILY@
ROM_SIZE = @ROM_SIZE@
CRTMCU ?= $(shell command -v crtmcu || echo '@CRTMCU@')

CFLAGS = -Oir
SOURCES = $(wildcard *.c *.s) kit/startup.s
OBJECTS = $(patsubst %,build/%.o,$(notdir $(SOURCES)))
HEADERS = $(wildcard *.h *.inc kit/*.h kit/*.inc)
MACHINE = --chip $(CHIP) --board board.lua

vpath %.s kit

.PHONY: test coverage run clean
.DELETE_ON_ERROR:

firmware.bin: $(OBJECTS) kit/$(FAMILY).cfg
	ld65 -D __ROM_SIZE__=$(ROM_SIZE) -C kit/$(FAMILY).cfg -Ln firmware.lbl -m firmware.map \
		--dbgfile firmware.dbg -o $@ $(OBJECTS) none.lib

build/%.c.o: %.c $(HEADERS) | build
	cc65 -t none -g $(CFLAGS) -I kit -o build/$<.s $<
	ca65 -g -o $@ build/$<.s

build/%.s.o: %.s $(HEADERS) | build
	ca65 -g -I kit -o $@ $<

build:
	mkdir $@

test: firmware.bin
	"$(CRTMCU)" test test.lua --image firmware.bin $(MACHINE) --each-reading

coverage: firmware.bin
	"$(CRTMCU)" test test.lua --image firmware.bin $(MACHINE) --coverage build/lcov.info --profile -
	genhtml --quiet --branch-coverage -o build/coverage build/lcov.info

run: firmware.bin
	"$(CRTMCU)" run firmware.bin $(MACHINE)

clean:
	rm -rf build firmware.bin firmware.lbl firmware.map firmware.dbg
