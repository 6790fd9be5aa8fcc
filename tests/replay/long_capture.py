#!/usr/bin/env python3
"""Writes a VCD of BYTES or a little more: 400 kHz reads of a blank 24C02. See docs/replay.md."""
import sys

edges = ['0"']
for byte, nak in [(0xA1, 0)] + [(0xFF, 0)] * 255 + [(0xFF, 1)]:
    for bit in f"{byte:08b}{nak}":
        edges += [f'0! {bit}"', "1!"]
edges += ['0! 0"', "1!", '1"']
transfer = "".join(f"#%d {edge}\n" for edge in edges)

size = sys.stdout.write(
    '$timescale 1 ns $end $var wire 1 ! SCL $end $var wire 1 " SDA $end $enddefinitions $end\n'
    '#0 1! 1"\n'
)
time = 1250
while size < int(sys.argv[1]):
    end = time + 1250 * len(edges)
    size += sys.stdout.write(transfer % tuple(range(time, end, 1250)))
    time = end
