# Bash completion for crtmcu. It asks the command, so it has no list of its own.
# shellcheck shell=bash

_crtmcu_options() {
    local help
    help=$("$1" "$2" --help 2>/dev/null)
    # exec's help gives only what it adds to run's.
    [[ $help != *'crtmcu run --help'* ]] || help+=$'\n'$("$1" run --help)
    awk '/^  --/ { print $1 }' <<<"$help"
}

# Prints each ID=CHOICE, for the chip that the line names or else for all.
_crtmcu_readings() {
    local i chip=()
    for ((i = 2; i < COMP_CWORD - 1; i++)); do
        [[ ${COMP_WORDS[i]} != --chip ]] || chip=(--chip "${COMP_WORDS[i + 1]}")
    done
    "$1" readings "${chip[@]}" 2>/dev/null | awk '/^  [a-z0-9-]+=/ { print $1 }'
    echo release=0.1
}

# Bash splits ID=CHOICE into three words. This prints the id if the cursor is past its "=".
_crtmcu_reading_id() {
    local at=$COMP_CWORD
    [[ ${COMP_WORDS[at]} == = ]] || at=$((at - 1))
    if ((at > 2)) && [[ ${COMP_WORDS[at]} == = && ${COMP_WORDS[at - 2]} == --reading ]]; then
        echo "${COMP_WORDS[at - 1]}"
    fi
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
    elif [[ $previous == --reading ]]; then
        choices=$(_crtmcu_readings "$crtmcu")
    elif [[ -n $(_crtmcu_reading_id) ]]; then
        word=${word#=}
        choices=$(_crtmcu_readings "$crtmcu" |
            awk -F= -v id="$(_crtmcu_reading_id)" '$1 == id { print $2 }')
    elif [[ $word == -* ]]; then
        choices=$(_crtmcu_options "$crtmcu" "${COMP_WORDS[1]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _crtmcu crtmcu
