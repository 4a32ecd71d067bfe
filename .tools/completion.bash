# shellcheck shell=bash
# Completes optinet's subcommands, problems and options from its own help; else file names.
_optinet() {
    local word=${COMP_WORDS[COMP_CWORD]} depth=1 choices=""
    [[ ${COMP_WORDS[1]} == generate ]] && depth=2
    if [[ $word == -* ]]; then
        ((depth < COMP_CWORD)) || depth=$((COMP_CWORD - 1))
        choices=$("$1" "${COMP_WORDS[@]:1:depth}" --help 2>/dev/null |
            sed -En 's/^  (-[a-z],)?(--[a-z0-9-]+).*/\2/p')
    elif ((COMP_CWORD <= depth)); then
        choices=$("$1" "${COMP_WORDS[@]:1:COMP_CWORD-1}" --help 2>/dev/null |
            sed -En '/^Subcommands:/,/^$/s/^  ([a-z-]+).*/\1/p')
    elif ((COMP_CWORD == 2)); then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -En '/^  PROBLEM /{s/[A-Z,]//g;p}')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _optinet optinet
