#pragma once

// The validation record. Its tests check each finding; `./run validate` runs them on finer cells
// and has them write down what they find, for docs/validation.md.

#include <optional>
#include <string>
#include <vector>

#include "engine/solver/method.hpp"

namespace tocsin::test {

/// Whether the record is being written, to the folder that TOCSIN_RECORD names.
bool recording();
/// A site's settings: this one for the tests, and none for the record.
std::vector<std::string> unless_recording(const std::string& setting);

std::string name_of(Scheme scheme);

/// A row of the table.
struct Measure {
  std::string of_case;
  std::string what;
  std::string paper;  ///< the paper's own figure, if it gives one

  void note(Scheme scheme, double value) const;
  void at_most(double bound, Scheme scheme, double value) const;
  void at_least(double bound, Scheme scheme, double value) const;
};

/// One panel of one figure.
struct Panel {
  std::string figure;
  std::string title;

  /// A point of the line called `label`; with a `value`, a cell of a map.
  void plot(const std::string& label, double x, double y, std::optional<double> value = {}) const;
};

}  // namespace tocsin::test
