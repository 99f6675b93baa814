#include <socle/plugin/hand/topics.h>

#include <socle/verification/closed_forms/settlement.h>

#include <cmath>
#include <numbers>

namespace socle::hand {
namespace {

SoilLayers read_layers(const Flags& flags) {
  flags.exclude("layer", {"E", "nu"});
  if (!flags.has("layer")) return {{flags.positive("E"), flags.number("nu")}};
  SoilLayers layers;
  for (const std::string& text : flags.all("layer")) {
    const std::vector<double> values = to_numbers("layer", text, 2, 3);
    layers.push_back({values[0], values[1]});
    if (values.size() == 3) layers.back().thickness = values[2];
  }
  return layers;
}

Sheet run_settlement(const Flags& flags) {
  flags.exclude("radius", {"size"});
  flags.exclude("force", {"pressure"});
  flags.needs("moment", "radius");
  const SoilLayers layers = read_layers(flags);
  const bool half_space = std::isinf(layers[0].thickness);
  if (flags.has("moment") && !half_space) refuse("moment", "the rigid punch has a closed form only on a half-space");
  const bool round = flags.has("radius");
  const std::vector<double> sides =
      round ? std::vector{2 * flags.positive("radius")} : to_numbers("size", flags.text("size"), 1, 2);
  const double a = sides.front();
  const double b = sides.back();
  const double area = a * b * (round ? std::numbers::pi / 4 : 1);
  const double pressure = flags.has("force") ? flags.number("force") / area : flags.number("pressure");

  std::vector<std::vector<double>> points;
  for (const std::string& text : flags.all("at")) points.push_back(to_numbers("at", text, 2, 2));
  if (points.empty()) points = {{0, 0}, {a / 2, 0}, round ? std::vector{a, 0.0} : std::vector{a / 2, b / 2}};
  Sheet sheet{.values = {{"pressure", pressure}, {"force", pressure * area}}, .columns = {"x", "y", "settlement"}};
  if (!half_space) sheet.columns.insert(sheet.columns.end(), {"layer_rule", "rule_error_percent"});
  for (const auto& point : points) {
    const auto unit = [&](Layering layering) {
      return round ? circle_settlement(layers, layering, a / 2, std::hypot(point[0], point[1]))
                   : rectangle_settlement(layers, layering, a, b, point[0], point[1]);
    };
    const double exact = unit(Layering::exact);
    std::vector<double>& row = sheet.rows.emplace_back(std::vector{point[0], point[1], pressure * exact});
    if (const double rule = unit(Layering::rule); !half_space)
      row.insert(row.end(), {pressure * rule, 100 * (rule / exact - 1)});
  }
  if (round && half_space) {
    const RigidPunch punch = rigid_punch(layers[0].E, layers[0].nu, a / 2);
    sheet.values.insert(sheet.values.end(), {{"rigid_settlement", pressure * area / punch.vertical_stiffness},
                                             {"vertical_stiffness", punch.vertical_stiffness},
                                             {"rocking_stiffness", punch.rocking_stiffness}});
    if (flags.has("moment")) sheet.values.emplace_back("rigid_tilt", flags.number("moment") / punch.rocking_stiffness);
    if (std::abs(flags.number("moment", 0)) > pressure * area * a / 6 && flags.has("moment"))
      sheet.warnings = {"the moment exceeds force * radius / 3, so the rigid punch pulls on the soil"};
  }
  return sheet;
}

}  // namespace

Topic settlement_topic() {
  return {"settlement",
          "A loaded circle or rectangle on a half-space or on layers, the rigid punch, and the layer rule",
          "--size 10,20 --pressure 150 --layer 2e4,0.35,8 --layer 9e4,0.3",
          {{"radius", "R", "a loaded circle; on a half-space the rigid punch is given too"},
           {"size", "A[,B]", "a loaded rectangle, in place of --radius"},
           {"pressure", "P", "uniform load"},
           {"force", "F", "total load, in place of --pressure"},
           {"moment", "M", "on the rigid punch"},
           {"E", "E", "Young's modulus of a half-space"},
           {"nu", "NU", "its Poisson's ratio"},
           {"layer", "E,NU[,THICKNESS]", "layers, top down; a last one with a thickness lies on rock", true},
           {"at", "X,Y", "a point of the surface, from the load's centre", true}},
          run_settlement};
}

}  // namespace socle::hand
