(source_file) @local.scope

(rule head: (_) @local.definition)

(alternative [(word) (bracketed_word)] @local.reference)
(continuation [(word) (bracketed_word)] @local.reference)
(directive [(word) (bracketed_word)] @local.reference)
