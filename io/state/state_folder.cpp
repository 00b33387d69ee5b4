#include "io/state/state_folder.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "engine/core/error.hpp"
#include "io/proto/alert.hpp"
#include "io/text/file.hpp"

namespace tocsin {
namespace {

// Each file starts with a line that names its format.
constexpr std::string_view kFormat = "tocsin state ";
constexpr std::string_view kHeading = "tocsin state 1\n";
constexpr std::uint64_t kReserveAhead = 1000;
constexpr std::uint64_t kLargestSequence = std::uint64_t{1} << 62;

/// What follows the heading; empty if the heading is damaged.
std::string read_body(const std::filesystem::path& file) {
  const std::string bytes = read_bytes(file, 64 * kMebibyte);
  if (bytes.starts_with(kHeading)) return bytes.substr(kHeading.size());
  if (bytes.starts_with(kFormat) && bytes.find('\n') != std::string::npos) {
    refuse_file(file, "a newer version of Tocsin wrote it");
  }
  return "";
}

void write_body(const std::filesystem::path& file, const std::string& body) {
  write_atomically(file, std::string(kHeading) + body);
}

}  // namespace

StateFolder::StateFolder(std::filesystem::path folder, Time now) : folder_(std::move(folder)) {
  require_writable(folder_ / "sequence");
  lock();
  try {
    load(now);
    reserve(first_sequence_);
  } catch (...) {
    ::close(descriptor_);
    throw;
  }
}

StateFolder::~StateFolder() { ::close(descriptor_); }

void StateFolder::lock() {
  std::filesystem::create_directories(folder_);
  descriptor_ = ::open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor_ < 0) refuse_file(folder_, "cannot open this folder");
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  ::close(descriptor_);
  refuse_file(folder_, "another station is using this state folder");
}

void StateFolder::load(Time now) {
  const auto since_1970 = floor<std::chrono::milliseconds>(now).time_since_epoch().count();
  first_sequence_ = std::max<std::int64_t>(since_1970, 1);
  if (const auto file = folder_ / "sequence"; exists(file)) {
    const std::string body = read_body(file);
    std::uint64_t stored = 0;
    const auto [end, error] = std::from_chars(body.data(), body.data() + body.size(), stored);
    if (error == std::errc() && *end == '\n' && stored < kLargestSequence) {
      first_sequence_ = std::max(first_sequence_, stored);
    } else {
      warnings_.push_back(file.string() + " is damaged; the sequence goes on from the clock");
    }
  }
  if (!exists(failure_file())) return;
  const std::string body = read_body(failure_file());
  try {
    failure_ = decode_alert(body);
    first_sequence_ = std::max(first_sequence_, failure_->sequence + 1);
  } catch (const InputError&) {
    warnings_.push_back(failure_file().string() + " is damaged; its FAILURE is not resumed");
  }
}

void StateFolder::reserve(std::uint64_t sequence) {
  if (sequence < reserved_) return;
  write_body(folder_ / "sequence", std::to_string(sequence + kReserveAhead) + "\n");
  reserved_ = sequence + kReserveAhead;
}

void StateFolder::keep(const Alert& alert) const {
  if (alert.exercise) return;
  if (alert.level == AlertLevel::failure) write_body(failure_file(), encode_alert(alert));
  if (alert.level == AlertLevel::all_clear && std::filesystem::remove(failure_file()))
    ::fsync(descriptor_);
}

}  // namespace tocsin
