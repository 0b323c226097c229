" Vim syntax file for the .bcn models of bcnc.
scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax case ignore

" A word is a keyword only where a name could not stand, so not before these.
let s:time = '\(\s*t\s*%(\+\s*1\s*)?\)'
let s:afterName = '[][''′’,=&|^*%+<>?:)]'

" Of two matches at one place, the later wins.
syntax match bcnOperator /[-+*\/%<>=!~&|^?:¬∧∨⊕⊻→↔≠≤≥−'′’]\|\.\./
syntax match bcnNumber /\v%(<\d+%(\.\d+)?|\.@1<!\.\d+)%(e-?\d+)?>/
syntax match bcnMatrix /\v%(\\?<delta|δ)_?%(\{\d+\}|[0-9₀-₉]+)\ze\s*\[/
execute 'syntax match bcnStatement /\v%(%(^|[;{])\s*)@<=<(input|external|disturbance|random|state|memory|output|let|const|for|require|assume|request|initial|waive|prefer|minimize|maximize|asynchronous)>%(\s*%(' . s:time . '\s*)?' . s:afterName . ')@!/'
execute 'syntax match bcnConnective /\v%(%(\k|[])"])\s*)@<=%(<%(not|and|or|xor)\s+)@<!<(in|when|with)>%(\s*%($|' . s:afterName . '))@!/'
execute 'syntax match bcnFunction /\v<(min|max|any|all|sum|ref)%(\s*\()@=%(\s*' . s:time . ')@!/'
syntax keyword bcnWordOperator not and xor or
syntax keyword bcnBoolean true false
syntax match bcnQuoted /"\%([^"]\|""\)*"/
syntax match bcnComment /\%(#\|\/\/\).*/ contains=@Spell

highlight default link bcnStatement Statement
highlight default link bcnConnective Statement
highlight default link bcnFunction Function
highlight default link bcnMatrix Function
highlight default link bcnOperator Operator
highlight default link bcnWordOperator Operator
highlight default link bcnBoolean Boolean
highlight default link bcnNumber Number
highlight default link bcnQuoted Identifier
highlight default link bcnComment Comment

unlet s:time s:afterName
let b:current_syntax = 'bcn'
