#!/bin/sh
# Prints the man page, made from the help of the command that is given: `man.sh build/crtmcu`.
set -eu

crtmcu=$1

# A help text is a usage line, prose, tables with their terms at column 3, and examples.
# shellcheck disable=SC2016 # the backquotes are the help's own
to_roff() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/`\([^`]*\)`/\\fB\1\\fR/g' | awk '
        function text(line) { sub(/^ +/, "", line); print "\\&" line }
        /^Usage: / { print "\\fB" substr($0, 8) "\\fR"; next }
        /^$/ { if (example) print ".EE\n.RE"; example = 0; gap = 1; next }
        example { print "\\&" substr($0, 3); next }
        /^  [^ ]/ {
            gap = 0
            print ".TP"
            row = substr($0, 3)
            if (!match(row, /  +/) && !match(row, / [A-Z][a-z ]/)) match(row, / |$/)
            print "\\fB" substr(row, 1, RSTART - 1) "\\fR"
            if (RSTART <= length(row)) text(substr(row, RSTART))
            next
        }
        gap { print ".PP"; gap = 0 }
        { text($0) }
        /^Example.*:$/ { print ".RS\n.EX"; example = 1 }
        END { if (example) print ".EE\n.RE" }'
}

overview=$("$crtmcu" --help)
cat <<END
.TH CRTMCU 1 "" "$("$crtmcu" --version)" "User Commands"
.nr HY 0
.nh
.ad l
.SH NAME
crtmcu \\- simulate the 6502 microcontrollers of CRT monitors
.SH SYNOPSIS
END
printf '%s\n' "$overview" | sed 1q | to_roff
echo .SH DESCRIPTION
printf '%s\n' "$overview" | sed 1,2d | to_roff
echo .SH COMMANDS
for name in $(printf '%s\n' "$overview" | awk '/^  [a-z]/ { print $1 }'); do
    echo ".SS $name"
    "$crtmcu" "$name" --help | to_roff
done
cat <<'END'
.SH FILES
Under the prefix of the installation, such as /usr or /usr/local:
.TP
.I share/doc/crtmcu
The manual, beginning with README.md.
.TP
.I share/crtmcu
The firmware kit and its examples, the reference board, and the extension for VS Code.
END
