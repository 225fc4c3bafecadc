; Where two patterns match, the later one wins.
;
; Whether a bare word is a variable or a terminal depends on the whole file. The server's semantic tokens tell.

[(word) (bracketed_word)] @variable

((word) @constant.builtin
  (#any-of? @constant.builtin "ε" "ϵ" "λ" "eps" "epsilon" "lambda"))

(rule head: (_) @function)

[(string) (unclosed_string)] @string
(character_class) @string.regexp
(weight) @number

[(arrow) "|"] @operator
(punctuation) @punctuation.special

(keyword) @keyword
(directive_name) @keyword.directive

[(comment) (block_comment) (unclosed_comment)] @comment @spell
