#include "io/files/site/series_reader.hpp"

#include <utility>

#include <fmt/core.h>

#include "engine/core/error.hpp"
#include "io/files/site/site_tables.hpp"

namespace tocsin {

SeriesReader::SeriesReader(const Setting& root, std::filesystem::path folder, Site& site)
    : folder_(std::move(folder)), site_(site) {
  const SettingsTable forecast(root, "forecast");
  if (!forecast.has("start")) return;
  const std::string text = forecast.text("start");
  try {
    site.valley.start_time = DateReader(site.valley.time_zone).read(text);
  } catch (const InputError& error) {
    forecast.refuse("start", error.what());
  }
}

// Design storms often have made-up dates.
void SeriesReader::warn_if_outside_run(const std::filesystem::path& file, const Series& series,
                                       double from_s) {
  const bool over = series.samples().back().time_s <= 0;
  const bool to_come = from_s + series.samples().front().time_s >= site_.valley.horizon_s;
  if (series.is_constant() || !(over || to_come)) return;
  site_.warnings.push_back(fmt::format(
      "{}: all its dates are {}, so only its {} value is used; time 0 is {}, and forecast.start "
      "sets it",
      file.string(),
      !over        ? "after the forecast ends"
      : from_s > 0 ? "before breach.start"
                   : "before the forecast starts",
      over ? "last" : "first", rfc3339(site_.valley.start_time.value_or(Time()))));
}

Series SeriesReader::read(const SettingsTable& table, const std::string& key, Quantity quantity,
                          std::vector<std::string> usual_headings, double from_s) {
  const NumberRange range = quantity == Quantity::level ? kLevels : kDischarges;
  if (table.holds_list(key)) return table.series(key, range);
  if (!table.holds_text(key) && !table.holds_table(key)) return Series(table.number(key, range));

  SeriesRequest request{.quantity = quantity,
                        .usual_headings = std::move(usual_headings),
                        .time_zone = site_.valley.time_zone};
  if (const auto& start = site_.valley.start_time) request.start = after(*start, from_s);
  const SettingsTable details = table.inner(key);
  if (table.holds_table(key)) {
    request.column = details.text("column", "");
    request.series = details.texts("series", kSeriesShape);
    request.unit = details.text("unit", "");
    request.date_order = details.choice<DateOrder>(
        "date_order", {{"dmy", DateOrder::dmy}, {"mdy", DateOrder::mdy}, {"ymd", DateOrder::ymd}},
        DateOrder::unknown);
  }
  const std::filesystem::path file =
      table.holds_table(key) ? details.path("file", folder_) : table.path(key, folder_);
  if (!exists(file))
    table.refuse(key,
                 "needs a number without quotes, or a table; there is no file " + file.string());
  SeriesTable found = read_series(site_.sources.emplace_back(file), request);
  site_.warnings.insert(site_.warnings.end(), found.warnings.begin(), found.warnings.end());
  site_.series_summary.insert(site_.series_summary.end(), found.summary.begin(),
                              found.summary.end());
  if (found.start) {
    site_.valley.start_time = after(*found.start, -from_s);
    warn_if_outside_run(file, found.series, from_s);
  }
  return std::move(found.series);
}

}  // namespace tocsin
