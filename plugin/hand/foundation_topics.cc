#include <fmt/format.h>
#include <socle/plugin/hand/topics.h>
#include <socle/verification/closed_forms/foundations.h>

#include <cmath>

namespace socle::hand {
namespace {

Sheet run_bonded_disc(const Flags& flags) {
  const double radius = flags.positive("radius");
  const BondedDisc disc = bonded_disc(flags.positive("E"), flags.number("nu"), radius);
  const double force = flags.number("force", 0);
  const double shear = flags.number("shear", 0);
  const double moment = flags.number("moment", 0);
  Sheet sheet{.values = {{"settlement", force * disc.vertical},
                         {"sway", shear * disc.horizontal + moment * disc.coupling},
                         {"tilt", shear * disc.coupling + moment * disc.rocking},
                         {"twist", flags.number("torque", 0) * disc.torsional},
                         {"vertical_flexibility", disc.vertical},
                         {"horizontal_flexibility", disc.horizontal},
                         {"rocking_flexibility", disc.rocking},
                         {"coupling_flexibility", disc.coupling},
                         {"torsional_flexibility", disc.torsional}}};
  if (flags.has("force") && std::abs(moment) > force * radius / 3)
    sheet.warnings.emplace_back("the moment exceeds force * radius / 3, so the disc pulls on the soil");
  if (flags.has("force") && std::abs(shear) > 0.6 * force)
    sheet.warnings.emplace_back("the shear exceeds 0.6 times the force, so a real footing may slide");
  return sheet;
}

Sheet run_lateral_pile(const Flags& flags) {
  const double stiffer = flags.positive("pile-E") / flags.positive("E");
  const LateralPile pile =
      lateral_pile(flags.positive("E"), flags.number("nu"), flags.positive("pile-E"), flags.positive("diameter"));
  const double shear = flags.number("shear");
  const double moment = flags.number("moment", 0);
  Sheet sheet{.values = {{"critical_length", pile.critical_length},
                         {"sway", shear * pile.sway + moment * pile.coupling},
                         {"tilt", shear * pile.coupling + moment * pile.tilt},
                         {"fixed_sway", shear * pile.fixed_sway()},
                         {"fixing_moment", std::abs(shear) * pile.fixing_lever()}}};
  if (moment == 0) sheet.values.emplace_back("max_moment", std::abs(shear) * pile.lever);
  if (flags.positive("length") < pile.critical_length)
    sheet.warnings.push_back(
        fmt::format("the pile is shorter than its critical length of {:.4g}, so it moves more than these formulas say",
                    pile.critical_length));
  if (stiffer < 100 || stiffer > 1e5)
    sheet.warnings.push_back(fmt::format(
        "the pile is {:.3g} times as stiff as the soil, and the formulas are for 100 to 100,000 times", stiffer));
  return sheet;
}

}  // namespace

Topic bonded_disc_topic() {
  return {"bonded-disc",
          "A rigid disc that is bonded to a half-space, under a force, a shear, a moment and a torque",
          "--radius 5 --E 3e4 --nu 0.2 --force 8000 --shear 1000 --moment 5000",
          {{"radius", "R", "of the disc"},
           {"E", "E", "Young's modulus of the half-space"},
           {"nu", "NU", "its Poisson's ratio"},
           {"force", "F", "downward"},
           {"shear", "H", "horizontal"},
           {"moment", "M", "in the sense of a shear that acts above the disc"},
           {"torque", "T", "about the vertical"}},
          run_bonded_disc};
}

Topic lateral_pile_topic() {
  return {"lateral-pile",
          "A long pile in uniform ground under a shear and a moment, with a free and with a fixed head",
          "--diameter 0.8 --length 20 --pile-E 30e6 --E 3e4 --nu 0.3 --shear 100",
          {{"diameter", "D", "of the solid pile"},
           {"length", "L", "in the ground"},
           {"pile-E", "E", "its Young's modulus"},
           {"E", "E", "Young's modulus of the soil"},
           {"nu", "NU", "its Poisson's ratio"},
           {"shear", "H", "at the surface"},
           {"moment", "M", "on a free head, in the sense of a shear that acts above it"}},
          run_lateral_pile};
}

}  // namespace socle::hand
