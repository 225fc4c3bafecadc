; Whether a bare word is a variable or a terminal depends on the whole file. The server's semantic tokens tell.
; No two patterns match one node, since editors differ on which would win.
; The captures are among Helix's scopes. Neovim knows them too, or falls back to the part before a dot.

(alternative (word) @constant.builtin
  (#any-of? @constant.builtin "ε" "ϵ" "λ" "eps" "epsilon" "lambda"))
(alternative (word) @variable
  (#not-any-of? @variable "ε" "ϵ" "λ" "eps" "epsilon" "lambda"))
(alternative (bracketed_word) @variable)
(continuation [(word) (bracketed_word)] @variable)
(directive [(word) (bracketed_word)] @variable)

(rule head: (_) @function)

[(string) (unclosed_string)] @string
(character_class) @string.regexp
(weight) @constant.numeric

[(arrow) "|"] @operator
(punctuation) @punctuation.special

(keyword) @keyword
(directive_name) @keyword.directive

[(comment) (block_comment) (unclosed_comment)] @comment
