#compdef bcnc
# zsh completion for bcnc. Where bcnc offers nothing, file names complete.
_bcnc() {
	local -a offers
	offers=(${(f)"$("${words[1]}" __complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#offers )); then
		compadd -a offers
	else
		_files
	fi
}

if [[ $funcstack[1] == _bcnc ]]; then
	_bcnc "$@" # loaded from a file on fpath
else
	compdef _bcnc bcnc
fi
