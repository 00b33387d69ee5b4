#include "io/state/station_config.hpp"

#include <algorithm>

#include <toml++/toml.h>

#include "io/text/encoding.hpp"
#include "io/text/file.hpp"
#include "io/text/strings.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMaxBytes = 8192;  // also bounds the nesting that the parser can meet
constexpr int kMaxThreads = 1024;

toml::table parse(const std::filesystem::path& file) {
  try {
    return toml::parse(read_text(file, kMaxBytes).content);
  } catch (const toml::parse_error& error) {
    refuse_line(file, error.source().begin.line, error.description());
  }
}

}  // namespace

void complete_from_file(StationConfig& config, const std::filesystem::path& file) {
  const toml::table table = parse(file);
  const std::vector<std::string> keys{"valley",  "state",    "broker",
                                      "ca_file", "exercise", "threads"};
  for (const auto& [key, node] : table) {
    if (std::ranges::find(keys, key.str()) != keys.end()) continue;
    refuse_line(file, node.source().begin.line,
                "unknown key " + in_quotes(key.str()) + "; the nearest known one is " +
                    in_quotes(nearest_word(key.str(), keys)));
  }

  const auto get = [&]<class Value>(const std::string& key, Value fallback, const char* kind) {
    const toml::node* node = table.get(key);
    if (node == nullptr) return fallback;
    const std::optional<Value> value = node->value_exact<Value>();
    if (!value) refuse_line(file, node->source().begin.line, key + " must be " + kind);
    return *value;
  };
  const auto complete_path = [&](const std::string& key, std::filesystem::path& path) {
    const std::string text = get(key, std::string(), "a path in quotes");
    if (path.empty() && !text.empty()) path = file.parent_path() / text;
  };
  complete_path("valley", config.valley);
  complete_path("state", config.state);
  complete_path("ca_file", config.ca_file);
  const std::string broker = get("broker", std::string(), "a URL in quotes");
  if (config.broker.empty()) config.broker = broker;
  config.exercise = get("exercise", false, "true or false") || config.exercise;
  const std::int64_t threads = get("threads", std::int64_t{0}, "a whole number");
  if (threads < 0 || threads > kMaxThreads) refuse_file(file, "threads must be from 0 to 1024");
  if (config.threads == 0) config.threads = static_cast<int>(threads);
}

}  // namespace tocsin
