#include "io/store/valley_file.hpp"

#include <cstdint>
#include <string_view>

#include <fmt/core.h>
#include <zlib.h>

#include "io/store/body.hpp"
#include "io/text/file.hpp"

namespace tocsin {
namespace {

/// As in PNG: a transfer that treats the file as text changes the first or the last byte.
constexpr std::string_view kMagic = "\x89TOCSIN\n";
constexpr std::uint32_t kVersion = 1;
constexpr std::size_t kMaxBytes = 2047 * kMebibyte;  ///< protobuf's limit

/// The little-endian 32-bit numbers between the magic and the body.
enum class Field { version, length, checksum };
constexpr std::size_t kHeaderBytes = kMagic.size() + 3 * sizeof(std::uint32_t);

std::uint32_t header_field(std::string_view bytes, Field field) {
  const std::size_t start = kMagic.size() + 4 * static_cast<std::size_t>(field);
  std::uint32_t value = 0;
  for (int i = 3; i >= 0; --i) value = value << 8 | static_cast<unsigned char>(bytes[start + i]);
  return value;
}

std::uint32_t checksum(std::string_view body) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size());
}

std::string_view checked_body(std::string_view bytes) {
  if (bytes.size() < kHeaderBytes) throw InputError("it is cut off in its header");
  if (header_field(bytes, Field::version) == 0) throw InputError("its format version is 0");
  const std::string_view body = bytes.substr(kHeaderBytes);
  if (const std::uint32_t length = header_field(bytes, Field::length); length != body.size()) {
    throw InputError(fmt::format("it is {}, with {} bytes in place of {}",
                                 body.size() < length ? "cut off" : "too long", bytes.size(),
                                 kHeaderBytes + length));
  }
  if (checksum(body) != header_field(bytes, Field::checksum)) {
    throw InputError("its checksum does not match");
  }
  return body;
}

}  // namespace

bool is_valley_file(const std::filesystem::path& file) {
  return read_first_bytes(file, kMagic.size()) == kMagic;
}

PreparedValley read_valley_file(const std::filesystem::path& file) {
  if (!is_valley_file(file)) {
    refuse_file(file, "not a valley file; `tocsin prepare` makes one from a site file");
  }
  const std::string bytes = read_bytes(file, kMaxBytes);
  if (bytes.size() >= kHeaderBytes && header_field(bytes, Field::version) > kVersion) {
    refuse_file(file, fmt::format("its format version, {}, is newer than this program's, {}; "
                                  "upgrade Tocsin or prepare the valley again",
                                  header_field(bytes, Field::version), kVersion));
  }
  try {
    return decode_valley(checked_body(bytes));
  } catch (const InputError& error) {
    refuse_file(file, fmt::format("the valley file is damaged: {}; copy or prepare it again",
                                  error.what()));
  }
}

void write_valley_file(const std::filesystem::path& file, const PreparedValley& prepared) {
  const std::string body = encode_valley(prepared);
  if (body.empty() || kHeaderBytes + body.size() > kMaxBytes) {
    refuse_file(file, "the valley does not fit a file of 2047 MiB");
  }
  std::string header(kMagic);
  for (const std::uint32_t value :
       {kVersion, static_cast<std::uint32_t>(body.size()), checksum(body)}) {
    for (int shift = 0; shift < 32; shift += 8) header += static_cast<char>(value >> shift);
  }
  AtomicFile output(file);
  output.write(header);
  output.write(body);
  output.commit();
}

}  // namespace tocsin
