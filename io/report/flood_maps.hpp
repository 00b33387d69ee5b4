#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <vector>

#include "engine/forecast/forecast.hpp"
#include "io/text/file.hpp"

namespace tocsin {

/// The flood over the whole mesh, as files for a GIS. The frames wait in a temporary file, so that
/// they add nothing to the solver's memory.
class FloodMaps {
 public:
  static std::vector<std::filesystem::path> files(const std::filesystem::path& folder);

  /// `valley` must outlive it.
  explicit FloodMaps(const Valley& valley);

  /// How many frames suit the mesh, after the one at the start.
  [[nodiscard]] int usual_frames() const;
  void add_frame(double time_s, const Solver& solver);
  /// After the last frame. The files are not yet committed.
  std::vector<std::unique_ptr<AtomicFile>> write(const std::filesystem::path& folder);

 private:
  template <class Entry>
  void put(const Entry& entry);
  template <class Entry>
  Entry take();
  void write_frames(AtomicFile& file);

  const Valley& valley_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> tape_;
  std::vector<double> times_s_;
};

}  // namespace tocsin
