#include "app/tocsin/site_input.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "app/common/log.hpp"
#include "io/base/text/file.hpp"
#include "io/files/valley/valley_file.hpp"

namespace tocsin {

void SiteInput::add_to(ArgumentParser& parser) {
  parser.required("SITE", &file_, "A site file (TOML) or a valley file");
  parser.optional("--set", &overrides_, "Override a key of the site; may be repeated", "KEY=VALUE");
}

Site SiteInput::load(SiteCallbacks callbacks) const {
  callbacks.on_step = [](const std::string& step) { log_info(step); };
  Site site = is_valley_file(file_)
                  ? override_valley(read_valley_file(file_).valley, file_, overrides_)
                  : read_site(file_, overrides_, callbacks);
  for (const std::string& line : site.series_summary) log_info(line);
  for (const std::string& warning : site.warnings) log_warning(warning);
#ifdef __GLIBC__
  malloc_trim(0);  // or the readers' scratch memory would add to the solver's
#endif
  return site;
}

Valley SiteInput::load_halved() const {
  return read_site(file_, overrides_, {}, CellSize::halved).valley;
}

void require_replaceable(const std::filesystem::path& output, const Site& site) {
  for (const std::filesystem::path& source : site.sources) {
    std::error_code absent;
    if (!std::filesystem::equivalent(output, source, absent)) continue;
    refuse_file(output, "is one of the inputs and would be overwritten; choose another output");
  }
}

std::string describe_station_needs(const Site& site) {
  std::string list;
  for (const std::string& need : site.station_needs) {
    list += list.empty() ? "" : need == site.station_needs.back() ? " and " : ", ";
    list += need;
  }
  return "a station also needs " + list;
}

}  // namespace tocsin
