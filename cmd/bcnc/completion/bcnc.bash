# bash completion for bcnc. Where bcnc offers nothing, file names complete.
_bcnc() {
	local IFS=$'\n'
	COMPREPLY=($("${COMP_WORDS[0]}" __complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _bcnc bcnc
