#include "engine/inference/posterior.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "engine/core/halton.hpp"
#include "engine/core/statistics.hpp"
#include "engine/inference/prior.hpp"
#include "engine/inference/sensor_likelihood.hpp"

namespace tocsin {
namespace {

constexpr std::size_t kMostSensors = 5;
constexpr double kHasMoved = 3;    // times the noise
constexpr double kFairLoss = 0.7;  // for each observation: the mean under Student's t
constexpr int kKnotsPerProbe = 4;
constexpr int kBisections = 5;
constexpr double kCollapseAtChangePoint = 0.5;  // the probability that a change point is a collapse
constexpr double kStormChange = 0.2 / 3600;     // of the inflow in a second, at most
constexpr int kFittedSteps = 80;
constexpr double kLeastLookAhead = 20;  // s; later on, a quarter of the event's age

/// The forward model: what the sensors would read for one member, at times since its first flow.
class ForwardModel {
 public:
  ForwardModel(const Surrogate& surrogate, const CollapseResponse& collapse,
               const EnsembleMember& member)
      : surrogate_(surrogate), collapse_(collapse), member_(member) {}

  double change_m(const SensorLikelihood& likelihood, double time_s) {
    // A collapse is the least linear of failures, and the library has its very traces.
    if (member_.breach.kind == BreachKind::collapse &&
        time_s <= collapse_.end_s(likelihood.sensor())) {
      return (likelihood.in_lake() ? -1 : 1) * collapse_.change_m(likelihood.sensor(), time_s);
    }
    if (!likelihood.in_lake()) return likelihood.rise_m(member_.outflow, time_s);
    if (!pool_m_) pool_m_ = pool_fall_m(member_.outflow, surrogate_.lake());
    return likelihood.fall_m(*pool_m_, time_s);
  }

  /// When the sensor would pass the change that it was seen to pass; nothing if never.
  std::optional<double> crossing_s(const SensorLikelihood& likelihood) {
    const auto beyond = [&](double time_s) {
      return change_m(likelihood, time_s) >= likelihood.crossing().change_m;
    };
    int knot = kKnotsPerProbe;
    while (!beyond(knot_s(knot))) {
      knot += kKnotsPerProbe;
      if (knot >= member_.outflow.drained_m3.knots()) return std::nullopt;
    }
    double before_s = knot_s(knot - kKnotsPerProbe);
    double after_s = knot_s(knot);
    for (int i = 0; i < kBisections; ++i) {
      const double middle_s = (before_s + after_s) / 2;
      (beyond(middle_s) ? after_s : before_s) = middle_s;
    }
    return (before_s + after_s) / 2;
  }

 private:
  const Surrogate& surrogate_;
  const CollapseResponse& collapse_;
  const EnsembleMember& member_;
  std::optional<TimeSpline> pool_m_;
};

class InverseProblem {
 public:
  InverseProblem(const Surrogate& surrogate, const CollapseResponse& collapse,
                 const Observations& observations)
      : surrogate_(surrogate),
        collapse_(collapse),
        observations_(observations),
        span_s_(observations.now_s - observations.earliest_start_s + surrogate.valley().horizon_s),
        prior_(surrogate.lake(), surrogate.valley().dam.value_or(Dam{}).type,
               observations.lake_level_m, span_s_) {
    make_likelihoods();
  }

  [[nodiscard]] Posterior posterior(Effort effort) const {
    std::size_t observations = 0;
    for (const SensorLikelihood& likelihood : likelihoods_)
      observations += likelihood.observations().size();
    const auto loss = [&](const Draw& draw) { return evaluate(draw).loss; };
    const std::vector<Draw> fitted =
        likelihoods_.empty() ? std::vector<Draw>{}
                             : sample(loss, kFairLoss * static_cast<double>(observations), effort);

    Ensemble ensemble;
    for (const Draw& draw : fitted) {
      const Fit fit = evaluate(draw);
      add(ensemble, fit.breach, fit.first_flow_s);
    }
    if (!ensemble.empty()) {
      std::vector<FittedFall> falls = fitted_falls(ensemble);
      return {std::move(ensemble), true, std::move(falls)};
    }
    for (const Draw& draw : sample_evenly()) {
      add(ensemble, prior_.breach(draw),
          std::lerp(observations_.earliest_start_s, observations_.latest_start_s,
                    draw[Prior::kSpare]));
    }
    return {std::move(ensemble), false};
  }

 private:
  struct Fit {
    Breach breach;
    double first_flow_s = 0;
    double loss = Box::kFar;
  };

  /// Keeps the sensors that have moved most, and puts first the one that is to date the failure:
  /// the lake's clearest, unless a change of inflow could have done as much, and else the river's.
  void make_likelihoods() {
    std::vector<const SensorSeries*> all_series;
    for (const SensorSeries& series : observations_.all_series) all_series.push_back(&series);
    std::ranges::stable_sort(all_series, std::greater(), [&](const SensorSeries* series) {
      const double strength = series->changes.back().change_m / series->scatter_m();
      return std::pair(series->rating == nullptr && strength >= kHasMoved, strength);
    });
    all_series.resize(std::min(all_series.size(), kMostSensors));
    for (const SensorSeries* series : all_series)
      likelihoods_.emplace_back(surrogate_, *series, observations_.lake_level_m);
    std::ranges::stable_sort(likelihoods_, std::greater(), [&](const SensorLikelihood& one) {
      return std::tuple(one.strength() >= kHasMoved, one.in_lake() && one.clarity() >= kHasMoved,
                        one.clarity());
    });
    if (!likelihoods_.empty() && likelihoods_.front().strength() < kHasMoved) likelihoods_.clear();
  }

  // A start that is drawn freely would hardly ever fit. So each breach is started when it makes the
  // leading sensor move at about the right time, and only the difference is drawn.
  [[nodiscard]] Fit evaluate(const Draw& draw) const {
    const SensorLikelihood& leader = likelihoods_.front();
    Breach breach = prior_.breach(draw);
    const double lateness = draw[Prior::kLateness] / kCollapseAtChangePoint;
    const bool collapses =
        leader.change_point() && breach.kind == BreachKind::growing && lateness < 1;
    if (collapses) breach.collapse_s.reset();
    EnsembleMember member = member_for(breach);
    ForwardModel forward(surrogate_, collapse_, member);
    const std::optional<double> crossing_s = forward.crossing_s(leader);
    if (!crossing_s) return {};
    const Crossing& seen = leader.crossing();
    const double first_flow_s =
        seen.time_s - *crossing_s + (2 * draw[Prior::kSpare] - 1) * seen.slack_s;
    if (!collapses) return {breach, first_flow_s, loss(forward, first_flow_s)};

    // The same goes for the moment at which the rest of the dam falls.
    const auto [step_m, time_s, slack_s] = leader.change_point()->crossing;
    const double fall_s =
        time_s - collapse_.response_s(leader.sensor(), step_m) + (2 * lateness - 1) * slack_s;
    breach.collapse_s = member.outflow.start_s + std::max(fall_s - first_flow_s, 0.0);
    member = member_for(breach);
    ForwardModel with_collapse(surrogate_, collapse_, member);
    return {breach, first_flow_s, loss(with_collapse, first_flow_s)};
  }

  [[nodiscard]] EnsembleMember member_for(const Breach& breach) const {
    Storm storm = observations_.storm;
    storm.river_m3_s = 0;  // the sensors need only the breach's own outflow
    const double unseen_s = std::min(breach.time_s, span_s_);
    return {breach, surrogate_.outflow_model().outflow(observations_.lake_level_m, breach,
                                                       span_s_ + unseen_s, storm)};
  }

  // Heavy tails would let a long, mild beginning outweigh a sudden worsening. So falling short of
  // what every lake sensor now reads has a Gaussian penalty.
  [[nodiscard]] double loss(ForwardModel& forward, double first_flow_s) const {
    double sum = 0;
    std::optional<double> shortfall;
    std::vector<double> expected_m;
    for (const SensorLikelihood& likelihood : likelihoods_) {
      expected_m.clear();
      for (const Change& observation : likelihood.observations()) {
        expected_m.push_back(forward.change_m(likelihood, observation.time_s - first_flow_s));
      }
      if (likelihood.in_lake()) {
        shortfall =
            std::min(shortfall.value_or(Box::kFar), likelihood.shortfall(expected_m.back()));
      }
      sum += likelihood.loss(expected_m);
    }
    return sum + square(shortfall.value_or(0));
  }

  [[nodiscard]] std::vector<FittedFall> fitted_falls(const Ensemble& ensemble) const {
    std::vector<ForwardModel> forward_models;
    for (const EnsembleMember& member : ensemble)
      forward_models.emplace_back(surrogate_, collapse_, member);
    const double end_s =
        observations_.now_s +
        std::max(kLeastLookAhead, (observations_.now_s - observations_.earliest_start_s) / 4);
    std::vector<FittedFall> all;
    std::vector<double> falls_m(ensemble.size());
    for (const SensorLikelihood& likelihood : likelihoods_) {
      if (!likelihood.in_lake()) continue;
      FittedFall& fitted = all.emplace_back(FittedFall{likelihood.sensor()});
      for (int step = 0; step <= kFittedSteps; ++step) {
        const double time_s =
            std::lerp(observations_.earliest_start_s, end_s, 1.0 * step / kFittedSteps);
        for (std::size_t i = 0; i < ensemble.size(); ++i)
          falls_m[i] = forward_models[i].change_m(likelihood, time_s - ensemble[i].first_flow_s);
        fitted.times_s.push_back(time_s);
        fitted.falls_m.push_back(range_of(falls_m));
      }
    }
    return all;
  }

  void add(Ensemble& ensemble, const Breach& breach, double first_flow_s) const {
    Storm storm = observations_.storm;
    storm.steady_s = std::max(observations_.now_s - first_flow_s, 0.0);
    storm.growth_1_s += kStormChange * (2 * halton(static_cast<int>(ensemble.size()) + 1, 2) - 1);
    const double span_s = storm.steady_s + look_ahead_s(surrogate_.valley(), storm.steady_s);
    ensemble.push_back(
        {breach,
         surrogate_.outflow_model().outflow(observations_.lake_level_m, breach, span_s, storm),
         first_flow_s});
  }

  const Surrogate& surrogate_;
  const CollapseResponse& collapse_;
  const Observations& observations_;
  double span_s_;
  Prior prior_;
  std::vector<SensorLikelihood> likelihoods_;
};

}  // namespace

Posterior infer(const Surrogate& surrogate, const CollapseResponse& collapse,
                const Observations& observations, Effort effort) {
  return InverseProblem(surrogate, collapse, observations).posterior(effort);
}

}  // namespace tocsin
