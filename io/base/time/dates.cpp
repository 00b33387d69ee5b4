#include "io/base/time/dates.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include <date/tz.h>

#include "engine/core/error.hpp"
#include "io/base/text/number.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/time/zones.hpp"

namespace tocsin {
namespace {

using namespace std::chrono;

/// How each month's name starts in English, and in the languages of western Europe.
const std::array<std::vector<std::string_view>, 12> kMonths{{{"jan", "jän", "ene", "gen"},
                                                             {"feb", "fév", "fev"},
                                                             {"mar", "mär", "mrz", "mrt", "maa"},
                                                             {"apr", "avr", "abr"},
                                                             {"may", "mai", "mei", "mag"},
                                                             {"jun", "juin", "giu"},
                                                             {"jul", "juil", "lug"},
                                                             {"aug", "aoû", "ago"},
                                                             {"sep", "set"},
                                                             {"oct", "okt", "ott", "out"},
                                                             {"nov"},
                                                             {"dec", "déc", "dez", "dic"}}};
constexpr minutes kFastClock{10};  // how far ahead a logger may be, in the hour that comes twice
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyzäéûç";

/// Takes lower-case text apart from the left. Throws InputError at anything unexpected.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  [[noreturn]] static void refuse() {
    throw InputError("is not a date and time such as 2026-03-01T12:00:00Z");
  }

  [[nodiscard]] bool done() const { return rest_.empty(); }

  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  bool take_any(std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return take(word); });
  }

  [[nodiscard]] std::size_t digits_ahead() const { return Scanner(rest_).take_run(kDigits).size(); }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  std::string_view take_run(std::string_view characters,
                            std::size_t max_count = std::string_view::npos) {
    const std::string_view run =
        rest_.substr(0, std::min(max_count, rest_.find_first_not_of(characters)));
    rest_.remove_prefix(run.size());
    return run;
  }

  int number(int largest, std::size_t max_digits = 2) {
    const std::string_view digits = take_run(kDigits, max_digits);
    const int value = digits.empty() ? -1 : std::stoi(std::string(digits));
    if (value < 0 || value > largest) refuse();
    return value;
  }

 private:
  std::string_view rest_;
};

/// A date's three parts as written.
struct WrittenDate {
  std::array<int, 3> parts{};
  int named_month = -1;  ///< which part was a month's name
  bool dotted = false;

  [[nodiscard]] bool year_first() const { return parts[0] > 31; }
};

WrittenDate scan_date(Scanner& scanner) {
  WrittenDate date;
  if (Scanner day = scanner; day.take_any({"mon", "tue", "wed", "thu", "fri", "sat", "sun"})) {
    day.take_run(kLetters);
    day.take_run(", ");
    scanner = day;
  }
  if (scanner.digits_ahead() >= 8)
    return {{scanner.number(9998, 4), scanner.number(99), scanner.number(99)}};
  for (int i = 0; i < 3; ++i) {
    if (i > 0) date.dotted = scanner.take_run("-/., ").starts_with('.');
    const std::string_view word = scanner.take_run(kLetters);
    if (word.empty()) {
      date.parts[i] = scanner.number(9998, 4);
      continue;
    }
    const auto* name = std::ranges::find_if(kMonths, [&](const auto& starts) {
      return std::ranges::any_of(starts,
                                 [&](std::string_view start) { return word.starts_with(start); });
    });
    if (name == kMonths.end() || i == 2) Scanner::refuse();
    date.parts[i] = static_cast<int>(name - kMonths.begin()) + 1;
    date.named_month = i;
  }
  return date;
}

sys_days resolve(const WrittenDate& date, DateOrder order, DateOrder given_order,
                 const std::string& advice) {
  using enum DateOrder;
  auto [d, m, y] = date.parts;
  if (d < 100 && y < 100 && given_order == unknown) {
    throw InputError("has no year of four digits; " + advice + " dmy, mdy or ymd");
  }
  if (date.year_first() || (order == ymd && y < 100)) {
    std::swap(d, y);
  } else {
    if (date.named_month >= 0) order = date.named_month == 1 ? dmy : mdy;
    if (order == unknown && (date.dotted || d == m)) order = dmy;  // no one writes month.day.year
    if (order != dmy && order != mdy) {
      throw InputError("could have the day or the month first, and no other row shows which; " +
                       advice + " dmy or mdy");
    }
    if (order == mdy) std::swap(d, m);
  }
  if (y < 100) y += y < 69 ? 2000 : 1900;  // as POSIX has it
  const year_month_day result{year(y), month(std::min(m, 13)), day(std::min(d, 32))};
  if (!result.ok() || y < 1000) throw InputError("is not a day in the calendar");
  return result;
}

Time::duration scan_time_of_day(Scanner& scanner) {
  if (scanner.done()) return {};  // spreadsheets leave midnight out
  scanner.take_run("t,_: ");
  if (Scanner after = scanner; after.take("-") && after.digits_ahead() >= 4) scanner = after;
  // HEC's "2400", ISO 8601's "093000", and the "930" that a spreadsheet leaves of "0930"
  const std::size_t digits = scanner.digits_ahead();
  const bool compact = digits >= 3 && digits <= 6;
  int hour = scanner.number(24, compact ? 2 - digits % 2 : 2);
  const bool dotted = !compact && scanner.take(".");
  if (dotted ? scanner.digits_ahead() != 2 : !compact && !scanner.take_any({":", "h"}))
    Scanner::refuse();
  Time::duration time = minutes(scanner.number(59));
  if (compact ? digits > 4 : scanner.take(dotted ? "." : ":")) time += seconds(scanner.number(60));
  if (scanner.take(".") || scanner.take(",")) {
    std::string fraction(scanner.take_run(kDigits));
    fraction.resize(6, '0');
    time += microseconds(std::stoi(fraction));
  }
  scanner.take_run(" \u00a0\u202f");
  const bool afternoon = scanner.take_any({"pm", "p.m.", "p. m."});
  if (afternoon || scanner.take_any({"am", "a.m.", "a. m."})) {
    if (hour > 12) Scanner::refuse();
    hour = hour % 12 + (afternoon ? 12 : 0);
  }
  return hours(hour) + time;
}

/// Whether a number is a date such as 20260301, with or without its hour, minute and second.
bool is_compact_date(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kPairs{{{"19", "20"},
                                                                                 {"00", "99"},
                                                                                 {"01", "12"},
                                                                                 {"01", "31"},
                                                                                 {"00", "24"},
                                                                                 {"00", "59"},
                                                                                 {"00", "59"}}};
  if (text.size() < 8 || text.size() > 2 * kPairs.size() || text.size() % 2 != 0 ||
      !is_digits(text))
    return false;
  for (std::size_t i = 0; 2 * i < text.size(); ++i) {
    const std::string_view pair = text.substr(2 * i, 2);
    if (pair < kPairs[i].first || pair > kPairs[i].second) return false;
  }
  return true;
}

/// Whether a number could be a time with a two-digit year, such as 2603011200 or 260301120000.
bool is_short_date(std::string_view text) {
  if ((text.size() != 10 && text.size() != 12) || !is_digits(text)) return false;
  const auto pair = [&](std::size_t i) { return text.substr(2 * i, 2); };
  return pair(1) >= "01" && pair(1) <= "31" && std::min(pair(0), pair(2)) <= "31" &&
         pair(3) <= "23" && pair(4) <= "59" && pair(5) <= "59";
}

/// Until 2033, Unix time in seconds starts with 1.
bool is_only_short_date(std::string_view text) {
  return is_short_date(text) && !is_compact_date(text) && (text.size() == 12 || text[0] != '1');
}

/// Whether a text starts with a date such as 25032026. No month is 19 or 20, so the year is last.
bool starts_with_year_last(std::string_view text) {
  if (Scanner(text).digits_ahead() != 8 || text.substr(8).starts_with('.')) return false;
  const auto pair = [&](std::size_t i) { return text.substr(2 * i, 2); };
  const auto [less, more] = std::minmax({pair(0), pair(1)});
  return (pair(2) == "19" || pair(2) == "20") && less >= "01" && less <= "12" && more <= "31";
}

/// "2603011200" becomes "26-03-01 1200".
std::string with_marks(std::string_view short_date) {
  return std::string(short_date).insert(6, " ").insert(4, "-").insert(2, "-");
}

/// A mobile modem's clock, "26/03/01,13:00:00+04", has the year first and its offset in quarters of
/// an hour (3GPP TS 27.007, +CCLK). Returns it with a whole year and an offset in hours.
std::optional<std::string> from_modem_clock(std::string_view text) {
  constexpr std::string_view kForm = "00/00/00,00:00:00+00";
  const auto fits = [](char written, char form) {
    if (form == '0') return kDigits.find(written) != std::string_view::npos;
    return written == form || (form == '+' && written == '-') || (form == ',' && written == ' ');
  };
  if (!std::ranges::equal(text, kForm, fits)) return std::nullopt;
  const int quarters = Scanner(text.substr(kForm.size() - 2)).number(99);
  return date::format("20" + std::string(text.substr(0, kForm.size() - 2)) + "%R",
                      minutes(15 * quarters));
}

/// In lower case, with the usual marks, and with the minutes that 2026030112 omits.
std::string for_scanning(std::string_view text, DateOrder order) {
  std::string plain = lower_case(text);
  if (order == DateOrder::ymd) plain = from_modem_clock(text).value_or(plain);
  for (const auto& [mark, instead] : {std::pair("年", "-"), {"月", "-"}, {"日", ""}}) {
    if (const std::size_t at = plain.find(mark); at != std::string::npos)
      plain.replace(at, std::string_view(mark).size(), instead);
  }
  for (const auto& [mark, half] : {std::pair("오전", " am"),
                                   {"上午", " am"},
                                   {"午前", " am"},
                                   {"오후", " pm"},
                                   {"下午", " pm"},
                                   {"午後", " pm"}}) {
    if (const std::size_t at = plain.find(mark); at != std::string::npos)
      plain.replace(at, std::string_view(mark).size(), " ").append(half);
  }
  if (starts_with_year_last(plain)) plain.insert(4, "/").insert(2, "/");
  return text.size() == 10 && is_compact_date(text) ? plain + "00" : plain;
}

}  // namespace

std::optional<Time> from_unix_time(double count) {
  for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
    const double time_s = count / per_second;
    if (time_s >= 1e9 && time_s <= 4e9) return after(Time(), time_s);
  }
  return std::nullopt;
}

std::string rfc3339(Time time) { return date::format("%FT%TZ", floor<seconds>(time)); }

std::string exact_rfc3339(Time time) {
  return time == floor<seconds>(time) ? rfc3339(time) : date::format("%FT%TZ", time);
}

DateOrder parse_date_order(const std::string& text) {
  constexpr std::array kNames{"", "dmy", "mdy", "ymd"};
  const auto* found = std::ranges::find(kNames, lower_case(text));
  if (found == kNames.end())
    throw InputError("--date-order must be dmy, mdy or ymd, not " + in_quotes(text));
  return static_cast<DateOrder>(found - kNames.begin());
}

DateForm date_form(std::string_view text) {
  constexpr std::size_t kLongest = 100;
  if (text.size() > kLongest || !has_digit(text)) return DateForm::none;
  if (is_only_short_date(text)) return DateForm::local_time;
  if (const auto count = parse_number_with_either_mark(text);
      count && !is_compact_date(text) && !starts_with_year_last(text))
    return parse_number(text) && from_unix_time(*count) ? DateForm::instant : DateForm::none;
  try {
    const std::string lower = for_scanning(text, DateOrder::ymd);
    Scanner scanner(lower);
    const auto [first, middle, last] = scan_date(scanner).parts;
    if (middle == 0 || middle > 31 || std::min(first, last) > 31) return DateForm::none;
    if (scanner.done()) return DateForm::day;
    scan_time_of_day(scanner);
    const std::string_view zone = trim(scanner.rest());
    if (zone.empty()) return DateForm::local_time;
    return could_be_zone(zone) ? DateForm::instant : DateForm::none;
  } catch (const InputError&) {
    return DateForm::none;
  }
}

void DateReader::infer_order(std::string_view text) {
  if (parse_number(text) && !starts_with_year_last(text)) {
    unix_time_ = unix_time_ || !is_compact_date(text);
    all_short_ = all_short_ && is_short_date(text);
    // Unix time does not keep the look of hours and minutes for long.
    constexpr std::size_t kEnoughRows = 100;
    surely_short_ =
        surely_short_ || is_only_short_date(text) ||
        (!is_compact_date(text) && (given_order_ == DateOrder::ymd || ++numbers_ > kEnoughRows));
    return;
  }
  if (order_ != DateOrder::unknown || text.empty()) return;
  const std::string lower = for_scanning(text, given_order_);
  Scanner scanner(lower);
  const WrittenDate date = scan_date(scanner);
  if (date.year_first() || date.named_month >= 0) return;
  if (date.parts[0] > 12 || date.parts[1] > 12)
    order_ = date.parts[0] > 12 ? DateOrder::dmy : DateOrder::mdy;
}

void DateReader::suggest_order(DateOrder order) {
  if (given_order_ == DateOrder::unknown && (order_ == DateOrder::unknown || order_ == order))
    given_order_ = order_ = order;
}

Time DateReader::read_as_utc(std::string_view text) const {
  DateReader in_utc = *this;
  return in_utc.read(text, "Z");
}

Time DateReader::read(std::string_view text, std::string_view zone) {
  const bool is_short = all_short_ && surely_short_ && is_short_date(text);
  if (const auto count = parse_number(text); count && !is_short && !starts_with_year_last(text)) {
    const std::optional<Time> time = from_unix_time(*count);
    const bool compact = is_compact_date(text);
    if (time && (unix_time_ || !compact)) return *time;
    if (!compact) Scanner::refuse();
  }
  const std::string lower = is_short ? with_marks(text) : for_scanning(text, given_order_);
  Scanner scanner(lower);
  const sys_days date = resolve(scan_date(scanner), order_, given_order_, order_advice_);
  const Time written = date + scan_time_of_day(scanner);
  const std::string_view own = trim(scanner.rest());
  if (!own.empty()) zone = own;
  if (zone.empty()) {
    previous_ = from_local(written, time_zone_);
  } else if (const std::optional<minutes> offset = zone_offset(zone, time_zone_, written)) {
    previous_ = written - *offset;
  } else if (is_region(zone)) {
    previous_ = from_local(written, std::string(zone));
  } else if (own.empty() || could_be_zone(own)) {
    throw InputError(
        "has a time zone that is unknown or has several meanings; set site.time_zone "
        "to a region that uses it, or write an offset such as UTC+05:30");
  } else {
    Scanner::refuse();
  }
  return *previous_;
}

Time DateReader::read_recent(std::string_view text, const std::string& time_zone, Time now) {
  std::optional<Time> nearest;
  std::string fault;
  for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
    DateReader reader(time_zone, order);
    reader.now_ = now;
    reader.unix_time_ = order != DateOrder::ymd;
    try {
      const Time time = reader.read(text);
      if (!nearest || abs(time - now) < abs(*nearest - now)) nearest = time;
    } catch (const InputError& error) {
      if (fault.empty()) fault = error.what();
    }
  }
  if (!nearest) throw InputError(fault);
  return *nearest;
}

Time DateReader::from_local(Time local, const std::string& region) {
  if (region.empty() || region == "UTC") return local;
  const date::local_seconds second(floor<seconds>(local).time_since_epoch());
  date::local_info info;
  try {
    info = date::locate_zone(region)->get_info(second);
  } catch (const std::runtime_error&) {
    throw InputError("has no offset, and this machine knows no time zone " + in_quotes(region));
  }
  if (info.result == date::local_info::nonexistent) {
    throw InputError("does not exist in " + region + ", where the clocks went forward then; " +
                     "give the times an offset, or correct site.time_zone: a logger that keeps "
                     "winter time needs one such as \"Etc/GMT-1\"");
  }
  const Time first = local - info.first.offset;
  if (info.result == date::local_info::unique) return first;
  const Time second_pass = local - info.second.offset;
  if (now_) return second_pass <= *now_ + kFastClock ? second_pass : first;
  if (!previous_ || *previous_ > second_pass) {
    throw InputError("comes twice in " + region + ", and the row before does not show which " +
                     "is meant; give the times an offset");
  }
  return first > *previous_ ? first : second_pass;
}

}  // namespace tocsin
