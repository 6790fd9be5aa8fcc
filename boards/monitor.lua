-- The reference board, as `--board monitor` fits it. Copy this file to add parts or wires to it.
-- docs/boards.md lists its parts.

reference_board("monitor")
