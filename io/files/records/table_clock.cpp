#include "io/files/records/table_clock.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "engine/core/error.hpp"
#include "io/base/text/strings.hpp"
#include "io/base/time/zones.hpp"
#include "io/files/records/headings.hpp"

namespace tocsin {
namespace {

constexpr Time kRecently = std::chrono::sys_days(std::chrono::year(2025) / 1 / 1);

/// Its archive is in UTC all year, and does not say so.
bool is_from_environment_agency(const TableRow& row) {
  return std::ranges::any_of(row.cells, [](const std::string& cell) {
    return cell.find("//environment.data.gov.uk/") != std::string::npos;
  });
}

/// That of a heading such as "Date (MM/DD/YY)".
DateOrder date_order_in(std::string_view heading) {
  const std::string lower = lower_case(heading);
  const std::size_t day = lower.find("dd");
  const std::size_t month = lower.find("mm");
  const std::size_t year = lower.find("yy");
  if (std::max({day, month, year}) == std::string::npos) return DateOrder::unknown;
  return year < month ? DateOrder::ymd : day < month ? DateOrder::dmy : DateOrder::mdy;
}

bool is_known(const StatedZone& zone, const std::string& site_zone) {
  return is_region(zone.text) || zone_offset(zone.text, site_zone, kRecently);
}

/// The site's region knows of the summer time that Windows' name for it hides.
bool means_site_zone(const StatedZone& zone, const std::string& site_zone) {
  const auto standard = zone_offset("LST", site_zone, kRecently);
  return zone.from_windows && standard && standard == zone_offset(zone.text, site_zone, kRecently);
}

/// Whether an abbreviation may have another meaning at the site, as "EST" has in Australia.
bool is_far_from_site(const StatedZone& zone, const std::string& site_zone) {
  const auto standard = zone_offset("LST", site_zone, kRecently);
  const auto offset = zone_offset(zone.text, site_zone, kRecently);
  return standard && offset && !zone.text.starts_with("UTC") &&
         abs(*offset - *standard) > std::chrono::hours(3);
}

/// Whether the remark in a time's heading may name a zone, as "(HNE)" does and "(dd/mm/yy)" does
/// not.
bool may_name_zone(std::string_view heading) {
  const std::string remark = lower_case(heading_remark(heading));
  constexpr std::array kForms{"yy",   "jj",   "aa",       "mm",  "hh", "iso",
                              "loca", "loka", "ortszeit", "ldt", "24"};
  return !time_unit_in(remark) && std::ranges::none_of(kForms, [&](const char* form) {
    return remark.find(form) != std::string::npos;
  });
}

std::vector<Statement> time_headings(const TimeTable& table) {
  std::vector<Statement> headings;
  for (const std::size_t column : table.times().columns()) {
    headings.push_back({table.header_line(), std::string(table.header_row().cell(column))});
    for (const TableRow& row : table.unit_rows())
      headings.push_back({row.line, std::string(row.cell(column))});
  }
  return headings;
}

}  // namespace

TableClock::TableClock(const TimeTable& table, std::string site_zone)
    : table_(table), site_zone_(std::move(site_zone)) {
  find_zone();
}

void TableClock::find_zone() {
  zone_text_ = site_zone_.empty() ? "UTC, as neither the file nor site.time_zone names a zone"
                                  : site_zone_ + ", from site.time_zone";
  if (const auto column = table_.times().zone_column()) {
    zone_text_ = "the zone in column " + in_quotes(table_.header_row().cell(*column));
    return;
  }
  const auto has_zone = [&](const TableRow& row) {
    return date_form(table_.times().time(row)) == DateForm::instant;
  };
  const bool own_zone = !table_.sample().empty() && std::ranges::all_of(table_.sample(), has_zone);

  std::optional<StatedZone> stated;
  for (const auto& [line, heading] : time_headings(table_)) {
    const std::string zone = zone_named_in(heading);
    if (!stated && !zone.empty()) stated = StatedZone{line, zone};
  }
  const bool in_heading = stated.has_value();
  if (!stated) stated = zone_in(table_.preamble());
  if (!stated && !table_.sample().empty() && is_from_environment_agency(table_.sample()[0]))
    stated = StatedZone{table_.sample()[0].line, "UTC"};
  if (stated && !means_site_zone(*stated, site_zone_)) {
    // A heading's zone is refused at the first row if the site has none to stand in for it.
    if (is_known(*stated, site_zone_) || (in_heading && site_zone_.empty())) {
      zone_ = stated->text;
      zone_text_ = fmt::format("{}, from line {}", zone_, stated->line);
      if (stated->from_windows && !own_zone) {
        warning_ = fmt::format(
            "{}, line {}: the times are read in {} all year; if the clock keeps summer "
            "time, set site.time_zone to its region",
            table_.file().string(), stated->line, zone_);
      } else if (is_far_from_site(*stated, site_zone_) && !own_zone) {
        warning_ = fmt::format(
            "{}, line {}: {} is read as a zone far from {}; if it is a local one, write its offset",
            table_.file().string(), stated->line, zone_, site_zone_);
      }
    } else if (!own_zone) {
      warning_ =
          fmt::format("{}, line {}: the time zone {} is not known, so the times are read in {}",
                      table_.file().string(), stated->line, in_quotes(stated->text), zone_text_);
    }
  }
  for (const std::size_t column : table_.times().columns()) {
    const std::string_view heading = table_.header_row().cell(column);
    if (stated || own_zone || !may_name_zone(heading)) continue;
    warning_ = fmt::format(
        "{}, line {}: if {} names a time zone, it is not known; the times are read in {}",
        table_.file().string(), table_.header_line(), in_quotes(heading), zone_text_);
  }
  if (own_zone) zone_text_ = "the zone that each time states";
}

std::string TableClock::zone_of(const RowTime& row) const {
  const auto column = table_.times().zone_column();
  const std::string own(column ? table_.row_at(row).cell(*column) : "");
  return own.empty() ? zone_ : own;
}

/// The zones that the notes state, by their lines. An empty one is the site's.
std::map<std::size_t, std::string> TableClock::noted_zones() const {
  std::map<std::size_t, std::string> zones;
  if (table_.times().zone_column()) return zones;
  const std::optional<StatedZone> above = zone_in(table_.preamble());
  for (const Preamble& notes : table_.notes()) {
    const std::optional<StatedZone> zone = zone_in(notes);
    if (!zone || !is_known(*zone, site_zone_)) continue;
    // A repeat of what is above the table has been weighed already.
    zones[zone->line] = above && above->text == zone->text   ? zone_
                        : means_site_zone(*zone, site_zone_) ? ""
                                                             : zone->text;
  }
  return zones;
}

std::vector<Time> TableClock::read(const std::vector<RowTime>& rows, DateOrder order,
                                   const char* order_advice) const {
  DateReader dates(site_zone_, order, order_advice);
  const auto at_line_of = [&](const RowTime& row, auto action) {
    try {
      return action();
    } catch (const InputError& error) {
      refuse_line(
          table_.file(), row.line,
          "the time " + in_quotes(trim(row.text + " " + zone_of(row))) + " " + error.what());
    }
  };
  if (rows.empty()) return {};
  // A spreadsheet rewrites the dates and keeps the heading, so the rows are believed first.
  for (const RowTime& row : rows) at_line_of(row, [&] { dates.infer_order(row.text); });
  for (const Statement& heading : time_headings(table_))
    dates.suggest_order(date_order_in(heading.text));
  const auto as_utc = [&](const RowTime& row) {
    return at_line_of(row, [&] { return dates.read_as_utc(row.text); });
  };
  const Time first = as_utc(rows.front());
  const bool newest_first = first > as_utc(rows.back());

  const std::map<std::size_t, std::string> noted = noted_zones();
  std::vector<Time> times(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::size_t index = newest_first ? rows.size() - 1 - i : i;
    const RowTime& row = rows[index];
    const DateReader before = dates;
    times[index] = at_line_of(row, [&] { return dates.read(row.text, zone_of(row)); });
    const auto require_agreement = [&](const auto& note) {
      if (at_line_of(row, [&] { return DateReader(before).read(row.text, note.second); }) ==
          times[index])
        return;
      refuse_line(table_.file(), note.first,
                  fmt::format("this line gives the time zone {}, but the times are read in {}; put "
                              "it above the header, and each zone's rows in a file of their own",
                              note.second.empty() ? site_zone_ : note.second, zone_text_));
    };
    // A note speaks of the rows under it, and a footer of them all.
    if (const auto next = noted.upper_bound(row.line); next != noted.begin())
      require_agreement(*std::prev(next));
    if (!noted.empty() && noted.rbegin()->first >= table_.footer_line())
      require_agreement(*noted.rbegin());
  }
  return times;
}

std::string TableClock::description() const {
  std::vector<std::string> headings;
  for (const std::size_t column : table_.times().columns())
    headings.emplace_back(table_.header().at(column));
  return fmt::format("column{} {}, in {}", headings.size() > 1 ? "s" : "", quoted_list(headings),
                     zone_text_);
}

}  // namespace tocsin
