# Bash completion for crtmcu. It asks the command, so it has no list of its own.
# shellcheck shell=bash

_crtmcu_options() {
    local help
    help=$("$1" "$2" --help 2>/dev/null)
    # exec's help gives only what it adds to run's.
    [[ $help != *'crtmcu run --help'* ]] || help+=$'\n'$("$1" run --help)
    awk '/^  --/ { print $1 }' <<<"$help"
}

_crtmcu() {
    local crtmcu=${1/#\~\//$HOME/} word=$2 previous=$3 choices=
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        choices=$("$crtmcu" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')
        [[ $word != -* ]] || choices='--help --version'
    elif [[ $previous == -- ]]; then
        choices=$(compgen -c -- "$word")
    elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' -- '* ]]; then
        return
    elif [[ $previous == --chip ]]; then
        choices=$("$crtmcu" chips 2>/dev/null | awk 'NR > 1 { print $1 }')
    elif [[ $word == -* ]]; then
        choices=$(_crtmcu_options "$crtmcu" "${COMP_WORDS[1]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _crtmcu crtmcu
