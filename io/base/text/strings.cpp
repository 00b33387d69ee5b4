#include "io/base/text/strings.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/core.h>

namespace tocsin {
namespace {

constexpr std::size_t kMaxQuoteBytes = 60;

/// The length of the character that starts `text`, or 0 if malformed (RFC 3629, section 4).
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < low || byte(1) > high) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

/// C0 and C1 controls, line separators, the marks that reorder text, and the two that XML forbids.
bool is_control(std::string_view character) {
  const auto within = [&](std::string_view low, std::string_view high) {
    return low <= character && character <= high;
  };
  return character < " " || within("\x7F", "\xC2\x9F") || within("\xE2\x80\xA8", "\xE2\x80\xAE") ||
         within("\xE2\x81\xA6", "\xE2\x81\xA9") || within("\xEF\xBF\xBE", "\xEF\xBF\xBF");
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::array<std::string_view, 9> kSpaces{" ",      "\f",     "\t",     "\r",    "\n",
                                                    "\u00A0", "\u202F", "\u200B", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      while (text.starts_with(space)) text.remove_prefix(space.size());
      while (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::size_t valid_utf8_length(std::string_view text) {
  std::size_t valid = 0;
  while (valid < text.size()) {
    const std::size_t length = character_length(text.substr(valid));
    if (length == 0) break;
    valid += length;
  }
  return valid;
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    if (length > 0 && !is_control(character)) {
      shown += character;
    } else {
      for (const unsigned char byte : character) shown += fmt::format("\\x{:02x}", byte);
    }
    text.remove_prefix(character.size());
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  if (text.size() <= kMaxQuoteBytes) return '"' + printable(text) + '"';
  return '"' + printable(text.substr(0, valid_utf8_length(text.substr(0, kMaxQuoteBytes)))) + "…\"";
}

std::string toml_text(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    if (length > 0 && is_control(character)) {
      unsigned code = static_cast<unsigned char>(character[0]) & (0xFF >> length);
      for (const unsigned char byte : character.substr(1)) code = code << 6 | (byte & 0x3F);
      quoted += fmt::format("\\u{:04x}", code);
    } else {
      if (character == "\"" || character == "\\") quoted += '\\';
      quoted += character;
    }
    text.remove_prefix(character.size());
  }
  return quoted + '"';
}

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string typed = lower_case(word.substr(0, kMaxQuoteBytes));
  const auto typing_distance = [&](const std::string& candidate) {
    // A shortened name, or one with a unit added, is a likelier mistake than its edit distance
    // suggests.
    const std::string known = lower_case(candidate);
    const bool part = std::min(typed.size(), known.size()) >= 3 &&
                      (known.find(typed) != std::string::npos || typed.starts_with(known));
    return edit_distance(typed, known) * (part ? 1 : 4);
  };
  const auto nearest = std::ranges::min_element(candidates, {}, typing_distance);
  return nearest == candidates.end() ? "" : *nearest;
}

std::string unknown_key(std::string_view key, const std::vector<std::string>& known) {
  return "unknown key " + in_quotes(key) + "; the nearest known one is " +
         in_quotes(nearest_word(key, known));
}

}  // namespace tocsin
