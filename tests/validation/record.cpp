#include "tests/validation/record.hpp"

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "tests/support/catch.hpp"

namespace tocsin::test {
namespace {

const char* folder() { return std::getenv("TOCSIN_RECORD"); }  // NOLINT(concurrency-mt-unsafe)

std::ofstream open(const char* name) { return {std::filesystem::path(folder()) / name}; }

}  // namespace

bool recording() { return folder() != nullptr; }

std::vector<std::string> unless_recording(const std::string& setting) {
  return recording() ? std::vector<std::string>{} : std::vector{setting};
}

std::string name_of(Scheme scheme) {
  return std::array{"hllc", "roe", "llf", "lba"}.at(static_cast<std::size_t>(scheme));
}

void Measure::note(Scheme scheme, double value) const {
  if (!recording()) return;
  static std::ofstream file = open("findings.tsv");
  file << of_case << '\t' << what << '\t' << paper << '\t' << name_of(scheme) << '\t' << value
       << std::endl;
}

void Measure::at_most(double bound, Scheme scheme, double value) const {
  INFO(of_case << ", " << name_of(scheme) << ": " << what);
  CHECK(value <= bound);
  note(scheme, value);
}

void Measure::at_least(double bound, Scheme scheme, double value) const {
  INFO(of_case << ", " << name_of(scheme) << ": " << what);
  CHECK(value >= bound);
  note(scheme, value);
}

void Panel::plot(const std::string& label, double x, double y, std::optional<double> value) const {
  if (!recording() || figure.empty()) return;
  static std::ofstream file = open("points.tsv");
  file << figure << '\t' << title << '\t' << label << '\t' << x << '\t' << y;
  if (value) file << '\t' << *value;
  file << '\n';
}

}  // namespace tocsin::test
