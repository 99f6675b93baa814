#include <socle/verification/checks/column_check.h>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <socle/plugin/reader/reader.h>
#include <socle/problems/analyses/solve.h>
#include <socle/problems/model/errors.h>

#include <cmath>
#include <numbers>

namespace socle {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

/// The parts of a model of a column 10 high, as inline tables. E Iy = 64000 and E Iz = 16000, with local z along x.
struct ColumnModel {
  std::string members = R"({ name = "a", from = [0, 0, 0], to = [0, 0, 10], material = "m", section = "bar" })";
  std::string supports = R"({ at = [0, 0, 0], fix = "all" })";
  std::string loads = "{ at = [0, 0, 10], force = [3, 0, -100] }";
  std::string type = "linear";
  std::string on = R"("a")";
  std::string more;

  [[nodiscard]] model::Model prepared() const {
    model::Model model = parse_model(fmt::format(R"(format = 1
check = [{{ name = "c", type = "column", on = {}, analysis = "run", allowable_stress = 1e4 }}]
member = [{}]
support = [{}]
load = [{}]
analysis = [{{ name = "run", type = "{}" }}]
material.m = {{ E = 6e7, nu = 0.25, weight = 25 }}
section.bar = {{ shape = "rectangle", b = 0.2, h = 0.4 }}
section.big = {{ shape = "rectangle", b = 0.5, h = 0.7 }}
section.bare = {{ A = 1, Iy = 1, Iz = 1, J = 1 }}
section.soft = {{ A = 1, Iy = 0.01, Iz = 0.02, J = 0.01, Ay = 1e-3, Az = 2e-3, b = 1, h = 1 }}
mesh.tolerance = 1e-5
{})",
                                                 on, members, supports, loads, type, more));
    prepare_checks(model);
    return model;
  }
};

std::string column_member(const char* name, const char* from, const char* to, const char* rest = R"(section = "bar")") {
  return fmt::format(R"({{ name = "{}", from = [{}], to = [{}], material = "m", {} }},)", name, from, to, rest);
}

struct CheckedColumn {
  CheckResult check;
  std::vector<std::string> warnings;

  explicit CheckedColumn(const ColumnModel& column) {
    const model::Model model = column.prepared();
    Results results = solve(model);
    results.warnings.clear();
    run_checks(model, results);
    check = results.analyses[0].checks.at(0);
    warnings = results.warnings;
  }

  [[nodiscard]] double modelled(std::string_view name) const { return value(check.model, name); }
  [[nodiscard]] double by_hand(std::string_view name) const { return value(check.hand, name); }

  void expect_agreement(double tolerance) const {
    for (const char* name : {"top", "base_moment"}) EXPECT_NEAR(modelled(name) / by_hand(name), 1, tolerance) << name;
    EXPECT_THAT(warnings, IsEmpty());
  }

 private:
  static double value(const Values& values, std::string_view name) {
    const Value* found = values.find(name);
    return found == nullptr ? std::nan("") : found->value;
  }
};

constexpr double euler_per_stiffness = std::numbers::pi * std::numbers::pi / 400;

TEST(ColumnCheck, ClampedColumnGivesTheTextbookValues) {
  const CheckedColumn c{ColumnModel{}};
  const double W = 0.2 * 0.4 * 0.4 / 6;
  c.expect_agreement(1e-9);
  EXPECT_NEAR(c.by_hand("top"), 1000 / 64000.0, 1e-13);
  EXPECT_TRUE(std::isinf(c.modelled("base_spring")));
  EXPECT_NEAR(c.by_hand("critical_load"), euler_per_stiffness * 64000, 1e-8);
  EXPECT_NEAR(c.by_hand("allowable_top"), 2.0 / 3 * 1e4 * 100 / (6e7 * 0.4), 1e-13);
  EXPECT_NEAR(c.modelled("utilisation"), 30 / W / 1e4, 1e-9);
  EXPECT_NEAR(c.modelled("stress_utilisation"), (30 / W + 100 / 0.08) / 1e4, 1e-9);
  EXPECT_TRUE(c.check.passed);
}

TEST(ColumnCheck, DiagonalWindBendsBothWaysAndTheAxialStressCanFailIt) {
  const CheckedColumn c({.loads = "{ at = [0, 0, 10], force = [3, -1, -100] }"});
  c.expect_agreement(1e-9);
  EXPECT_NEAR(c.by_hand("top"), std::hypot(3 / 64000.0, 1 / 16000.0) * 1000 / 3, 1e-13);
  EXPECT_NEAR(c.by_hand("critical_load"), euler_per_stiffness * 16000, 1e-8);
  EXPECT_NEAR(c.modelled("utilisation"), 0.5625 + 0.375, 1e-9);
  EXPECT_FALSE(c.check.passed);
}

TEST(ColumnCheck, TaperedPiecesInEitherDirectionUnderAllKindsOfLoad) {
  for (const auto& [type, tolerance] : {std::pair{"linear", 1e-8}, {"second-order", 1e-4}, {"nonlinear", 2e-3}}) {
    SCOPED_TRACE(type);
    CheckedColumn(
        {.members = column_member("a", "0, 0, 4", "0, 0, 0", R"(section = [[0, "bar"], [1, "big"]])") +
                    column_member("b", "0, 0, 4", "0, 0, 10", R"(section = "bar", up = [0, 1, 0])"),
         .supports = R"({ at = [0, 0, 0], fix = ["uz", "rz"], spring = { ux = 500, uy = 500, rx = 3e4, ry = 8e4 } })",
         .loads = R"({ self_weight = 1 }, { at = [0, 0, 7], force = [1, 0, -60], moment = [-1, 2, 0] },)"
                  R"({ at = [0, 0, 0], force = [5, 0, -9] }, { on = ["a", "b"], line = ["0.1 * z^0.3", 0, 0] },)"
                  R"({ on = "a", line = [0, 0.7, -2], range = [0.1, 0.6] })",
         .type = type,
         .on = R"(["a", "b"])"})
        .expect_agreement(tolerance);
  }
}

TEST(ColumnCheck, ShearDeformationLeanAndATurnedSection) {
  for (const auto& [type, tolerance] : {std::pair{"linear", 1e-8}, {"second-order", 1e-4}}) {
    SCOPED_TRACE(type);
    CheckedColumn({.members = column_member("a", "0, 0, 0", "0.2, 0, 10", R"(section = "soft", up = [3, 4, 0])"),
                   .loads = R"({ at = [0.2, 0, 10], force = [0, 0, -2000] }, { on = "a", line = [0, 2, 0] })",
                   .type = type})
        .expect_agreement(tolerance);
  }
  const std::string turned = column_member("a", "0, 0, 0", "0, 0, 10", R"(section = "bar", up = [3, 4, 0])");
  CheckedColumn({.members = turned, .loads = R"({ on = "a", line = ["0.03 * z", "0.04 * z", 0] })"})
      .expect_agreement(1e-9);
  CheckedColumn({.loads = "{ at = [0, 0, 10], force = [0, 1, 0] }", .more = R"(plane = "yz")"}).expect_agreement(1e-9);
}

TEST(ColumnCheck, AFrameSuppliesItsOwnSpring) {
  const CheckedColumn c(
      {.members = column_member("a", "0, 0, 0", "0, 0, 10") + column_member("beam", "0, 0, 0", "4, 0, 0"),
       .supports = R"({ at = [0, 0, 0], fix = "pinned" }, { at = [4, 0, 0], fix = "all" })",
       .type = "second-order"});
  c.expect_agreement(1e-4);
  EXPECT_NEAR(c.modelled("base_spring") / (4 * 64000 / 4.0), 1, 1e-4);
}

TEST(ColumnCheck, WithoutLateralOrVerticalLoad) {
  const CheckedColumn still({.loads = "{ at = [0, 0, 10], force = [0, 0, -100] }"});
  EXPECT_TRUE(still.check.passed);
  EXPECT_NEAR(still.modelled("stress_utilisation"), 0.125, 1e-12);
  EXPECT_NEAR(still.by_hand("critical_load"), euler_per_stiffness * 16000, 1e-8);
  EXPECT_THAT(still.warnings, Contains(HasSubstr("no lateral load")));
  const CheckedColumn light({.loads = "{ at = [0, 0, 10], force = [3, 0, 0] }"});
  EXPECT_NEAR(light.by_hand("critical_load"), euler_per_stiffness * 64000, 1e-8);
}

TEST(ColumnCheck, WarnsOfWhatTheCriterionDoesNotSee) {
  EXPECT_THAT(
      CheckedColumn({.supports = R"({ at = [0, 0, 0], fix = "all", move = { ry = -0.001 }, case = "default" })"})
          .warnings,
      Contains(HasSubstr("disagree")));
  EXPECT_THAT(CheckedColumn({.loads = "{ at = [0, 0, 10], force = [1, 0, -500] }"}).warnings,
              Contains(HasSubstr("buckles at 0.7896")));
  const char* stepped = R"(section = [[0, "big"], [0.2, "big"], [0.2, "bar"], [1, "bar"]])";
  EXPECT_THAT(CheckedColumn({.members = column_member("a", "0, 0, 0", "0, 0, 10", stepped),
                             .loads = "{ at = [0, 0, 10], force = [10, 0, 0] }"})
                  .warnings,
              Contains(HasSubstr("2 above it the stress is 1.5 times")));
}

TEST(ColumnCheck, AFailedAnalysisGivesNoVerdict) {
  const CheckedColumn c({.loads = "{ at = [0, 0, 10], force = [1, 0, -5000] }", .type = "second-order"});
  EXPECT_FALSE(c.check.passed);
  EXPECT_THAT(c.check.message, HasSubstr("no answer"));
}

TEST(ColumnCheck, RefusesWhatIsNotAColumn) {
  const auto single = [](const char* rest) { return column_member("a", "0, 0, 0", "0, 0, 10", rest); };
  const std::string lower = column_member("a", "0, 0, 0", "0, 0, 5");
  const std::string upper = column_member("b", "0, 0, 5", "0, 0, 10");
  const std::string both = R"(["a", "b"])";
  for (const auto& [column, reason] : std::vector<std::pair<ColumnModel, std::string>>{
           {{.type = "buckling"}, "buckling"},
           {{.members = single(R"(section = "bar", through = [1, 0, 5])")}, "arc"},
           {{.members = single(R"(section = "bare")")}, "no outer size"},
           {{.members = single(R"(section = "bar", release_from = ["ry"])")}, "hinged at its base"},
           {{.members = column_member("a", "0, 0, 0", "9, 0, 0") + column_member("b", "0, 0, 0", "0, 0, 10")}, "leans"},
           {{.members = lower + upper}, "member \"b\" is attached above the base"},
           {{.members = lower + upper, .on = R"(["b", "a"])"}, "base first"},
           {{.members = column_member("a", "0, 0, 0", "0.1, 0, 5") + column_member("b", "0.1, 0, 5", "0, 0, 10"),
           .on = both},
            "kink"},
           {{.members = lower + column_member("b", "0, 0, 5", "0, 0, 10", R"(section = "bar", up = [1, 1, 0])"),
           .on = both},
            "skew"},
           {{.members = lower + column_member("b", "0, 0, 5", "0, 0, 10", R"(section = "bar", release_from = ["ry"])"),
           .on = both},
            "release above the base"},
           {{.supports = R"({ at = [0, 0, 0], fix = "pinned" })"}, "not held against rotation"},
           {{.supports = R"({ at = [0, 0, 0], fix = ["rx", "ry"] })"}, "is not held"},
           {{.supports = R"({ at = [0, 0, 0], fix = "all" }, { name = "prop", at = [0, 0, 6], fix = ["ux"] })"},
            "support \"prop\" is attached"},
           {{.more = R"(slab = [{ name = "roof", z = 10, outline = { center = [0, 0], radius = 2 }, )"
                     R"(thickness = 0.2, material = "m" }])"},
            "slab \"roof\" is attached"}}) {
    try {
      (void)column.prepared();
      ADD_FAILURE() << "not refused: " << reason;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr(reason));
      EXPECT_EQ(error.line(), 2) << error.what();
    }
  }
}

}  // namespace
}  // namespace socle
