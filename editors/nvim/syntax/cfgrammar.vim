" Highlighting while there is no tree-sitter parser. Only a closed block comment reaches past the end of a line.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255

syntax match cfgrammarOperator /[-−–—]\{1,3}>\|[→⟶⇒|]\|::=/
syntax match cfgrammarString /'\%(\\'\%([^ \t'|]*'\)\@=\|[^']\)*'\=/
syntax match cfgrammarString /"\%(\\"\%([^ \t"|]*"\)\@=\|[^"]\)*"\=/
syntax match cfgrammarString /[‘’][^’]*’\|[“”][^”]*”/

" A word takes its primes, so that E' opens no string. The quote in SP'.' is no prime.
syntax match cfgrammarWord /\k\+\%(\%('\%([^ \t'|)\]};,→][^'|]*\|[)\]};,]\)'\)\@!['’′]\+\)\=/ contains=cfgrammarEmpty
syntax match cfgrammarWord /<\k[^<>|"]*>/
syntax match cfgrammarEmpty /\<\%([εϵλ]\|eps\|epsilon\|lambda\)\>/ contained

syntax match cfgrammarHead /^\s*\zs\%(<\k[^<>|"]*>\|\k\%(\k\|[-/^$<>]\)\{-}['’′]*\)\ze\s*\%([-−–—]\{1,3}>\|[→⟶⇒:=]\)/
      \ nextgroup=cfgrammarArrow skipwhite
syntax match cfgrammarArrow /[-−–—]\{1,3}>\|[→⟶⇒]\|::=\|:=\|=>\|[:=]/ contained

syntax match cfgrammarWeight /[[(]\s*-\=\%(\d\+\.\=\d*\|\.\d\+\)\%([eE][-+]\=\d\+\)\=\%(\s*\/\s*\d\+\)\=\s*[])]/
syntax match cfgrammarDirective /^\s*\zs%\s*\a\+\|%empty\>\|%prec\>/

syntax match cfgrammarComment /\%(#\|\/\/\).*/ contains=@Spell
syntax region cfgrammarComment start=/\/\*\ze\_.\{-}\*\// end=/\*\// contains=@Spell
syntax sync minlines=100

highlight default link cfgrammarHead Function
highlight default link cfgrammarArrow Operator
highlight default link cfgrammarOperator Operator
highlight default link cfgrammarString String
highlight default link cfgrammarEmpty Constant
highlight default link cfgrammarWeight Number
highlight default link cfgrammarDirective PreProc
highlight default link cfgrammarComment Comment

let b:current_syntax = 'cfgrammar'
