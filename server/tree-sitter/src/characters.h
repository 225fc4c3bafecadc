#ifndef CFGRAMMAR_CHARACTERS_H_
#define CFGRAMMAR_CHARACTERS_H_

#include <stdbool.h>
#include <stdint.h>

static inline bool within(int32_t c, int32_t first, int32_t last) { return c >= first && c <= last; }

static inline bool is_digit(int32_t c) { return within(c, '0', '9'); }

static inline bool is_ascii_letter(int32_t c) { return within(c, 'a', 'z') || within(c, 'A', 'Z'); }

static inline bool is_line_break(int32_t c) { return c == '\n' || c == '\r'; }

// Keep in step with BLANK in grammar.js.
static inline bool is_blank(int32_t c) {
  if (c < 0x80) return c == ' ' || c == '\t' || c == '\v' || c == '\f' || c == 0x1a;
  return c == 0x85 || c == 0xa0 || c == 0x1680 || within(c, 0x2000, 0x200b) || c == 0x2028 || c == 0x2029 ||
         c == 0x202f || c == 0x205f || c == 0x3000 || c == 0xfeff;
}

// Outside ASCII, all but blanks, punctuation and mathematical signs. Unlike iswalnum, this ignores the locale.
static inline bool is_letter_or_digit(int32_t c) {
  if (c < 0x80) return is_ascii_letter(c) || is_digit(c) || c == '_';
  if (c < 0xc0) return c == 0xaa || c == 0xb2 || c == 0xb3 || c == 0xb5 || c == 0xb9 || c == 0xba || within(c, 0xbc, 0xbe);
  bool joiner = c == 0x200c || c == 0x200d;
  bool sign = c == 0xd7 || c == 0xf7 || within(c, 0x2000, 0x206f) || within(c, 0x20a0, 0x20cf) ||
              within(c, 0x2190, 0x245f) || within(c, 0x2500, 0x2775) || within(c, 0x2794, 0x2bff) ||
              within(c, 0x3001, 0x3004) || within(c, 0x3008, 0x3020) || c == 0xff5c;
  return joiner || !(sign || is_blank(c));
}

static inline bool is_prime(int32_t c) { return c == '\'' || c == 0x2019 || c == 0x2032; }

// The kind of quote that `c` is, or 0. Word processors mix up opening and closing quotes, so any of a kind closes it.
static inline int32_t quote_kind(int32_t c) {
  if (within(c, 0x2018, 0x201a)) return 0x2018;
  if (within(c, 0x201c, 0x201e)) return 0x201c;
  return c == '\'' || c == '"' ? c : 0;
}

#endif
