#include "io/process/scratch_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "io/text/file.hpp"

namespace tocsin {

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "tocsin-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + name);
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::string& name, std::string_view bytes) const {
  write_atomically(path_ / name, bytes);
  return path_ / name;
}

}  // namespace tocsin
