#define CATCH_CONFIG_RUNNER
#include "engine/solver/runtime.hpp"
#include "tests/support/catch.hpp"

int main(int argc, char** argv) {
  const tocsin::Runtime runtime;
  return Catch::Session().run(argc, argv);
}
