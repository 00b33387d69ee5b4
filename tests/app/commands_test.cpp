// The real program's check, prepare and forecast.

#include <array>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <map>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/text/table.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/support/shared_data.hpp"

namespace tocsin::test {
namespace {

namespace fs = std::filesystem;

const std::string kDemo = TOCSIN_SOURCE_DIR "/configs/demo/site.toml";

struct Outcome {
  int status = -1;
  std::string output;  ///< standard output and error
};

/// Runs the program. Presses Ctrl-C when it prints `interrupt_at`, if that is given.
Outcome run(std::vector<std::string> words, const std::string& interrupt_at = "") {
  words.insert(words.begin(), TOCSIN_PROGRAM);
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  pid_t child = 0;
  REQUIRE(::posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0);
  posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);

  Outcome outcome;
  for (char letter = 0; ::read(ends[0], &letter, 1) == 1;) {
    outcome.output += letter;
    if (!interrupt_at.empty() && outcome.output.ends_with(interrupt_at)) ::kill(child, SIGINT);
  }
  ::close(ends[0]);
  int status = 0;
  if (::waitpid(child, &status, 0) == child && WIFEXITED(status))
    outcome.status = WEXITSTATUS(status);
  return outcome;
}

/// One column of a table, by the first cell of each row.
std::map<std::string, std::optional<double>> column_of(const fs::path& file,
                                                       const std::string& name) {
  TableReader table(file, {{name}});
  std::map<std::string, std::optional<double>> values;
  while (table.next_row())
    values.emplace(table.cell(0), table.number(table.column({name}).value_or(0)));
  return values;
}

double summary_value(const fs::path& folder, const std::string& key) {
  const std::string json = contents(folder / "summary.json");
  return std::stod(json.substr(json.find(':', json.find(key)) + 1));
}

}  // namespace

TEST_CASE("check describes a site; bad usage and bad input exit with 2 and the cause") {
  const Outcome described = run({"check", kDemo});
  CHECK(described.status == 0);
  CHECK_THAT(described.output,
             ContainsSubstring("cells      3080") && ContainsSubstring("Millrace"));

  const auto [words, cause] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"forcast"}, "the nearest is \"forecast\""},
      {{"forecast", kDemo}, "--output"},
      {{"check", kDemo, "--threads", "0"}, "--threads"},
      {{"check", "absent.toml"}, "absent.toml"},
      {{"check", "--set", "dam.line=[[1500,1200],[1500,1450]]", kDemo}, "leaks"},
      {{"prepare", kDemo, "-o", "unused", "--set", "sensor=[]"}, "needs a [[sensor]]"},
  }));
  const Outcome refused = run(words);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.output, ContainsSubstring(cause));
}

TEST_CASE("a valley file forecasts as its site does, and the water is accounted for") {
  const ScratchFolder folder;
  const fs::path& in = folder.path();
  REQUIRE(run({"prepare", kDemo, "-o", in / "demo.valley"}).status == 0);
  REQUIRE(run({"forecast", in / "demo.valley", "-o", in / "a", "--set", "reservoir.level=245"})
              .status == 0);
  const Outcome outcome = run({"forecast", kDemo, "-o", in / "b", "--set", "reservoir.level=245"});
  CHECK_THAT(outcome.output, ContainsSubstring("the flood reaches Otterbridge"));
  CHECK(contents(in / "a/places.csv") == contents(in / "b/places.csv"));
  CHECK(contents(in / "a/series.csv") == contents(in / "b/series.csv"));
  CHECK_THAT(contents(in / "b/places.csv"), ContainsSubstring(",,0,,0,,\notterbridge,4100,1326,"));
  CHECK(summary_value(in / "b", "volume_end_m3") + summary_value(in / "b", "volume_out_m3") ==
        Approx(summary_value(in / "b", "volume_start_m3")).epsilon(1e-5));
  CHECK_THAT(run({"check", in / "demo.valley", "--set", "site.id=x"}).output,
             ContainsSubstring("fixed"));
}

TEST_CASE("a flume of centimetres keeps its digits, its times, and its ids as text") {
  ScratchFolder folder;
  folder.write("m.2dm", "E4Q 1 1 2 3 4\nND 1 0 0 0\nND 2 .01 0 0\nND 3 .01 .01 0\nND 4 0 .01 0\n");
  folder.write("places.csv", "id,x,y\n\"=A1,\"\"b\"\"\",0.00512345678,0.005\n");
  const fs::path site = folder.write("s.toml", R"(
    site.id = "flume"
    terrain = { file = "m.2dm", manning = 0.01 }
    water = [{ level = 0.00123, circle = [0, 0, 1] }]
    forecast = { horizon = 0.35, series_interval = 0.1 }
    places.file = "places.csv")");
  const fs::path out = folder.path() / "out";
  REQUIRE(run({"forecast", site, "-o", out}).status == 0);
  CHECK(contents(out / "series.csv") ==
        "time_s,\"'=A1,\"\"b\"\"\"\n0,0.00123\n0.1,0.00123\n0.2,0.00123\n0.3,0.00123\n0.35,0."
        "00123\n");
  CHECK_THAT(contents(out / "places.csv"), ContainsSubstring(",0.00512345678,0.005,"));
  CHECK_THAT(run({"forecast", site, "-o", folder.path()}).output,
             ContainsSubstring("one of the inputs"));
}

TEST_CASE("Ctrl-C stops a forecast and leaves earlier results whole") {
  ScratchFolder folder;
  const fs::path earlier = folder.write("summary.json", "earlier");
  const Outcome outcome = run({"forecast", kDemo, "-o", folder.path(), "--set",
                               "forecast.horizon=2e6", "--set", "forecast.stepping=global"},
                              "Millrace");
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.output, ContainsSubstring("interrupted"));
  CHECK(contents(earlier) == "earlier");
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("Malpasset agrees with the gauges of EDF's physical model") {
  const auto data = shared_data("malpasset");
  if (!data) return;
  const ScratchFolder folder;
  REQUIRE(run({"forecast", *data / "site.toml", "-o", folder.path()}).status == 0);
  const auto error = [&](const std::string& name, double power) {
    const auto computed = column_of(folder.path() / "places.csv", name);
    double sum = 0;
    for (const auto& [id, measured] : column_of(*data / "model_gauges.csv", name)) {
      sum += std::pow(std::abs(computed.at(id).value_or(NAN) - measured.value_or(NAN)), power);
    }
    return std::pow(sum / 9, 1 / power);
  };
  CHECK(error("max_level_m", 2) <= 4.3);
  CHECK(error("arrival_s", 1) <= 60);
  const double start_m3 = summary_value(folder.path(), "volume_start_m3");
  CHECK(std::abs(summary_value(folder.path(), "volume_end_m3") / start_m3 - 1) <= 1e-5);
  CHECK_THAT(run({"check", *data / "site.toml"}).output, ContainsSubstring("volume 4894"));
}

}  // namespace tocsin::test
