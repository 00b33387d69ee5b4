#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <string>
#include <vector>

namespace tocsin::test {

/// One triangle with its right angle at (500000, 5000000), legs of 3 m and a mean bed of 2 m.
struct Selafin {
  std::endian order = std::endian::big;
  bool doubles = false;
  std::string bed_name = "BOTTOM";
  int cells = 1;
  int last_node = 3;

  template <typename Value>
  [[nodiscard]] std::string pack(const std::vector<Value>& values) const {
    std::string bytes;
    for (const Value value : values) {
      std::string item(sizeof value, '\0');
      std::memcpy(item.data(), &value, sizeof value);
      if (order != std::endian::native) std::ranges::reverse(item);
      bytes += item;
    }
    return bytes;
  }

  [[nodiscard]] std::string bytes() const {
    const auto name = [](const std::string& text) {
      return text + std::string(32 - text.size(), ' ');
    };
    const auto reals = [&](const std::vector<float>& values) {
      return doubles ? pack<double>({values.begin(), values.end()}) : pack(values);
    };
    std::string file;
    for (const std::string& record :
         {std::string(80, ' '), pack<int>({2, 0}), name("FRICTION"), name(bed_name),
          pack<int>({1, 0, 500'000, 5'000'000, 0, 0, 0, 0, 0, 0}), pack<int>({cells, 3, 3, 1}),
          pack<int>({1, 2, last_node}), pack<int>({1, 2, 3}), reals({0, 3, 0}), reals({0, 0, 3}),
          reals({0}), reals({30, 30, 30}), reals({1, 2, 3})}) {
      const std::string length = pack<int>({static_cast<int>(record.size())});
      file.append(length).append(record).append(length);
    }
    return file;
  }
};

}  // namespace tocsin::test
