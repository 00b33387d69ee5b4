#include "engine/sensing/fill_values.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tocsin {
namespace {

/// With either sign. Campbell's loggers write 6999 and 7999; the last five are the ends of
/// integers, of which two are millimetres that a decoder has turned into metres.
constexpr std::array kUsualFillValues{9.999,   99.99,   999.0,   999.9,  999.99,
                                      6999.0,  7999.0,  9999.0,  9999.9, 99999.0,
                                      32767.0, 32768.0, 65535.0, 32.767, 65.535};
constexpr double kJump = 1;  // m
constexpr std::size_t kMostLearnt = 8;
constexpr int kLongestDropout = 8;  // readings

}  // namespace

bool is_usual_fill_value(double value) {
  return std::ranges::count(kUsualFillValues, std::abs(value)) > 0;
}

bool FillValues::is_fill_value(double value, double level_m) {
  if (!level_m_ || std::abs(level_m - *level_m_) < kJump) {
    if (present_) learn(*present_);
  } else if (is_usual_fill_value(value)) {
    return true;
  } else if (!present_ || present_->value == value) {
    present_ = Dropout{value, present_ ? present_->readings + 1 : 1};
    const auto known = std::ranges::find(learnt_, value, &Dropout::value);
    return known != learnt_.end() && present_->readings <= 2 * known->readings;
  }
  present_.reset();
  level_m_ = level_m;
  return false;
}

void FillValues::learn(Dropout dropout) {
  dropout.readings = std::min(dropout.readings, kLongestDropout);
  const auto known = std::ranges::find(learnt_, dropout.value, &Dropout::value);
  if (known != learnt_.end()) {
    known->readings = std::max(known->readings, dropout.readings);
    return;
  }
  if (learnt_.size() == kMostLearnt) learnt_.erase(learnt_.begin());
  learnt_.push_back(dropout);
}

}  // namespace tocsin
