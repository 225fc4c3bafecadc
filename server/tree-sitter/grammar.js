// One grammar for every notation. It finds lines, heads, alternatives and tokens; what they mean, and which lines
// belong together, is decided from the whole text afterwards.
//
// Every text parses without an ERROR node. Error recovery is slow, and can differ between a fresh parse and an
// incremental one.

// Keep in step with `is_blank` in src/characters.h.
const BLANK = /[ \t\v\f\u001a\u0085\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u3000\ufeff]/;
const NUMBER = /-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?([ \t]*\/[ \t]*\d+)?/;

const enclosedNumber = (open, close) => seq(open, /[ \t]*/, NUMBER, /[ \t]*/, close);

module.exports = grammar({
  name: 'cfgrammar',

  // Tokens that need to look past their own end. See src/scanner.c.
  externals: $ => [
    $.word,
    $._stem,
    $._primes,
    $.string,
    $.unclosed_string,
    $.character_class,
    $.block_comment,
    $.unclosed_comment,
    $._nul,
    $._end_of_line,
  ],

  extras: $ => [BLANK, $.comment, $.block_comment],

  inline: $ => [$._name, $._token, $._unnamed_token, $._alternatives, $._bar_and_alternative],

  rules: {
    source_file: $ => repeat(choice($.rule, $.continuation, $.directive, $._blank_line)),

    rule: $ => seq(
      field('head', $._name),
      choice($.arrow, alias($._head_only_arrow, $.arrow)),
      optional($._alternatives),
      $._end_of_line,
    ),

    // A line with no head and arrow: more of the rule above it, a head on its own line, or a mistake.
    continuation: $ => seq(
      choice(
        seq($._name, optional(seq(choice($._name, $._unnamed_token, '|'), repeat(choice($._token, '|'))))),
        seq(choice($._unnamed_token, $.arrow, '|'), repeat(choice($._token, '|'))),
      ),
      $._end_of_line,
    ),

    directive: $ => seq($.directive_name, repeat(choice($._token, '|')), $._end_of_line),

    _alternatives: $ => choice(seq($.alternative, repeat($._bar_and_alternative)), repeat1($._bar_and_alternative)),
    _bar_and_alternative: $ => seq('|', optional($.alternative)),
    alternative: $ => repeat1($._token),

    _name: $ => choice($.word, alias($._primed_word, $.word), $.bracketed_word),
    _primed_word: $ => seq($._stem, $._primes),
    _token: $ => choice($._name, $._unnamed_token, $.arrow),
    _unnamed_token: $ => choice(
      $.string,
      $.unclosed_string,
      $.unclosed_comment,
      $.character_class,
      $.weight,
      $.keyword,
      $.punctuation,
      alias($._nul, $.punctuation),
    ),

    arrow: _ => token(choice(/[-−–—]{1,3}>/, '→', '⟶', '::=', '::==')),
    _head_only_arrow: _ => token(choice(':', '=', ':=', '=>', '==>', '⇒')),
    bracketed_word: _ => /<[^\x00-\x2f:-@\[-^`{-~]([^<>|"\r\n]*[^<>|"\r\n \t])?>/,
    weight: _ => token(choice(enclosedNumber('[', ']'), enclosedNumber('(', ')'))),
    keyword: _ => token(choice('%empty', '%prec')),
    directive_name: _ => token(choice(/%[ \t]*[a-zA-Z]+/, '%%', '%{', '%}')),
    comment: _ => token(seq(choice('#', '//'), /[^\r\n]*/)),
    _blank_line: _ => /\r\n|\r|\n/,
    punctuation: _ => new RegExp(`[^#|\\r\\n${BLANK.source.slice(1, -1)}]`),
  },
});
