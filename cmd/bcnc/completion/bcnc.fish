# fish completion for bcnc. Where bcnc offers nothing, file names complete.
function __bcnc_offers
    set -l words (commandline -opc)
    set -l last (commandline -ct)
    $words[1] __complete $words[2..-1] "$last" 2>/dev/null
end
complete -c bcnc -n '__bcnc_offers | string length -q' -f -a '(__bcnc_offers)'
