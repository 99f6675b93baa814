#include <socle/plugin/hand/topics.h>
#include <socle/verification/closed_forms/frequencies.h>

#include <fmt/format.h>
#include <socle/problems/model/formula_parser.h>
#include <socle/problems/model/formula_pieces.h>
#include <socle/verification/closed_forms/cantilever.h>
#include <socle/verification/closed_forms/column.h>
#include <socle/verification/closed_forms/errors.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

namespace socle::hand {
namespace {

/// "FORMULA" or "FORMULA@FROM:TO": a function of the height on a stretch of the cantilever.
class HeightFormula {
 public:
  HeightFormula(const std::string& flag, const std::string& text, double length) : range_{0, length} {
    const std::size_t at = text.find('@');
    if (at != std::string::npos) range_ = to_numbers(flag, text.substr(at + 1), 2, 2, ':');
    if (range_[0] < 0 || range_[0] >= range_[1] || range_[1] > length)
      refuse(flag, fmt::format("in \"{}\", the stretch must ascend and lie between 0 and {}", text, length));
    try {
      formula_ = formula::parse(
          text.substr(0, at),
          {{{"x", 0}, {"z", 0}}, {{"l", length}, {"_pi", std::numbers::pi}, {"_e", std::numbers::e}}, "x, L"});
    } catch (const std::invalid_argument& cause) {
      refuse(flag, fmt::format("the formula \"{}\" {}", text, cause.what()));
    }
    const formula::Path axis{[length](double t) { return Vec3(t * length, 0, 0); }, length};
    const auto pieces = formula::pieces_along(formula_, axis, {range_[0] / length, range_[1] / length}, 1e-9 * length);
    if (!pieces) refuse(flag, fmt::format("the formula \"{}\" steps too often", text));
    breaks_ = range_;
    for (std::size_t i = 1; i < pieces->size(); ++i) breaks_.push_back((*pieces)[i].domain[0] * length);
  }

  [[nodiscard]] const std::vector<double>& range() const { return range_; }
  /// The ends of the stretch, and the heights at which the formula steps or kinks.
  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  double operator()(double x) const {
    return x >= range_[0] && x <= range_[1] ? formula::value(*formula_, Vec3(x, 0, 0)) : 0;
  }

 private:
  std::vector<double> range_, breaks_;
  formula::Formula formula_;
};

/// The sum of all the formulas of a flag. The stretches of a stiffness must cover the height exactly once.
Cantilever::Profile read_profile(const Flags& flags, const std::string& flag, bool stiffness, Cantilever& cantilever) {
  if (!flags.has(flag)) return nullptr;
  std::vector<std::shared_ptr<HeightFormula>> parts;
  for (const std::string& text : flags.all(flag))
    parts.push_back(std::make_shared<HeightFormula>(flag, text, cantilever.length));
  std::sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) { return a->range() < b->range(); });
  double covered = 0;
  bool tiled = true;
  for (const auto& part : parts) {
    tiled = tiled && part->range()[0] == covered;
    covered = part->range()[1];
    cantilever.breaks.insert(cantilever.breaks.end(), part->breaks().begin(), part->breaks().end());
  }
  if (stiffness && (!tiled || covered != cantilever.length))
    refuse(flag, "the stretches must cover the height, with no gap or overlap");
  return [parts](double x) {
    double sum = 0;
    for (const auto& part : parts) sum += (*part)(x);
    return sum;
  };
}

/// "VALUE@HEIGHT", or "VALUE" at the top.
std::vector<std::pair<double, double>> read_point_loads(const Flags& flags, const std::string& flag, double length) {
  std::vector<std::pair<double, double>> loads;
  for (const std::string& text : flags.all(flag)) {
    const std::vector<double> parts = to_numbers(flag, text, 1, 2, '@');
    const double height = parts.size() == 2 ? parts[1] : length;
    if (height <= 0 || height > length)
      refuse(flag, fmt::format("in \"{}\", the height must lie above 0 and not above {}", text, length));
    loads.emplace_back(parts[0], height);
  }
  return loads;
}

double read_base_spring(const Flags& flags) {
  return flags.has("base-spring") ? flags.positive("base-spring") : std::numeric_limits<double>::infinity();
}

double read_beta(const Flags& flags, double length, double EI) {
  if (flags.number("axial", 0) < 0) refuse("axial", "must not be negative; for tension use socle hand cantilever");
  return length * std::sqrt(flags.number("axial", 0) / EI);
}

Sheet run_cantilever(const Flags& flags) {
  Cantilever c{.length = flags.positive("length"), .base_spring = read_base_spring(flags)};
  if (!flags.has("EI")) refuse("EI", "is required");
  c.EI = read_profile(flags, "EI", true, c);
  c.GA = read_profile(flags, "GA", true, c);
  c.line = read_profile(flags, "line", false, c);
  c.weight = read_profile(flags, "weight", false, c);
  using Load = Cantilever::PointLoad;
  for (const auto& [flag, field] :
       {std::pair{"force", &Load::force}, {"moment", &Load::moment}, {"axial", &Load::axial}})
    for (const auto& [value, height] : read_point_loads(flags, flag, c.length))
      c.point_loads.emplace_back(Load{.at = height}).*field = value;

  const CantileverSolution solution = integrate(c, Order::second);
  Sheet sheet{.values = {{"top", solution.at(c.length).deflection}, {"base_moment", solution.at(0).moment}},
              .columns = {"x", "axial", "shear", "moment", "rotation", "deflection"}};
  if (flags.has("axial") || flags.has("weight")) {
    sheet.values.emplace_back("first_order_top", integrate(c, Order::first).at(c.length).deflection);
    sheet.values.emplace_back("critical_factor", critical_factor(c));
  }
  for (const double x : flags.list("at", evenly_spaced(0, c.length, 11))) {
    require_within(x, 0, c.length, "--at");
    const CantileverState s = solution.at(x);
    sheet.rows.push_back({x, s.axial, s.shear, s.moment, s.rotation, s.deflection});
  }
  return sheet;
}

Sheet run_frequency(const Flags& flags) {
  Cantilever tower{.length = flags.positive("length"), .base_spring = read_base_spring(flags)};
  if (!flags.has("EI")) refuse("EI", "is required");
  tower.EI = read_profile(flags, "EI", true, tower);
  tower.GA = read_profile(flags, "GA", true, tower);
  tower.weight = read_profile(flags, "mass", false, tower);
  for (const auto& [value, height] : read_point_loads(flags, "point-mass", tower.length))
    tower.point_loads.push_back({.at = height, .axial = value});
  if (!flags.has("mass") && !flags.has("point-mass")) refuse("mass", "or --point-mass is required");
  const auto [dunkerley, rayleigh] = frequency_bounds(tower, 1);
  return {{{"dunkerley", dunkerley},
           {"rayleigh", rayleigh},
           {"dunkerley_period", 1 / dunkerley},
           {"rayleigh_period", 1 / rayleigh}}};
}

Sheet run_column(const Flags& flags) {
  const double L = flags.positive("length");
  const double EI = flags.positive("EI");
  const double mu = EI / (read_base_spring(flags) * L);
  const double beta = read_beta(flags, L, EI);
  const double modes = flags.number("modes", 3);
  if (modes < 1 || modes > 1000 || modes != std::round(modes)) refuse("modes", "must be a whole number from 1 to 1000");

  double top = 0;
  double moment = 0;
  const auto add = [&](double total, const ColumnResponse& response) {
    top += total * response.top * L * L * L / EI;
    moment += total * response.base_moment * L;
  };
  add(flags.number("line", 0) * L, uniform_load_response(beta, mu));
  for (const auto& [force, height] : read_point_loads(flags, "force", L))
    add(force, point_load_response(beta, mu, height / L));

  Sheet sheet{.values = {{"mu", mu}, {"beta", beta}}, .columns = {"mode", "root", "critical_load"}};
  if (flags.has("line") || flags.has("force"))
    sheet.values.insert(sheet.values.end(),
                        {{"top", top}, {"base_moment", moment}, {"H", 2 * EI * top / (moment * L * L)}});
  for (int mode = 1; mode <= modes; ++mode) {
    const double root = buckling_root(mu, mode);
    sheet.rows.push_back({static_cast<double>(mode), root, root * root * EI / (L * L)});
  }
  return sheet;
}

std::vector<double> criterion_betas(const Flags& flags, double mu) {
  if (flags.has("axial"))
    return {read_beta(flags, flags.positive("length"), flags.positive("E") * flags.positive("I"))};
  if (flags.has("beta")) return flags.list("beta", {});
  std::vector<double> betas = flags.list("ratio", evenly_spaced(0, 0.9, 10));
  for (double& value : betas) {
    if (value < 0) refuse("ratio", "must not be negative");
    value = buckling_root(mu) * std::sqrt(value);
  }
  return betas;
}

Sheet run_criterion(const Flags& flags) {
  flags.exclude("axial", {"beta", "ratio"});
  flags.exclude("beta", {"ratio"});
  flags.exclude("base-spring", {"mu"});
  const bool sized = flags.has("allowable-stress") || flags.has("depth");
  const bool physical = flags.has("axial") || flags.has("base-spring");
  if (flags.has("I") && !physical) refuse("I", "needs --axial or --base-spring");
  for (const char* flag : {"length", "E"})
    if (flags.has(flag) && !sized && !physical) refuse(flag, "needs --allowable-stress, --axial or --base-spring");
  std::vector<double> mus = flags.list("mu", {0});
  if (flags.has("base-spring"))
    mus = {flags.positive("E") * flags.positive("I") / (flags.positive("base-spring") * flags.positive("length"))};
  const bool uniform = flags.has("height") && flags.text("height") == "uniform";

  Sheet sheet{.columns = {"mu", "height", "beta", "ratio", "H"}};
  if (sized) sheet.columns.emplace_back("allowable_top");
  for (const double mu : mus)
    for (const double a : uniform ? std::vector{std::nan("")} : flags.list("height", {1}))
      for (const double beta : criterion_betas(flags, mu)) {
        require(sheet.rows.size() < 100000, "the table would have more than 100000 rows");
        const double H = (uniform ? uniform_load_response(beta, mu) : point_load_response(beta, mu, a)).criterion();
        sheet.rows.push_back({mu, a, beta, std::pow(beta / buckling_root(mu), 2), H});
        if (sized)
          sheet.rows.back().push_back(allowable_top(H, flags.positive("allowable-stress"), flags.positive("length"),
                                                    flags.positive("E"), flags.positive("depth")));
      }
  return sheet;
}

Topic::Flag length_flag() { return {"length", "L", "height of the top above the base"}; }
Topic::Flag base_spring_flag() { return {"base-spring", "K", "base moment per radian; default clamped"}; }
Topic::Flag bending_flag() {
  return {"EI", "FORMULA[@FROM:TO]", "bending stiffness: a number, or a formula in the height x and L", true};
}
Topic::Flag shear_flag() { return {"GA", "FORMULA[@FROM:TO]", "shear stiffness; default rigid in shear", true}; }
Topic::Flag force_flag() { return {"force", "F[@X]", "lateral force at height X; default at the top", true}; }

}  // namespace

Topic cantilever_topic() {
  return {"cantilever",
          "Shear, moment, rotation and deflection by repeated integration; second order under axial loads",
          R"x(--length 80 --EI 4e8@0:40 --EI 1e8@40:80 --force 100@60 --line "3*(x/10)^0.3" --weight 200)x",
          {length_flag(),
           bending_flag(),
           shear_flag(),
           base_spring_flag(),
           force_flag(),
           {"moment", "M[@X]", "moment that bends the same way as a positive force", true},
           {"line", "FORMULA[@FROM:TO]", "lateral load per length", true},
           {"axial", "P[@X]", "axial force, positive in compression", true},
           {"weight", "FORMULA[@FROM:TO]", "axial load per length, positive in compression", true},
           {"at", "LIST", "heights to print, as 0,10,25 or FROM:TO:COUNT; default tenths"}},
          run_cantilever};
}

Topic frequency_topic() {
  return {"frequency",
          "The lowest frequency of a tower on a sprung base, in cycles: above Dunkerley's and below Rayleigh's",
          "--length 40 --EI 4.8e7 --base-spring 6e6 --mass 7.645 --point-mass 764.5",
          {length_flag(),
           bending_flag(),
           shear_flag(),
           base_spring_flag(),
           {"mass", "FORMULA[@FROM:TO]", "mass per length: weight over g", true},
           {"point-mass", "M[@X]", "mass at height X; default at the top", true}},
          run_frequency};
}

Topic column_topic() {
  return {"column",
          "Critical loads of a uniform column on a rigid or sprung base, and its second-order sway",
          "--length 30 --EI 7.86e6 --base-spring 9e5 --axial 3500 --force 150@18",
          {length_flag(),
           {"EI", "EI", "bending stiffness"},
           base_spring_flag(),
           {"axial", "P", "compression at the top; default 0"},
           force_flag(),
           {"line", "Q", "uniform lateral load per length"},
           {"modes", "N", "number of critical loads; default 3"}},
          run_column};
}

Topic criterion_topic() {
  return {"criterion",
          "Allowable top deflection H stress L^2 / (E depth), and curves of H. A LIST is 0,0.1,0.3 or FROM:TO:COUNT",
          "--mu 0,0.3 --height 0.6 --ratio 0:0.8:5 --length 30 --E 2.1e8 --depth 1.5 --allowable-stress 2.1e5",
          {{"mu", "LIST", "base flexibility EI / (K L); default 0, clamped"},
           {"height", "LIST|uniform", "height of the lateral force over L, or a uniform load; default 1"},
           {"ratio", "LIST", "axial load over the critical load; default 0:0.9:10"},
           {"beta", "LIST", "L sqrt(P / EI), in place of --ratio"},
           {"axial", "P", "compression at the top, in place of --ratio; needs --length, --E and --I"},
           {"base-spring", "K", "base moment per radian, in place of --mu; needs --length, --E and --I"},
           length_flag(),
           {"E", "E", "Young's modulus"},
           {"I", "I", "second moment of area"},
           {"depth", "D", "depth of the section, which is symmetric"},
           {"allowable-stress", "S", "for bending alone, so less P / A; needs --length, --E and --depth"}},
          run_criterion};
}

}  // namespace socle::hand
