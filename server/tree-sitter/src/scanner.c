// The tokens that need to look past their own end. The scanner keeps no state, and only block comments look past
// the end of a line.

#include "characters.h"
#include "tree_sitter/parser.h"

enum Token {
  WORD, STEM, PRIMES, STRING, UNCLOSED_STRING, CHARACTER_CLASS, BLOCK_COMMENT, UNCLOSED_COMMENT, NUL, END_OF_LINE
};

// An unclosed comment is rescanned whenever the text that it looked at changes, so the search for its end is bounded.
#define LONGEST_COMMENT 200000
#define MOST_OPENERS_IN_COMMENT 8
#define LONGEST_CLASS 200

static inline void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static inline bool at_line_end(TSLexer *lexer) {
  return is_line_break(lexer->lookahead) || (lexer->lookahead == 0 && lexer->eof(lexer));
}

static inline bool at_gap(TSLexer *lexer) { return at_line_end(lexer) || is_blank(lexer->lookahead); }

static inline bool ends_symbol(int32_t c) { return c == '|' || c == ')' || c == ']' || c == '}' || c == ';' || c == ','; }

static inline bool accept(TSLexer *lexer, enum Token token) {
  lexer->result_symbol = token;
  return true;
}

static bool accept_here(TSLexer *lexer, enum Token token) {
  lexer->mark_end(lexer);
  return accept(lexer, token);
}

// Whether the quote just passed opens a terminal, as in `SP'.'`, rather than being the prime of `E'|T'` or `(E')`.
static bool quote_closes(TSLexer *lexer) {
  int32_t first = lexer->lookahead;
  advance(lexer);
  bool must_be_short = ends_symbol(first) || first == 0x2192 || (first == '-' && lexer->lookahead == '>');
  while (!must_be_short && !at_line_end(lexer) && lexer->lookahead != '\'' && lexer->lookahead != '|') advance(lexer);
  return lexer->lookahead == '\'';
}

// The lexer cannot step back after looking for a closing quote, so primes are a token of their own.
static bool finish_word_at_prime(TSLexer *lexer) {
  int32_t quote = lexer->lookahead;
  lexer->mark_end(lexer);
  advance(lexer);
  bool opens_terminal = quote == '\'' && !at_gap(lexer) && !is_prime(lexer->lookahead) && quote_closes(lexer);
  return accept(lexer, opens_terminal ? WORD : STEM);
}

static bool scan_primes(TSLexer *lexer) {
  while (is_prime(lexer->lookahead)) advance(lexer);
  return accept_here(lexer, PRIMES);
}

static void take_digits(TSLexer *lexer) {
  while (is_digit(lexer->lookahead)) advance(lexer);
}

// After `12.` and before a digit: the rest of a number such as `12.5e-3`.
static bool finish_decimal(TSLexer *lexer) {
  take_digits(lexer);
  lexer->mark_end(lexer);
  if (lexer->lookahead == 'e' || lexer->lookahead == 'E') {
    advance(lexer);
    if (lexer->lookahead == '-' || lexer->lookahead == '+') advance(lexer);
    if (!is_digit(lexer->lookahead)) return accept(lexer, WORD);
    take_digits(lexer);
  }
  return accept_here(lexer, WORD);
}

static bool finish_word(TSLexer *lexer) {
  for (;;) {
    int32_t c = lexer->lookahead;
    if (is_letter_or_digit(c) || c == '/' || c == '^' || c == '$') {
      advance(lexer);
    } else if (c == '-') {
      lexer->mark_end(lexer);
      while (lexer->lookahead == '-') advance(lexer);
      if (lexer->lookahead == '>') return accept(lexer, WORD);
    } else if (c == '<' || c == '>') {
      lexer->mark_end(lexer);
      advance(lexer);
      if (lexer->lookahead == '=') return accept(lexer, WORD);
    } else {
      return is_prime(c) ? finish_word_at_prime(lexer) : accept_here(lexer, WORD);
    }
  }
}

static bool scan_word(TSLexer *lexer) {
  if (is_digit(lexer->lookahead)) {
    take_digits(lexer);
    if (lexer->lookahead == '.') {
      lexer->mark_end(lexer);
      advance(lexer);
      return is_digit(lexer->lookahead) ? finish_decimal(lexer) : accept(lexer, WORD);
    }
  }
  return finish_word(lexer);
}

// `\'` is an escape in `'\''` and `'it\'s'`, but `'\'` is a backslash, as it is for NLTK.
static bool scan_string(TSLexer *lexer, int32_t quote) {
  bool has_escapes = false;
  advance(lexer);
  while (!at_line_end(lexer)) {
    int32_t c = lexer->lookahead;
    advance(lexer);
    if (quote_kind(c) == quote) return accept_here(lexer, STRING);
    if (c != '\\' || lexer->lookahead != quote || quote > 0x7f) continue;
    advance(lexer);
    if (has_escapes) continue;
    lexer->mark_end(lexer);
    if (lexer->lookahead == quote) {
      advance(lexer);
      // `'\''a'` is two terminals.
      return at_gap(lexer) || ends_symbol(lexer->lookahead) ? accept_here(lexer, STRING) : accept(lexer, STRING);
    }
    for (c = 0; !at_gap(lexer) && lexer->lookahead != quote && lexer->lookahead != '|'; advance(lexer)) {
      c = lexer->lookahead;
    }
    if (lexer->lookahead != quote) return accept(lexer, STRING);
    has_escapes = true;
    if (c == '\\') advance(lexer);
  }
  return accept_here(lexer, UNCLOSED_STRING);
}

static bool is_range(int32_t first, int32_t last) {
  bool alike = (is_digit(first) && is_digit(last)) || (within(first, 'a', 'z') && within(last, 'a', 'z')) ||
               (within(first, 'A', 'Z') && within(last, 'A', 'Z')) || (first > 0x7f && last > 0x7f);
  return alike && first < last;
}

static bool is_hex_digit(int32_t c) { return is_digit(c) || within(c, 'a', 'f') || within(c, 'A', 'F'); }

// After the backslash of `\t`, `\101`, `\x7F`, `\u00e9` or `\U0010FFFF`.
static void take_escape(TSLexer *lexer) {
  int32_t c = lexer->lookahead;
  advance(lexer);
  int digits = c == 'x' ? 2 : c == 'u' ? 4 : c == 'U' ? 8 : 0;
  while (digits-- > 0 && is_hex_digit(lexer->lookahead)) advance(lexer);
  take_digits(lexer);
}

// `[a-z_]`, `[^"]` and `[ \t]` are classes. `[else-part]` and `["-"]` are not.
static bool scan_character_class(TSLexer *lexer) {
  advance(lexer);
  bool negated = lexer->lookahead == '^';
  bool marked = negated;
  bool started = false;
  for (int length = 0; length < LONGEST_CLASS && !at_line_end(lexer); length++) {
    int32_t c = lexer->lookahead;
    advance(lexer);
    if (c == ']') return marked && accept_here(lexer, CHARACTER_CLASS);
    if (c == '\\' && !at_line_end(lexer)) {
      take_escape(lexer);
      marked = true;
    } else if (negated) {
      continue;
    } else if (!started && quote_kind(c)) {
      return false;
    } else if (is_letter_or_digit(c) && c != '_' && lexer->lookahead == '-') {
      advance(lexer);
      if (lexer->lookahead == '\\') continue;
      if (!is_range(c, lexer->lookahead)) return false;
      advance(lexer);
      marked = true;
    } else if (is_ascii_letter(c)) {
      return false;
    }
    started = started || !is_blank(c);
  }
  return false;
}

// After `/*` or `(*`. If the comment does not end, the token's end is left at the end of its first line.
static bool find_comment_end(TSLexer *lexer, int32_t open, int32_t close) {
  bool on_first_line = true;
  int openers = 0;
  for (int length = 0; length < LONGEST_COMMENT && !lexer->eof(lexer); length++) {
    int32_t c = lexer->lookahead;
    if (on_first_line && is_line_break(c)) {
      lexer->mark_end(lexer);
      on_first_line = false;
    }
    advance(lexer);
    if (c == '*' && lexer->lookahead == close) {
      advance(lexer);
      return accept_here(lexer, BLOCK_COMMENT);
    }
    if (c == open && lexer->lookahead == '*' && ++openers > MOST_OPENERS_IN_COMMENT) break;
  }
  if (on_first_line) lexer->mark_end(lexer);
  return false;
}

static bool scan_after_slash(TSLexer *lexer) {
  advance(lexer);
  if (lexer->lookahead == '/') return false;
  if (lexer->lookahead != '*') return finish_word(lexer);
  advance(lexer);
  return find_comment_end(lexer, '/', '/') || accept(lexer, UNCLOSED_COMMENT);
}

// ISO EBNF's `(* comment *)`, as opposed to the group `(* | /)`.
static bool scan_after_parenthesis(TSLexer *lexer) {
  advance(lexer);
  if (lexer->lookahead != '*') return false;
  advance(lexer);
  while (is_blank(lexer->lookahead)) advance(lexer);
  return !ends_symbol(lexer->lookahead) && find_comment_end(lexer, '(', ')');
}

bool tree_sitter_cfgrammar_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  if (valid[PRIMES] && is_prime(lexer->lookahead)) return scan_primes(lexer);
  while (is_blank(lexer->lookahead)) lexer->advance(lexer, true);
  int32_t c = lexer->lookahead;
  if (is_letter_or_digit(c) || c == '$') return scan_word(lexer);
  if (at_line_end(lexer)) {
    if (!valid[END_OF_LINE]) return false;
    if (c == '\r') advance(lexer);
    if (lexer->lookahead == '\n') advance(lexer);
    return accept_here(lexer, END_OF_LINE);
  }
  switch (c) {
    case '/': return scan_after_slash(lexer);
    case '(': return scan_after_parenthesis(lexer);
    case '[': return scan_character_class(lexer);
    case 0: advance(lexer); return accept_here(lexer, NUL);
    default: return quote_kind(c) && scan_string(lexer, quote_kind(c));
  }
}

void *tree_sitter_cfgrammar_external_scanner_create(void) { return NULL; }

void tree_sitter_cfgrammar_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_cfgrammar_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_cfgrammar_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
