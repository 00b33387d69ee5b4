#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace tocsin::test {

/// A temporary folder that goes, with all in it, when the test ends.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Returns the file's path.
  std::filesystem::path write(const std::string& name, std::string_view bytes);

 private:
  std::filesystem::path path_;
};

/// Empty if the file is absent.
std::string contents(const std::filesystem::path& file);

}  // namespace tocsin::test
